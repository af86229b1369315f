defmodule Pipewright.Variables do
  @moduledoc "The test's records and ids. See `TestRecord` in src/project/continuation.ts."

  @compile {:no_warn_undefined, Phoenix.Param}
  @depth 3
  @most 200
  @opaque_structs [Plug.Conn, Phoenix.LiveViewTest.View, PhoenixTest.Live, PhoenixTest.Static]

  @doc "The records and ids that the test's variables reach, shortest access path first."
  def held(variables) do
    variables
    |> Enum.map(fn {name, value} -> {"#{name}", value} end)
    |> Stream.iterate(&Enum.flat_map(&1, fn {code, value} -> parts(code, value) end))
    |> Enum.take(@depth)
    |> Enum.concat()
    |> Enum.flat_map(fn {code, value} -> held(code, value) end)
    |> Enum.take(@most)
  end

  defp parts(_code, %{__struct__: struct}) when struct in @opaque_structs, do: []

  defp parts(code, %{} = map) do
    for {key, value} <- Map.to_list(map),
        is_atom(key) and "#{key}" =~ ~r/^[a-z]\w*$/,
        is_map(value) or is_list(value),
        do: {"#{code}.#{key}", value}
  end

  defp parts(code, list) when length(list) > 0 do
    for {%{} = value, index} <- list |> Enum.take(@most) |> Enum.with_index(),
        do: {"Enum.at(#{code}, #{index})", value}
  end

  defp parts(_code, _value), do: []

  defp held(code, %{__struct__: _, __meta__: _} = record),
    do: [Map.put(describe(record), :code, code)]

  defp held(code, value) do
    if code =~ ~r/(^|_)id$/ and (is_integer(value) or text?(value)),
      do: [%{code: code, fields: %{}, param: "#{value}"}],
      else: []
  end

  @doc "The records in the test's database, each with a way to find it on another run, if any."
  def stored(repos, schemas, source) do
    for schema <- schemas,
        {repo, rows} <- Enum.take(Enum.flat_map(repos, &rows(&1, schema)), 1),
        {row, index} <- Enum.with_index(rows) do
      unique? = fn {field, text} -> Enum.count(rows, &(Map.get(&1, field) == text)) == 1 end
      record = describe(row)

      {named_by, _} =
        record.fields
        |> Enum.sort_by(fn {field, _} -> field not in [:name, :title] end)
        |> Enum.find(
          {nil, nil},
          &(String.contains?(source, inspect(elem(&1, 1))) and unique?.(&1))
        )

      position = if is_integer(Map.get(row, record.key)), do: index

      Map.put(record, :stored, %{
        repo: repo,
        namedBy: named_by,
        position: position,
        of: length(rows)
      })
    end
  end

  defp rows(repo, schema) do
    with [key] <- schema.__schema__(:primary_key),
         count when count in 1..@most <- repo.aggregate(schema, :count, log: false) do
      [{repo, schema |> repo.all(log: false) |> Enum.sort_by(&Map.get(&1, key))}]
    else
      _ -> []
    end
  rescue
    # The schema's table is in another repo.
    _ -> []
  end

  defp describe(%schema{} = record) do
    key = List.first(schema.__schema__(:primary_key))

    fields =
      for field <- schema.__schema__(:fields),
          value = Map.get(record, field),
          text?(value) or (field == key and is_integer(value)),
          into: %{},
          do: {field, "#{value}"}

    %{schema: schema, key: key, fields: fields, param: param(record)}
  end

  defp text?(value), do: is_binary(value) and byte_size(value) in 1..500 and String.valid?(value)

  defp param(record) do
    Phoenix.Param.to_param(record)
  rescue
    _ -> nil
  end
end
