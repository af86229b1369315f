Ecto.Adapters.SQL.Sandbox.mode(Office.Repo, :manual)

# SQLite has one writer, so tests take turns even when they are marked async.
ExUnit.start(max_cases: 1, capture_log: true, timeout: 60_000, formatters: [Fixture.Report])
