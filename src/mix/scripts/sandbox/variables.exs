defmodule Pipewright.Variables do
  @moduledoc "The records and ids that a test holds, each with the code that reaches it."

  @compile {:no_warn_undefined, Phoenix.Param}
  @depth 3
  @most 500
  @opaque_structs [Plug.Conn, Phoenix.LiveViewTest.View, PhoenixTest.Live, PhoenixTest.Static]

  @doc "Of two ways to one record, the shorter comes first."
  def records(variables) do
    variables
    |> Enum.map(fn {name, value} -> {"#{name}", value} end)
    |> Stream.iterate(&Enum.flat_map(&1, fn {code, value} -> parts(code, value) end))
    |> Enum.take(@depth)
    |> Enum.concat()
    |> Enum.flat_map(fn {code, value} -> record(code, value) end)
    |> Enum.take(@most)
  end

  defp parts(_code, %{__struct__: struct}) when struct in @opaque_structs, do: []

  defp parts(code, %{} = map) do
    for {key, value} <- Map.to_list(map),
        is_atom(key) and "#{key}" =~ ~r/^[a-z]\w*$/,
        is_map(value) or is_list(value) or (key == :id and not is_struct(map)),
        do: {"#{code}.#{key}", value}
  end

  defp parts(code, list) when length(list) > 0 do
    for {%{} = value, index} <- list |> Enum.take(@most) |> Enum.with_index(),
        do: {"Enum.at(#{code}, #{index})", value}
  end

  defp parts(_code, _value), do: []

  defp record(code, %{__struct__: schema, __meta__: _} = record) do
    keys = schema.__schema__(:primary_key)

    fields =
      for field <- schema.__schema__(:fields),
          value = Map.get(record, field),
          text?(value) or (is_integer(value) and (field in keys or "#{field}" =~ ~r/_id$/)),
          into: %{},
          do: {field, "#{value}"}

    [%{code: code, schema: schema, key: List.first(keys), fields: fields, param: param(record)}]
  end

  defp record(code, value) do
    if code =~ ~r/(^|[._])id$/ and (is_integer(value) or text?(value)),
      do: [%{code: code, fields: %{}, param: "#{value}"}],
      else: []
  end

  defp text?(value), do: is_binary(value) and byte_size(value) in 1..500 and String.valid?(value)

  defp param(record) do
    Phoenix.Param.to_param(record)
  rescue
    _ -> nil
  end
end
