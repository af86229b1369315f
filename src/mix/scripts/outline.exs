# Lists the statements of each module in some files, with their lines. See src/mix/edit/outline.ts.
Code.require_file("shared.exs", __DIR__)

defmodule Pipewright.Outline do
  alias Pipewright.{Exchange, Source}

  @directives [:use, :import, :alias, :require]

  def main do
    count = String.to_integer(Exchange.input("count"))
    Exchange.result(for index <- 0..(count - 1), do: outline(Exchange.input("#{index}")))
  end

  defp outline(text) do
    case Source.with_positions(text) do
      {:ok, tree, comments} ->
        lines = text |> String.split("\n") |> Enum.map(&String.trim/1) |> List.to_tuple()

        own_lines =
          for %{line: line, text: text} <- comments,
              elem(lines, line - 1) == String.trim(text),
              do: line

        file = %{lines: lines, comments: MapSet.new(own_lines)}
        %{items: items(tree, tuple_size(lines) + 1, file)}

      {:error, message} ->
        %{error: message}
    end
  end

  # The AST has no end lines, so a statement ends at the last line of code before the next one.
  defp items(block, end_line, file) do
    statements = Source.statements(block)
    firsts = Enum.map(statements, &Source.first_line/1)

    for {statement, first, next} <-
          Enum.zip([statements, firsts, Enum.drop(firsts, 1) ++ [end_line]]) do
      last = Enum.find((next - 1)..first//-1, first, &code?(&1, file))
      top = Enum.find(first..1//-1, 1, &((&1 - 1) not in file.comments))
      Map.merge(describe(statement, file), %{top: top, first: first, last: last})
    end
  end

  defp code?(line, file), do: elem(file.lines, line - 1) != "" and line not in file.comments

  defp describe({kind, meta, [name, [{_, body}]]}, file) when kind in [:defmodule, :describe] do
    items = if meta[:end], do: items(body, meta[:end][:line], file), else: []
    %{kind: kind, name: text_of(name), items: items}
  end

  defp describe(statement, _file) do
    {kind, name} = kind_of(statement)
    code = code_of(statement)

    %{
      kind: kind,
      name: name,
      code: code,
      calls: Source.collect(statement, &local_call/1),
      items: []
    }
  end

  defp kind_of({kind, _, [name | _]}) when kind in [:test, :feature], do: {:test, text_of(name)}
  defp kind_of({kind, _, [name | _]}) when kind in @directives, do: {kind, text_of(name)}

  defp kind_of({kind, _, [name | _]}) when kind in [:setup, :setup_all],
    do: {:setup, text_of(name)}

  defp kind_of({kind, meta, [{:when, _, [head | _]} | _]}) when kind in [:def, :defp],
    do: kind_of({kind, meta, [head]})

  defp kind_of({kind, _, [{name, _, _} | _]}) when kind in [:def, :defp] and is_atom(name),
    do: {kind, name}

  defp kind_of({:@, _, [{name, _, _}]}) when is_atom(name), do: {:attribute, name}
  defp kind_of(_statement), do: {:other, ""}

  defp text_of({:__block__, _, [text]}) when is_binary(text), do: text
  defp text_of(node), do: code_of(node)

  # A statement's code, normalized so that layout makes no difference.
  defp code_of(tree) do
    tree
    |> Macro.postwalk(fn
      {:__block__, _, [literal]} -> literal
      {form, meta, args} -> {form, Keyword.take(meta, [:no_parens]), args}
      node -> node
    end)
    |> Macro.to_string()
  end

  defp local_call({:/, _, [{name, meta, context}, _]}) when is_atom(context),
    do: local_call({name, meta, []})

  defp local_call({:defp, _, [{name, meta, nil} | _]}), do: local_call({name, meta, []})

  defp local_call({name, meta, args}) when is_atom(name) and is_list(args) do
    if Macro.classify_atom(name) == :identifier and name not in [:__block__, :__aliases__],
      do: %{name: name, line: meta[:line], column: meta[:column]}
  end

  defp local_call(_node), do: nil
end

Pipewright.Outline.main()
