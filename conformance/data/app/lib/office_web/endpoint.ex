defmodule OfficeWeb.Endpoint do
  use Phoenix.Endpoint, otp_app: :office

  @session [store: :cookie, key: "_office_key", signing_salt: "office-salt"]

  socket "/live", Phoenix.LiveView.Socket, websocket: [connect_info: [session: @session]]

  for app <- [:office, :phoenix, :phoenix_html, :phoenix_live_view] do
    plug Plug.Static, at: "/assets", from: app
  end

  plug Plug.Parsers, parsers: [:urlencoded, :multipart], pass: ["*/*"]
  plug Plug.MethodOverride
  plug Plug.Session, @session
  plug OfficeWeb.Router
end

defmodule OfficeWeb.ErrorView do
  def render(template, _assigns), do: Phoenix.Controller.status_message_from_template(template)
end
