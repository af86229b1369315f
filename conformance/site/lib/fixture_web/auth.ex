defmodule FixtureWeb.Auth do
  @moduledoc false
  import Plug.Conn
  import Phoenix.Controller

  def user(session), do: Fixture.Store.find(:users, :id, session["user_id"])

  def fetch_user(conn, _opts), do: assign(conn, :user, user(get_session(conn)))

  def require_user(%{assigns: %{user: nil}} = conn, _opts) do
    conn |> put_flash(:error, "Log in first.") |> redirect(to: "/users/log-in") |> halt()
  end

  def require_user(conn, _opts), do: conn
end
