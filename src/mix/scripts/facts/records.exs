defmodule Pipewright.Records do
  @moduledoc "Schemas, and the functions that make their records or set a test up."
  alias Pipewright.{Compiled, Returns, Source, Validations}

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

  # It passes its attributes to a function that has since come to take a scope or a parent first.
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

      # The struct is built first, and then saved in a way that cannot be followed.
      {:ok, {:built, _}} when not in_tests? ->
        named_after(function, in_tests?, project)

      _ ->
        nil
    end
  end

  # Where its result cannot be followed, as through an `Ecto.Multi`, a function's name tells.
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

  # A map with atom keys suits all the other ways to merge attributes.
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

  # A set-up function matches on the test's context, or ignores it, and ends in the new keys.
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

  def schemas(project, makers, migrations, reads) do
    schemas = project.modules |> Enum.filter(&Compiled.schema?/1) |> Enum.sort()
    by_table = schemas |> Enum.reverse() |> Map.new(&{&1.__schema__(:source), &1})
    columns = migrations |> Enum.flat_map(&columns/1) |> Enum.reduce(%{}, &merge_column/2)

    for schema <- schemas do
      source = schema.__schema__(:source)
      associations = Enum.flat_map(schema.__schema__(:associations), &association(schema, &1))
      changeset = changeset(schema, makers)
      required = names_given(changeset, :validate_required, 1)
      cast = names_given(changeset, :cast, 2)
      virtual = schema.__schema__(:virtual_fields)

      fields =
        for name <- schema.__schema__(:fields) ++ virtual do
          owner = Enum.find(associations, &(&1.kind == :belongs_to and &1.key == name))
          column = columns[{source, schema.__schema__(:field_source, name)}]
          table = column[:references]

          type = type(schema.__changeset__()[name])

          rules =
            if type.type == :string,
              do: Validations.of(changeset, schema, name, project.modules),
              else: %{}

          Map.merge(Map.merge(type, rules), %{
            name: name,
            default:
              with(
                default when default != nil <- Map.get(struct(schema), name),
                do: inspect(default)
              ),
            required: name in required || nil,
            uncast: (cast != [] and name not in cast) || nil,
            notNull: (column[:null] == false and not Map.has_key?(column, :default)) || nil,
            generated: name in generated(schema) || nil,
            virtual: name in virtual || nil,
            parent: owner[:schema] || (table && by_table[table]),
            assumed: (owner && assumed?(owner.name, schema, schemas, reads)) || nil
          })
        end

      %{
        module: schema,
        source: source,
        primaryKey: schema.__schema__(:primary_key),
        param: param(schema),
        fields: fields,
        associations: associations
      }
    end
  end

  # `post.author` is about posts, and `item.author` about whatever has an author.
  defp assumed?(association, schema, schemas, reads) do
    names? = &String.ends_with?(Macro.underscore(&1), "#{&2}")

    Enum.any?(reads, fn {holder, name} ->
      name == association and not ("#{holder}" =~ ~r/^assigns$|scope$/) and
        (names?.(schema, holder) or not Enum.any?(schemas, &names?.(&1, holder)))
    end)
  end

  defp type({:array, inner}),
    do: inner |> type() |> then(&Map.merge(&1, %{type: :array, of: &1.type}))

  defp type({:embed, %{related: schema}}), do: %{type: :embed, of: schema}
  defp type({:parameterized, module, params}), do: type({:parameterized, {module, params}})

  defp type({:parameterized, {Ecto.Enum, %{mappings: mappings}}}),
    do: %{type: :enum, values: Keyword.keys(mappings)}

  defp type({:parameterized, {module, _}}), do: %{type: module}
  defp type(type) when is_tuple(type), do: %{type: elem(type, 0)}
  defp type(type), do: %{type: type || :any}

  defp association(schema, name) do
    case schema.__schema__(:association, name) do
      %{__struct__: Ecto.Association.BelongsTo, related: related, owner_key: key} ->
        [%{name: name, kind: :belongs_to, schema: related, key: key}]

      %{__struct__: Ecto.Association.Has, related: related, related_key: key, cardinality: count} ->
        [%{name: name, kind: :"has_#{count}", schema: related, key: key}]

      %{__struct__: Ecto.Association.ManyToMany, related: related} ->
        [%{name: name, kind: :many_to_many, schema: related}]

      _through ->
        []
    end
  end

  defp generated(schema) do
    id = with {name, _, _} <- schema.__schema__(:autogenerate_id), do: name
    [id | Enum.flat_map(schema.__schema__(:autogenerate), &elem(&1, 0))]
  end

  # The code on the way that the context creates a record.
  defp changeset(schema, makers) do
    starts =
      case Enum.find(makers, &(&1.kind == :context and &1.schema == schema)) do
        %{module: module, name: name, arguments: arguments} -> [{module, name, length(arguments)}]
        nil -> for {_, :changeset, _} = function <- Compiled.public(schema), do: function
      end

    for {module, _, _} = start <- starts, do: Compiled.bodies(start, [module, schema])
  end

  # The fields in one argument of a changeset function, as in `@required ++ @optional`.
  defp names_given(code, function, position) do
    for {{:., _, [Ecto.Changeset, ^function]}, _, args} <- Macro.prewalker(code),
        name <- Macro.prewalker(Enum.at(args, position)),
        is_atom(name) and name != nil,
        do: name
  end

  # In a record whose fields hold their own names, the parameter names its field.
  defp param(schema) do
    names = Map.new(schema.__schema__(:fields), &{&1, Atom.to_string(&1)})

    param =
      Compiled.attempt(nil, fn -> apply(Phoenix.Param, :to_param, [struct(schema, names)]) end)

    if param in Map.values(names), do: param
  end

  # A generated `references` column has no association, so only its migration names the parent.
  defp columns(migration) do
    for {verb, _, [{:table, _, [table | _]}, [do: body]]} <-
          Macro.prewalker(Source.read(migration)),
        verb in [:create, :create_if_not_exists, :alter],
        {change, _, [column, type | rest]} <- Macro.prewalker(body),
        change in [:add, :add_if_not_exists, :modify] and name?(table) and name?(column) do
      options = for {key, value} <- List.wrap(List.first(rest)), into: %{}, do: {key, value}
      {{to_string(table), :"#{column}"}, Map.merge(options, references(type))}
    end
  end

  defp references({:references, _, [table | _]}) when is_atom(table) or is_binary(table),
    do: %{references: to_string(table)}

  defp references(_type), do: %{}

  defp name?(node), do: is_atom(node) or is_binary(node)

  defp merge_column({key, column}, columns),
    do: Map.update(columns, key, column, &Map.merge(&1, column))
end
