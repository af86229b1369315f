defmodule Pipewright.Layout do
  @moduledoc "Positions in a test's source. Lines count from the test's first, which is 0."

  alias Pipewright.Source

  @requests [:live, :get, :post, :put, :patch, :delete]

  def test_at(source, line) do
    {:ok, tree, comments} = Source.with_positions(source)

    [{meta, arguments}] =
      Source.collect(tree, fn
        {:test, meta, [_, _ | _] = arguments} -> if meta[:line] == line, do: {meta, arguments}
        _ -> nil
      end)

    [{_do, body}] = List.last(arguments)
    trees = Source.statements(body)
    firsts = Enum.map(trees, &Source.first_line/1)

    statements =
      for {tree, first, next} <-
            Enum.zip([trees, firsts, Enum.drop(firsts, 1) ++ [meta[:end][:line]]]) do
        %{
          tree: tree,
          span: %{first: first - line, last: next - line - 1},
          comments: Enum.filter(comments, &(&1.line >= first and &1.line < next))
        }
      end

    head = head(Enum.slice(arguments, 1..-2//1), meta)
    %{statements: statements, head: %{head | line: head.line - line}}
  end

  # Where to insert more context keys in the test's head, and the text to put around them.
  defp head([], meta), do: spot(meta[:do], -1, ", %{", "}")
  defp head([{:%{}, meta, []}], _), do: spot(meta[:closing], 0, "", "")
  defp head([{:%{}, meta, _}], _), do: spot(meta[:closing], 0, ", ", "")
  defp head([{:=, _, [{:%{}, _, _} = map, _]}], meta), do: head([map], meta)
  defp head([_other], meta), do: spot(meta[:do], -1, " = %{", "}")

  defp spot(meta, shift, open, close),
    do: %{line: meta[:line], column: meta[:column] + shift, open: open, close: close}

  @doc "The variables in a statement, starting with those that it binds."
  def variables(%{tree: tree}) do
    Source.collect(tree, fn
      {name, _, context} when is_atom(name) and is_atom(context) -> name
      _ -> nil
    end)
  end

  def pipeline?(%{tree: tree}), do: match?({:|>, _, _}, tree)

  @doc """
  Splits `conn |> log_in(user) |> live(path)` into two statements, of which the first binds the
  conn that makes the request. Nil if the statement has no such conn.
  """
  def name_conn(%{tree: tree, span: span, comments: comments}, name) do
    variable = Macro.var(name, nil)

    {rest, conn} =
      Macro.prewalk(tree, nil, fn
        {:|>, _, [{:|>, _, _} = conn, {call, meta, args}]}, nil when call in @requests ->
          {{call, meta, [variable | args]}, conn}

        {:|>, _, [{_, _, [_ | _]} = conn, {call, meta, args}]}, nil when call in @requests ->
          {{call, meta, [variable | args]}, conn}

        {:|>, meta, [left, right]}, nil ->
          # A call in a pipeline lacks its first argument.
          {{:|>, meta, [left, Macro.update_meta(right, &[{:piped, true} | &1])]}, nil}

        {call, meta, [{_, _, [_ | _]} = conn | args]} = node, nil when call in @requests ->
          if meta[:piped], do: {node, nil}, else: {{call, meta, [variable | args]}, conn}

        node, found ->
          {node, found}
      end)

    if conn && comments == [] do
      code = Enum.map_join([{:=, [], [variable, unpiped(conn)]}, rest], "\n", &to_code/1)
      Map.put(span, :lines, String.split(code, "\n"))
    end
  end

  defp unpiped({:|>, _, [{_, _, context} = variable, call]}) when is_atom(context),
    do: Macro.pipe(variable, call, 0)

  defp unpiped(tree), do: tree

  defp to_code(tree) do
    tree
    |> Macro.prewalk(
      &Macro.update_meta(&1, fn meta -> Keyword.drop(meta, [:line, :newlines]) end)
    )
    |> Code.quoted_to_algebra(escape: false)
    |> Inspect.Algebra.format(92)
    |> IO.iodata_to_binary()
  end
end
