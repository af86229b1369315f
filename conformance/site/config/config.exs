import Config

dev? = config_env() == :dev
bandit? = Code.ensure_loaded?(Bandit)

config :fixture, dev?: dev?, server_app: if(bandit?, do: :bandit, else: :plug_cowboy)

config :fixture, FixtureWeb.Endpoint,
  adapter: if(bandit?, do: Bandit.PhoenixAdapter, else: Phoenix.Endpoint.Cowboy2Adapter),
  http: [ip: {127, 0, 0, 1}, port: 0],
  server: dev? or System.get_env("BROWSER_TARGET") != nil,
  secret_key_base: String.duplicate("fixture-", 8),
  live_view: [signing_salt: "fixture-salt"],
  pubsub_server: Fixture.PubSub,
  render_errors: [formats: [html: FixtureWeb.ErrorHTML], layout: false]

config :phoenix, :json_library, if(Code.ensure_loaded?(Jason), do: Jason, else: JSON)
config :phoenix_live_view, debug_heex_annotations: dev?, debug_attributes: dev?
config :logger, level: :warning
