defmodule Pipewright.Formatter do
  @moduledoc "Tells whether an app's `mix format` would leave a test in the default format as it is."

  # `locals_without_parens` only permits calls without parentheses, and never removes any.
  @harmless ~w(inputs excludes subdirectories import_deps export locals_without_parens)a

  def usual?(folder) do
    file = Path.join(folder, ".formatter.exs")
    {options, _} = if File.regular?(file), do: Code.eval_file(file), else: {[], []}

    Enum.all?(options, fn
      {:plugins, plugins} -> Enum.all?(plugins, &(&1 == Phoenix.LiveView.HTMLFormatter))
      {:line_length, length} -> length == 98
      {key, _} -> key in @harmless
    end)
  catch
    _, _ -> false
  end
end
