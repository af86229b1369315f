# What every script needs. They run on Elixir 1.14 and later, with no dependency.

defmodule Pipewright.Exchange do
  @moduledoc "A script's inputs are files in the folder that its argument names. So is its result."

  def input(name), do: File.read!(path(name))

  def result(value), do: File.write!(path("result.json"), json(value))

  defp path(name), do: Path.join(List.last(System.argv()), name)

  @doc "Leaves out a map's nil values, and spells a module as Elixir does."
  def json(nil), do: "null"
  def json(value) when is_boolean(value) or is_integer(value), do: to_string(value)
  def json(atom) when is_atom(atom), do: json(String.replace_prefix("#{atom}", "Elixir.", ""))
  def json(text) when is_binary(text), do: [?", for(<<byte <- text>>, do: escape(byte)), ?"]
  def json(list) when is_list(list), do: [?[, Enum.map_intersperse(list, ?,, &json/1), ?]]

  def json(%{} = map) do
    pairs = for {key, value} <- map, value != nil, do: [json(key), ?:, json(value)]
    [?{, Enum.intersperse(pairs, ?,), ?}]
  end

  defp escape(byte) when byte < 32 or byte in [?", ?\\], do: ["\\u00", Base.encode16(<<byte>>)]
  defp escape(byte), do: byte
end

defmodule Pipewright.Source do
  @moduledoc "Reads Elixir source without running it."

  @doc "The syntax tree of a file, or nil if it is absent or does not parse."
  def read(path) do
    with {:ok, bytes} <- File.read(path),
         {encoding, size} = :unicode.bom_to_encoding(bytes),
         from = if(size == 0, do: :utf8, else: encoding),
         rest = binary_part(bytes, size, byte_size(bytes) - size),
         text when is_binary(text) <- :unicode.characters_to_binary(rest, from),
         {:ok, tree} <- Code.string_to_quoted(text, quiet()) do
      tree
    else
      _ -> nil
    end
  end

  @doc "A tree in which every node has its position, literals too, and the comments."
  def with_positions(text) do
    options = [
      columns: true,
      token_metadata: true,
      literal_encoder: &{:ok, {:__block__, &2, [&1]}}
    ]

    with {:error, {meta, message, token}} <-
           Code.string_to_quoted_with_comments(text, options ++ quiet()) do
      {before, after_token} = if is_tuple(message), do: message, else: {message, ""}
      {:error, "line #{meta[:line]}: #{before}#{token}#{after_token}"}
    end
  end

  @doc "Maps `pick` over a tree's nodes, and drops the nil results."
  def collect(tree, pick) do
    tree |> Macro.prewalker() |> Enum.map(pick) |> Enum.reject(&is_nil/1)
  end

  def statements({:__block__, _, statements}) when length(statements) != 1, do: statements
  def statements(statement), do: [statement]

  def first_line(tree) do
    tree
    |> collect(fn node -> with {_, meta, _} <- node, do: meta[:line], else: (_ -> nil) end)
    |> Enum.min(fn -> nil end)
  end

  def quiet do
    if Version.match?(System.version(), "< 1.16.0"),
      do: [warnings: false],
      else: [emit_warnings: false]
  end
end
