import Config

dev? = config_env() == :dev

config :office, Office.Repo,
  database: Path.expand("../#{config_env()}.db", __DIR__),
  pool: if(dev?, do: DBConnection.ConnectionPool, else: Ecto.Adapters.SQL.Sandbox),
  pool_size: 2

config :office, :scopes,
  user: [
    default: true,
    module: Office.Accounts.Scope,
    access_path: [:user, :id],
    schema_key: :user_id,
    schema_table: :users,
    test_setup_helper: :register_and_log_in_user
  ]

config :office, OfficeWeb.Endpoint,
  adapter: Bandit.PhoenixAdapter,
  http: [ip: {127, 0, 0, 1}, port: 0],
  server: dev?,
  secret_key_base: String.duplicate("office--", 8),
  live_view: [signing_salt: "office-salt"],
  pubsub_server: Office.PubSub

config :bcrypt_elixir, log_rounds: 4
config :phoenix_test, :endpoint, OfficeWeb.Endpoint
config :phoenix_live_view, debug_heex_annotations: dev?, debug_attributes: dev?
config :logger, level: :warning
