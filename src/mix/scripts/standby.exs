# Preloads the libraries that the last run needed, and waits for the signal to start Mix. None of
# the project's code or config is loaded before that. See src/mix/run/standby.ts.
Code.require_file("probe.exs", __DIR__)

defmodule Pipewright.Standby do
  def wait(folder) do
    files = folder |> Path.join("libraries") |> File.read!() |> String.split("\n", trim: true)
    :persistent_term.put(__MODULE__, for(file <- files, do: {file, preload(file)}))
    if IO.gets("") == :eof or changed?(), do: System.halt(1)
  end

  @doc "Called once Mix has compiled the project, which may have rebuilt or dropped a library."
  def check(folder) do
    paths = MapSet.new(:code.get_path(), &Path.expand/1)
    on_path? = &(Path.dirname(&1) in paths)
    kept? = Enum.all?(preloaded(), fn {file, _} -> on_path?.(file) end)
    if changed?() or not kept?, do: System.halt(1)

    System.at_exit(fn _ ->
      files = Enum.filter(libraries(), on_path?)
      File.write!(Path.join(folder, "loaded-libraries"), Enum.join(files, "\n"))
    end)
  end

  # `atomic_load` skips modules with native code, which need their application's paths.
  defp preload(file) do
    stamp = stamp(file)
    module = file |> Path.basename(".beam") |> String.to_atom()

    with false <- :erlang.module_loaded(module),
         {:ok, code} <- File.read(file),
         do: :code.atomic_load([{module, to_charlist(file), code}])

    stamp
  end

  defp preloaded, do: :persistent_term.get(__MODULE__, [])

  defp changed?, do: Enum.any?(preloaded(), fn {file, stamp} -> stamp(file) != stamp end)

  defp stamp(file) do
    with {:ok, info} <- :file.read_file_info(file, [:raw, time: :posix]),
         do: Map.take(File.Stat.from_record(info), [:size, :mtime, :inode])
  end

  # The loaded files of Erlang, Elixir and fetched dependencies. Mix may recompile anything else.
  defp libraries do
    build = Path.expand(Mix.Project.build_path()) <> "/"

    fetched =
      for %{scm: scm, opts: opts} <- Mix.Dep.cached(),
          scm.fetchable?(),
          do: Path.expand(opts[:build]) <> "/"

    for {_module, [_ | _] = path} <- :code.all_loaded(),
        file = Path.expand(path),
        Path.extname(file) == ".beam",
        String.starts_with?(file, fetched) or not String.starts_with?(file, build),
        do: file
  end
end
