import Config

config :repairs, RepairsWeb.Endpoint,
  secret_key_base: String.duplicate("repairs-", 8),
  live_view: [signing_salt: "repairs-salt"]

config :phoenix, :json_library, if(Code.ensure_loaded?(Jason), do: Jason, else: JSON)
config :logger, level: :critical
