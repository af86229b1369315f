defmodule Pipewright.Validations do
  @moduledoc "Reads a text field's validations from a changeset's code."
  alias Pipewright.{Compiled, Source}

  def of(code, schema, field, modules) do
    given = fn function ->
      for {{:., _, [Ecto.Changeset, ^function]}, _, [_, ^field, rule | _]} <-
            Macro.prewalker(code),
          do: rule
    end

    values = Enum.flat_map(given.(:validate_inclusion), &choices(&1, schema, modules))
    formats = Source.collect(given.(:validate_format), &pattern/1)

    lengths =
      for options when is_list(options) <- given.(:validate_length),
          {bound, count} when bound in [:min, :is] and is_integer(count) <- options,
          do: count

    Map.reject(
      %{values: Enum.uniq(values), formats: formats, minLength: Enum.max(lengths, fn -> [] end)},
      &(elem(&1, 1) == [])
    )
  end

  # The strings in a literal list, or in the lists of the function that the node calls.
  defp choices(node, schema, modules) do
    code =
      case Compiled.call(node, schema) do
        {function, _args} -> Compiled.bodies(function, modules)
        nil -> [node]
      end

    for [_ | _] = list <- Macro.prewalker(code),
        Enum.all?(list, &is_binary/1),
        value <- list,
        do: value
  end

  # A regex literal compiles to either of these forms, depending on the release.
  defp pattern({:source, source}) when is_binary(source), do: source
  defp pattern({{:., _, [Regex, :compile!]}, _, [source | _]}) when is_binary(source), do: source
  defp pattern(_node), do: nil
end
