# Compiles the tests once, and runs them again under each switch that `switches.json` names.
ExUnit.start(autorun: false)
Code.require_file("test/test_helper.exs")

json = Phoenix.json_library()
runs = json.decode!(File.read!("switches.json"))
files = runs |> Enum.flat_map(& &1["files"]) |> Enum.uniq()
modules = Map.new(files, fn file -> {file, file |> Code.require_file() |> hd() |> elem(0)} end)

reports =
  for %{"switch" => switch, "files" => files} <- runs, into: %{} do
    Fixture.Switch.set(switch)
    # The first run, which has no switch, takes the modules as they were loaded.
    ExUnit.run(if switch == "", do: [], else: Enum.map(files, &modules[&1]))
    {switch, json.decode!(File.read!("report.json"))}
  end

File.write!("switched.json", json.encode!(reports))
