defmodule FixtureWeb.Endpoint do
  use Phoenix.Endpoint, otp_app: :fixture

  @session [store: :cookie, key: "_fixture_key", signing_salt: "fixture-salt"]

  socket "/live", Phoenix.LiveView.Socket, websocket: [connect_info: [session: @session]]

  for app <- [:fixture, :phoenix, :phoenix_html, :phoenix_live_view] do
    plug Plug.Static, at: "/assets", from: app
  end

  plug Plug.Static, at: "/", from: :fixture, only: ["robots.txt"]

  plug Plug.Parsers,
    parsers: [:urlencoded, :multipart, :json],
    json_decoder: Phoenix.json_library()

  plug Plug.MethodOverride
  plug Plug.Session, @session
  plug FixtureWeb.Router
end
