Application.put_env(:phoenix_test, :endpoint, RepairsWeb.Endpoint)

# The site has one journal, so tests take turns.
ExUnit.start(max_cases: 1, capture_log: true)
