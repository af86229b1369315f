# Finds the list of dependencies in a mix.exs, and where each entry is. See src/mix/init/index.ts.
Code.require_file("shared.exs", __DIR__)

defmodule Pipewright.Dependencies do
  alias Pipewright.{Exchange, Source}

  def main do
    with {:ok, tree, _} <- Source.with_positions(Exchange.input("source")),
         [value | _] <-
           for(
             {{:__block__, _, [:deps]}, value} <- Macro.prewalker(tree),
             list(value, tree),
             do: value
           ) do
      {:__block__, meta, [entries]} = list(value, tree)
      Exchange.result(%{start: position(meta), entries: Enum.map(entries, &entry/1)})
    else
      _ -> Exchange.result(nil)
    end
  end

  defp list({:__block__, _, [entries]} = list, _tree) when is_list(entries) do
    unless Enum.any?(entries, &match?({_, _}, &1)), do: list
  end

  defp list({:__block__, _, [_ | _] = statements}, tree), do: list(List.last(statements), tree)
  defp list({:++, _, [left, right]}, tree), do: list(left, tree) || list(right, tree)

  defp list({:@, _, [{name, _, _}]}, tree) do
    List.first(for {:@, _, [{^name, _, [value]}]} <- Macro.prewalker(tree), do: list(value, tree))
  end

  defp list({name, _, args}, tree) when is_atom(name) and args in [nil, []] do
    List.first(
      for {kind, _, [{^name, _, none}, [{_, body}]]} <- Macro.prewalker(tree),
          kind in [:def, :defp] and none in [nil, []],
          do: list(body, tree)
    )
  end

  defp list(_node, _tree), do: nil

  defp entry({:__block__, meta, [{name, rest}]}), do: entry({:{}, meta, [name, rest]})

  defp entry({:{}, meta, [{:__block__, _, [name]} | rest]}) when is_atom(name) do
    override? = Enum.any?(Macro.prewalker(rest), &match?({{:__block__, _, [:override]}, _}, &1))
    %{name: name, override: override?, start: position(meta), end: position(meta[:closing])}
  end

  defp entry(_other), do: %{}

  defp position(meta), do: %{line: meta[:line], column: meta[:column]}
end

Pipewright.Dependencies.main()
