# The site has one store, so tests take turns even when they are marked async.
ExUnit.start(max_cases: 1, capture_log: true, timeout: 20_000, formatters: [Fixture.Report])
