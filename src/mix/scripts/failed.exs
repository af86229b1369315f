# Lists the tests that failed last, from Mix's manifests. See src/mix/run/trace.ts.
Code.require_file("shared.exs", __DIR__)

alias Pipewright.Exchange

build = Path.join(Exchange.input("root"), "_build/test/lib")

manifests =
  for app <- with({:ok, apps} <- File.ls(build), do: apps, else: (_ -> [])),
      {:ok, bytes} <- [File.read(Path.join([build, app, ".mix/.mix_test_failures"]))],
      {_version, tests} <- [:erlang.binary_to_term(bytes)],
      do: tests

failed =
  for %{} = tests <- manifests,
      {{_module, name}, path} <- tests,
      do: %{path: path, name: "#{name}"}

Exchange.result(if :all in manifests, do: nil, else: failed)
