defmodule Pipewright.Templates do
  @moduledoc "Finds the fields that web modules read unguarded, and the texts shown only to a role."
  alias Pipewright.{Compiled, Source}

  @doc "Each `holder.name` that the modules read without first checking it, as `{holder, name}`."
  def unguarded(modules), do: modules |> Enum.flat_map(&reads(code(&1), [])) |> Enum.uniq()

  defp code(module) do
    for {_, {_, clauses}} <- Compiled.functions(module), {_, _, _, body} <- clauses, do: body
  end

  defp reads({:case, _, [condition, _] = parts}, guarded),
    do: reads(parts, tested(condition) ++ guarded)

  defp reads({{:., _, [holder, name]}, _, []}, guarded) when is_tuple(holder) do
    own = if name in guarded, do: [], else: [{name_of(holder), name}]
    own ++ reads(holder, guarded)
  end

  defp reads(node, guarded), do: Enum.flat_map(children(node), &reads(&1, guarded))

  # A condition on `a.b.c` guards `c`, but assumes that `b` is present.
  defp tested({{:., _, [holder, name]}, _, []}) when is_tuple(holder), do: [name]
  defp tested(node), do: Enum.flat_map(children(node), &tested/1)

  defp children({call, _, args}) when is_list(args), do: [call | args]
  defp children({left, right}), do: [left, right]
  defp children(list) when is_list(list), do: list
  defp children(_leaf), do: []

  defp name_of({{:., _, [_, name]}, _, []}), do: name
  defp name_of({name, _, _}) when is_atom(name), do: name
  defp name_of(_node), do: nil

  @doc "Maps each role to the texts that the modules render under a condition on that role."
  def texts_by_role(modules, roles) do
    for module <- modules,
        {:case, _, [condition, [do: [_, {:->, _, [_, body]}]]]} <- Macro.prewalker(code(module)),
        names = Source.collect(condition, &word/1),
        # Skip negations, and conditions that accept either the role or a record's owner.
        not Enum.any?(names, &(&1 in ~w(true not /= =/= id))),
        role <- roles,
        Enum.any?(names, &(role in String.split(&1, ["_", "?"]))),
        reduce: %{} do
      found -> Map.update(found, role, texts(body), &(&1 ++ texts(body)))
    end
  end

  defp word({{:., _, [_, name]}, _, _}), do: Atom.to_string(name)
  defp word({name, _, args}) when is_atom(name) and is_list(args), do: Atom.to_string(name)
  defp word(atom) when is_atom(atom), do: Atom.to_string(atom)
  defp word(_node), do: nil

  defp texts(body) do
    for source <- Macro.prewalker(body),
        is_binary(source) and String.valid?(source),
        part <- String.split(source, ["<", ">"]),
        text = Enum.join(String.split(part), " "),
        text =~ ~r/^[^"=\/]{2,60}$/,
        uniq: true,
        do: text
  end
end
