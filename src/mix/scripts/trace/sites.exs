defmodule Pipewright.Sites do
  @moduledoc """
  Where a file calls a test library, and where its strings are. The syntax tree gives only the start
  of each. The end is the first place up to which the code parses.
  """
  alias Pipewright.Source

  @calls ~w(visit click_link click_button fill_in select check uncheck choose upload submit within
            assert_has refute_has assert_path live get element form has_element? render
            render_click render_change render_submit render_blur render_focus render_keyup
            render_keydown render_hook follow_redirect)a

  def place(meta), do: {meta[:line], meta[:column]}

  def read(text, tree) do
    starts = List.to_tuple([0 | for({at, _} <- :binary.matches(text, "\n"), do: at + 1)])
    file = %{text: text, starts: starts, attributes: %{}}
    file = %{file | attributes: attributes(tree, file)}
    calls = tree |> calls(%{piped: false, captured: false}) |> Enum.sort_by(&place(&1.meta))
    found = for call <- calls, site = site(call, file), do: {call, site}

    places =
      for {{call, _}, index} <- Enum.with_index(found),
          into: %{},
          do: {place(call.meta), {index, call.name}}

    %{sites: Enum.map(found, &elem(&1, 1)), literals: literals(file), places: places}
  end

  defp calls({kind, _, [_head, body]}, at) when kind in [:def, :defp], do: calls(body, at)
  defp calls({kind, _, _}, _at) when kind in [:@, :quote, :defmacro, :defmacrop], do: []
  defp calls({:&, _, args}, at), do: calls(args, %{at | captured: true})

  defp calls({:|>, _, [left, right]}, at),
    do: calls(left, %{at | piped: false}) ++ calls(right, %{at | piped: true})

  defp calls({head, meta, args}, at) when is_list(args) do
    name = name_of(head)
    inner = calls([head | args], %{at | piped: false})

    if name in @calls and not ecto?(name, args) and (at.piped or args != []),
      do: [Map.merge(at, %{name: name, meta: meta}) | inner],
      else: inner
  end

  defp calls({left, right}, at), do: calls([left, right], at)

  defp calls(list, at) when is_list(list),
    do: Enum.flat_map(list, &calls(&1, %{at | piped: false}))

  defp calls(_leaf, _at), do: []

  defp name_of({:., _, [{:__aliases__, _, names}, name]}),
    do: if(List.last(names) in [:PhoenixTest, :LiveViewTest], do: name)

  defp name_of(name), do: name

  defp ecto?(name, args) do
    options = List.last(args)

    name == :select and
      not (Keyword.keyword?(options) and (options[:option] || options[:from]) != nil)
  end

  defp site(%{name: name, meta: meta} = call, file) do
    with start when start != nil <- offset(file, meta, "#{name}("),
         {args, stop} <- items(file, start + byte_size("#{name}("), "f(", ")") do
      {subject, args} = if call.piped, do: {nil, args}, else: List.pop_at(args, 0)

      site = %{
        name: name,
        line: meta[:line],
        subject: subject,
        args: args,
        captured: call.captured
      }

      Map.merge(site, range(start, stop))
    end
  end

  # Columns count graphemes or code points, so the text is at the column or a little after it.
  defp offset(%{text: text, starts: starts}, meta, sought) do
    start = elem(starts, meta[:line] - 1)
    [line | _] = String.split(slice(text, start, byte_size(text)), "\n", parts: 2)
    from = line |> String.codepoints() |> Enum.take(meta[:column] - 1) |> IO.iodata_length()

    case :binary.match(line, sought, scope: {from, byte_size(line) - from}) do
      {at, _} -> start + at
      :nomatch -> nil
    end
  end

  # The arguments, or the items of a list or a map, from `from` up to the closing bracket.
  defp items(%{text: text} = file, from, open, close) do
    parses? = &(parse(open <> slice(text, from, &1) <> close) != nil)

    with stop when stop != nil <- first(text, from, [",", close], parses?) do
      item = item(file, from, stop, open, close)

      if slice(text, stop, stop + 1) == close do
        {item, stop + 1}
      else
        with {rest, last} <- items(file, stop + 1, open, close), do: {item ++ rest, last}
      end
    end
  end

  defp item(%{text: text} = file, from, stop, open, close) do
    [blank] = Regex.run(~r/\A(?:\s|#[^\n]*)*/, slice(text, from, stop))
    start = from + byte_size(blank)
    parses? = &(parse(open <> slice(text, start, &1) <> "\n" <> close) != nil)
    # A comment may follow the last item.
    stop = first(slice(text, 0, stop), start, [" #"], parses?) || stop
    code = String.trim_trailing(slice(text, start, stop))
    if code == "", do: [], else: [argument(file, start, start + byte_size(code))]
  end

  defp argument(%{text: text} = file, start, stop) do
    code = slice(text, start, stop)

    case {parse(code), parse("%{" <> code <> "}")} do
      {nil, {:%{}, _, [{key, _}]}} when is_atom(key) or is_binary(key) ->
        mark = if is_atom(key) and not String.starts_with?(code, ":"), do: ":", else: "=>"
        [head, rest] = String.split(code, mark, parts: 2)
        blank = byte_size(rest) - byte_size(String.trim_leading(rest))
        value = argument(file, start + byte_size(head <> mark) + blank, stop)
        Map.merge(%{kind: :pair, key: to_string(key), value: value}, range(start, stop))

      {{:@, _, [{name, _, nil}]}, _} when is_map_key(file.attributes, name) ->
        file.attributes[name]

      {tree, _} ->
        collection(file, start, code, tree) || literal(file, start, stop, tree) ||
          Map.put(range(start, stop), :kind, :other)
    end
  end

  defp collection(file, start, code, tree) do
    brackets =
      cond do
        is_list(tree) and String.starts_with?(code, "[") -> {"[", "]"}
        match?({:%{}, _, _}, tree) -> {"%{", "}"}
        true -> nil
      end

    with {open, close} <- brackets,
         {items, stop} <- items(file, start + byte_size(open), open, close),
         do: Map.merge(%{kind: :items, items: items}, range(start, stop))
  end

  defp literal(%{text: text}, start, stop, tree) do
    with false <- String.contains?(slice(text, start, stop), "\n"),
         {sigil, parts} <- parts(tree),
         true <- Enum.all?(parts, &(is_map(&1) or String.valid?(&1))) do
      line = length(:binary.matches(slice(text, 0, start), "\n")) + 1
      Map.merge(%{kind: :text, sigil: sigil, parts: parts, line: line}, range(start, stop))
    else
      _ -> nil
    end
  end

  defp parts(text) when is_binary(text), do: {nil, [text]}
  defp parts({:sigil_S, _, [{:<<>>, _, parts}, []]}), do: {:S, parts}

  defp parts({sigil, _, [{:<<>>, _, parts}, []]}) when sigil in [:sigil_p, :sigil_s] do
    unescaped =
      for part <- parts, do: if(is_binary(part), do: Macro.unescape_string(part), else: part)

    {if(sigil == :sigil_p, do: :p, else: :s), Enum.map(unescaped, &part/1)}
  end

  defp parts({:<<>>, meta, parts}), do: if(meta[:delimiter], do: {nil, Enum.map(parts, &part/1)})
  defp parts(_other), do: nil

  defp part(text) when is_binary(text), do: text
  defp part({:"::", _, [{_, _, [code]}, _]}), do: %{code: Macro.to_string(code)}

  defp literals(%{text: text} = file) do
    {:ok, tree, _comments} = Source.with_positions(text)

    Source.collect(tree, fn node ->
      with {form, meta, _} when is_list(meta) <- node,
           delimiter when delimiter in ["\"", "|", "(", "["] <- meta[:delimiter],
           sigil? = form in [:sigil_p, :sigil_s, :sigil_S],
           true <- sigil? or form in [:__block__, :<<>>],
           start when start != nil <- offset(file, meta, if(sigil?, do: "~", else: "\"")),
           parses? = &(parse(slice(text, start, &1 + 1)) != nil),
           stop when stop != nil <- first(text, start + 1, ["\"", "|", ")", "]"], parses?) do
        literal(file, start, stop + 1, parse(slice(text, start, stop + 1)))
      else
        _ -> nil
      end
    end)
  end

  # The module attributes that are defined once, as a string, a list or a map.
  defp attributes(tree, %{text: text} = file) do
    defined =
      Source.collect(
        tree,
        &with({:@, meta, [{name, _, [_]}]} <- &1, do: {name, meta}, else: (_ -> nil))
      )

    for {name, [meta]} when is_atom(name) <- Enum.group_by(defined, &elem(&1, 0), &elem(&1, 1)),
        at = offset(file, meta, "@#{name} "),
        start = at + byte_size("@#{name} "),
        stop = first(text, start, ["]", "}", "\""], &(parse(slice(text, start, &1 + 1)) != nil)),
        into: %{},
        do: {name, argument(file, start, stop + 1)}
  end

  defp first(text, from, patterns, test) do
    with {at, _} <- :binary.match(text, patterns, scope: {from, byte_size(text) - from}) do
      if test.(at), do: at, else: first(text, at + 1, patterns, test)
    else
      :nomatch -> nil
    end
  end

  defp parse(code) do
    with {:ok, tree} <- Code.string_to_quoted(code, [token_metadata: true] ++ Source.quiet()),
         do: tree,
         else: (_ -> nil)
  end

  defp slice(text, from, to), do: binary_part(text, from, to - from)

  # In bytes. src/mix/run/trace.ts turns them into indexes.
  defp range(start, stop), do: %{start: start, end: stop}
end
