defmodule Pipewright.Records do
  @moduledoc "The functions that make records or set a test up."
  alias Pipewright.{Compiled, Returns, Source}

  def makers(project) do
    for module <- Enum.sort(project.modules),
        module not in project.repos,
        Enum.any?([
          module in project.support | Enum.map(project.repos, &Compiled.mentions?(module, &1))
        ]),
        function <- Compiled.public(module),
        maker = maker(function, Returns.of(function, project), project),
        maker.kind != :fixture or not outdated?(function, project),
        do: maker
  end

  # Whether the fixture passes its attributes to a function that now takes a scope or a parent
  # first.
  defp outdated?({from, _, _} = fixture, project) do
    calls = Source.collect(Compiled.bodies(fixture, project.support), &Compiled.call(&1, from))

    Enum.any?(calls, fn
      {{module, name, _}, [{{:., _, [Enum, :into]}, _, _} | _]} ->
        alike = if module in project.modules, do: Compiled.public(module), else: []
        firsts = for {_, ^name, _} = each <- alike, do: List.first(Compiled.arguments(each))
        firsts != [] and Enum.all?(firsts, & &1[:struct])

      _ ->
        false
    end)
  end

  defp maker({module, name, arity} = function, value, project) do
    factory = String.replace_suffix(Atom.to_string(name), "_factory", "")
    in_tests? = module in project.support

    case value do
      {:saved, schema} when in_tests? ->
        describe(:fixture, function, schema, project)

      {:ok, {:saved, schema}} when not in_tests? ->
        describe(:context, function, schema, project)

      {:built, schema} when arity < 2 ->
        if factory != Atom.to_string(name) and Compiled.mentions?(module, ExMachina) do
          attrs = %{name: "attrs", optional: true}
          %{describe(:factory, function, schema, project) | name: factory, arguments: [attrs]}
        end

      nil ->
        named_after(function, in_tests?, project)

      # The struct is built first, and then saved in a way that `Returns` cannot trace.
      {:ok, {:built, _}} when not in_tests? ->
        named_after(function, in_tests?, project)

      _ ->
        nil
    end
  end

  # If the result cannot be traced, as through an `Ecto.Multi`, guess the schema from the name.
  defp named_after({module, name, _} = function, in_tests?, project) do
    Enum.find_value(project.modules, fn schema ->
      word = schema |> Atom.to_string() |> String.split(".") |> List.last() |> Macro.underscore()

      cond do
        "#{name}" != if(in_tests?, do: "#{word}_fixture", else: "create_#{word}") -> nil
        not (Compiled.schema?(schema) and reaches_repo?(function, project)) -> nil
        in_tests? -> describe(:fixture, function, schema, project)
        Compiled.mentions?(module, schema) -> describe(:context, function, schema, project)
        true -> nil
      end
    end)
  end

  defp reaches_repo?(function, project) do
    nodes = function |> Compiled.bodies(project.modules) |> Macro.prewalker()
    Enum.any?(nodes, &(&1 in project.repos))
  end

  defp describe(kind, {module, name, _} = function, schema, project) do
    bodies = Compiled.bodies(function, project.support)
    keys = Source.collect(bodies, &key/1)
    fields = schema.__schema__(:fields) ++ schema.__schema__(:associations)

    %{
      kind: kind,
      module: module,
      name: name,
      arguments: Compiled.arguments(function),
      schema: schema,
      defaults: Enum.filter(fields, &(&1 in keys or Atom.to_string(&1) in keys)),
      varying: with([] <- Source.collect(bodies, &varying/1), do: nil),
      texts: if(kind == :fixture, do: texts(bodies, fields)),
      attrs:
        attrs(
          if(kind == :context, do: Compiled.bodies(function, [module]), else: bodies),
          kind,
          fields
        )
    }
  end

  # How the function takes its attributes. The default is a map with atom keys.
  defp attrs(bodies, kind, fields) do
    nodes = Enum.to_list(Macro.prewalker(bodies))
    names = Enum.map(fields, &Atom.to_string/1)
    called = for {{:., _, [module, name]}, _, _} <- nodes, do: {module, name}

    cond do
      string_keys?(nodes, names) ->
        :strings

      kind == :context ->
        nil

      Enum.any?(called, &(&1 in [{Enum, :into}, {Map, :new}] or elem(&1, 0) == Keyword)) ->
        :keywords

      true ->
        nil
    end
  end

  defp string_keys?(nodes, names) do
    Enum.any?(nodes, fn
      {:%{}, _, pairs} ->
        Enum.any?(pairs, &(elem(&1, 0) in names))

      {{:., _, [module, :put]}, _, args} when module in [Map, :maps] ->
        Enum.any?(args, &(&1 in names))

      _ ->
        false
    end)
  end

  defp texts(bodies, fields) do
    for {key, text} when is_binary(text) <- Macro.prewalker(bodies),
        key in fields and String.valid?(text),
        into: %{},
        do: {key, text}
  end

  defp varying({key, {{:., _, [_, name]}, _, _}})
       when (is_atom(key) or is_binary(key)) and name in [:random, :sequence, :pick],
       do: key

  defp varying(_node), do: nil

  # A struct literal is expanded with all its fields, most of them nil or not loaded.
  defp key({key, {:%{}, _, pairs}}) when is_atom(key),
    do: unless({:__struct__, Ecto.Association.NotLoaded} in pairs, do: key)

  defp key({key, value}) when (is_atom(key) or is_binary(key)) and value != nil, do: key
  defp key(_node), do: nil

  def helpers(test_case, makers) do
    fixtures = for %{kind: :fixture, module: module, name: name} <- makers, do: {module, name}

    for module <- Enum.uniq(List.wrap(test_case) ++ Keyword.keys(fixtures)),
        {_, name, _} = function <- Compiled.public(module),
        {module, name} not in fixtures do
      arguments = Compiled.arguments(function)
      %{module: module, name: name, arguments: arguments, provides: provides(function)}
    end
  end

  # A set-up function matches on or ignores the test's context, and returns the new keys.
  defp provides({_, _, 1} = function) do
    with [{_, [context], _, body} | _] <- Compiled.clauses(function),
         true <- context?(context),
         [_ | _] = pairs <- pairs(body),
         true <- Keyword.keyword?(pairs) do
      Keyword.keys(pairs)
    else
      _ -> nil
    end
  end

  defp provides(_function), do: nil

  defp context?({:=, _, sides}), do: Enum.any?(sides, &context?/1)
  defp context?({:%{}, _, _}), do: true
  defp context?({name, _, context}), do: is_atom(context) and name not in [:attrs, :params, :opts]
  defp context?(_pattern), do: false

  defp pairs({:__block__, _, statements}), do: pairs(List.last(statements))
  defp pairs({:ok, inner}), do: pairs(inner)
  defp pairs({:%{}, _, pairs}), do: pairs
  defp pairs(other), do: other
end
