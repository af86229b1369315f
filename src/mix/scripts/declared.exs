# What the project's files declare, for when it does not compile. They are parsed, never run.
Code.require_file("shared.exs", __DIR__)

defmodule Pipewright.Declared do
  alias Pipewright.{Exchange, Source}

  def main do
    folders = Enum.uniq([Exchange.input("folder"), "." | Path.wildcard("apps/*")])
    endpoints = for folder <- folders, endpoint <- endpoints(folder), do: {folder, endpoint}
    {folder, endpoint} = List.first(endpoints) || {List.first(with_phoenix(folders), "."), nil}
    web = if endpoint, do: Enum.drop(endpoint, -1), else: usual_web_module(folder)
    web_module = if web != [], do: Module.concat(web)

    tests = [
      folder,
      "test",
      if(web_module, do: Macro.underscore(web_module), else: ""),
      "features"
    ]

    Exchange.result(%{
      appFolder: folder,
      libraries: libraries(Enum.flat_map(folders, &dependencies/1)),
      webModule: web_module,
      endpoint: endpoint && Module.concat(endpoint),
      testFolder: tests |> Path.join() |> Path.expand() |> Path.relative_to_cwd(),
      configured: Enum.flat_map(["config/config.exs", "config/test.exs"], &configured/1)
    })
  end

  defp endpoints(folder) do
    for path <- Path.wildcard(Path.join(folder, "lib/**/*.ex")),
        String.contains?(File.read!(path), "Phoenix.Endpoint"),
        {:defmodule, _, [{:__aliases__, _, name}, body]} <- Macro.prewalker(Source.read(path)),
        {:use, _, [{:__aliases__, _, [:Phoenix, :Endpoint]} | _]} <- Macro.prewalker(body),
        do: name
  end

  defp with_phoenix(folders),
    do: Enum.filter(folders, &Keyword.has_key?(dependencies(&1), :phoenix))

  # With no endpoint to read, guess the web module from Phoenix's naming convention.
  defp usual_web_module(folder) do
    names = for {:defmodule, _, [{:__aliases__, _, name}, _]} <- mix_file(folder), do: name

    case names |> List.first([]) |> Enum.drop(-1) |> List.delete(:Umbrella) |> Enum.split(-1) do
      {outer, [last]} -> outer ++ [String.replace_suffix("#{last}", "Web", "") <> "Web"]
      _ -> []
    end
  end

  defp mix_file(folder), do: folder |> Path.join("mix.exs") |> Source.read() |> Macro.prewalker()

  defp dependencies(folder) do
    Enum.flat_map(mix_file(folder), fn
      {:{}, _, [name, wanted, _]} when is_atom(name) and is_binary(wanted) -> [{name, wanted}]
      {name, wanted} when is_atom(name) and is_binary(wanted) -> [{name, wanted}]
      {name, [{source, _} | _]} when source in [:git, :github, :path, :only] -> [{name, ""}]
      _ -> []
    end)
  end

  # mix.lock keeps libraries that the project has dropped, so count only those still in use.
  defp libraries(declared) do
    locked =
      for {:%{}, _, pairs} <- [Source.read("mix.lock")], pair <- pairs, into: %{}, do: lock(pair)

    roots =
      if declared[:phoenix],
        do: Keyword.keys(declared),
        else: Keyword.keys(declared) ++ Map.keys(locked)

    for name <- in_use(Enum.uniq(roots), locked), into: %{} do
      {name, with({version, _} <- locked[name] || series(declared[name]), do: version)}
    end
  end

  defp lock({name, {:{}, _, [:hex, _, version, _, _, needs | _]}}) do
    required = for {:{}, _, [need, _, options]} <- needs, !options[:optional], do: need
    {:"#{name}", {version, required}}
  end

  defp lock({name, _}), do: {:"#{name}", {"", []}}

  defp in_use(names, locked) do
    more = Enum.uniq(names ++ Enum.flat_map(names, &elem(Map.get(locked, &1, {"", []}), 1)))
    if more == names, do: names, else: in_use(more, locked)
  end

  # Only requirements like "~> 0.2.1" and "== 0.2.1" identify a release series.
  defp series(wanted) do
    version = wanted |> to_string() |> String.replace(["~>", "==", " "], "")
    if Version.parse(version) == :error, do: "", else: version
  end

  defp configured(path) do
    for {:config, _, [name, setting | _]} <- Macro.prewalker(Source.read(path)),
        setting == :endpoint or (is_list(setting) and List.keymember?(setting, :endpoint, 0)),
        is_atom(name),
        do: name
  end
end

Pipewright.Declared.main()
