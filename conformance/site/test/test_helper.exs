Application.put_env(:phoenix_integration, :endpoint, FixtureWeb.Endpoint)
Application.put_env(:phoenix_test, :endpoint, FixtureWeb.Endpoint)

# These keep the endpoint that they were compiled with, so they are compiled again, in memory.
old_phoenix_test = Code.ensure_loaded?(PhoenixTest.Html.Form)
bound = if old_phoenix_test, do: [PhoenixTest, PhoenixTest.Static, PhoenixTest.Live], else: []
Code.put_compiler_option(:ignore_module_conflict, true)

for module <- [PhoenixIntegration.Requests | bound], Code.ensure_loaded?(module) do
  module.module_info(:compile)[:source] |> to_string() |> Code.compile_file()
end

# The site has one store, so tests take turns even when they are marked async.
ExUnit.start(max_cases: 1, capture_log: true, timeout: 20_000, formatters: [Fixture.Report])

if System.get_env("BROWSER_TARGET"), do: Code.require_file("browsers.exs", __DIR__)
