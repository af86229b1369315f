defmodule Pipewright.Compiled do
  @moduledoc "Questions about the project's compiled modules."

  def exports?(module, name, arity) do
    Code.ensure_loaded?(module) and function_exported?(module, name, arity)
  end

  def behaviour?(module, behaviour) do
    Code.ensure_loaded?(module) and
      behaviour in Enum.concat(Keyword.get_values(module.module_info(:attributes), :behaviour))
  end

  def schema?(module), do: is_atom(module) and exports?(module, :__schema__, 2)

  @doc "Whether a module's code refers to the other module."
  def mentions?(module, other) do
    match?({:ok, _}, chunk(module, :atoms)) and
      List.keymember?(elem(chunk(module, :atoms), 1), other, 1)
  end

  @doc """
  Its functions by name and arity, as `{kind, clauses}`. They come from the debug information, in
  which macros, aliases and imports are expanded.
  """
  def functions(module) do
    once({:functions, module}, %{}, fn ->
      with {:ok, {:debug_info_v1, backend, data}} <- chunk(module, :debug_info),
           {:ok, %{definitions: definitions}} <- backend.debug_info(:elixir_v1, module, data, []) do
        Map.new(definitions, fn {key, kind, _meta, clauses} -> {key, {kind, clauses}} end)
      else
        _ -> %{}
      end
    end)
  end

  def clauses({module, name, arity}) do
    module |> functions() |> Map.get({name, arity}, {nil, []}) |> elem(1)
  end

  @doc "A module's public functions, without the lower arities that default arguments generate."
  def public(module) do
    for {{name, arity}, {:def, clauses}} <- Enum.sort(functions(module)),
        not String.starts_with?(Atom.to_string(name), "_"),
        not match?([{_, _, _, {:super, _, _}}], clauses),
        do: {module, name, arity}
  end

  def arguments({module, name, arity} = function) do
    shorter =
      for {{^name, _}, {_, [{_, _, _, {:super, _, passed}}]}} <- functions(module),
          length(passed) == arity,
          do: passed

    heads = for {_, head, _, _} <- clauses(function), do: head

    for index <- 0..(arity - 1)//1 do
      patterns = Enum.flat_map(heads, &alternatives(Enum.at(&1, index)))
      names = for {name, _, context} when is_atom(context) and name != :_ <- patterns, do: name

      %{
        name: names |> List.first(:arg) |> Atom.to_string() |> String.trim_leading("_"),
        optional: Enum.any?(shorter, &(not variable?(Enum.at(&1, index)))),
        struct: List.first(for {:%, _, [struct, _]} when is_atom(struct) <- patterns, do: struct)
      }
    end
  end

  defp alternatives({:=, _, [left, right]}), do: alternatives(left) ++ alternatives(right)
  defp alternatives(pattern), do: [pattern]

  defp variable?(node),
    do: match?({name, _, context} when is_atom(name) and is_atom(context), node)

  @doc "The function that a node in this module calls, and the arguments."
  def call({{:., _, [module, name]}, _, args}, _from) when is_atom(module),
    do: {{module, name, length(args)}, args}

  def call({:super, meta, args}, from), do: call({elem(meta[:super], 1), meta, args}, from)

  def call({name, _, args}, from) when is_atom(name) and is_list(args),
    do: {{from, name, length(args)}, args}

  def call(_node, _from), do: nil

  @doc "The bodies of a function and of all that it calls within these modules."
  def bodies(function, modules), do: [function] |> reach(modules, %{}) |> Map.values()

  defp reach([], _modules, found), do: found

  defp reach([{module, _, _} = function | rest], modules, found) do
    if module in modules and not is_map_key(found, function) do
      body = for {_, _, _, body} <- clauses(function), do: body
      called = for {called, _} <- Pipewright.Source.collect(body, &call(&1, module)), do: called
      reach(called ++ rest, modules, Map.put(found, function, body))
    else
      reach(rest, modules, found)
    end
  end

  @doc "Computes a value once. A computation that needs its own result gets `meanwhile`."
  def once(key, meanwhile, compute) do
    case Process.get({__MODULE__, key}) do
      {:ok, value} ->
        value

      nil ->
        Process.put({__MODULE__, key}, {:ok, meanwhile})
        tap(compute.(), &Process.put({__MODULE__, key}, {:ok, &1}))
    end
  end

  @doc "Runs project code, which may fail outside its usual setting. Returns `fallback` if so."
  def attempt(fallback, compute) do
    compute.()
  catch
    _, _ -> fallback
  end

  defp chunk(module, name) do
    with path when is_list(path) <- :code.which(module),
         {:ok, {_, [{_, data}]}} <- :beam_lib.chunks(path, [name]),
         do: {:ok, data}
  end
end
