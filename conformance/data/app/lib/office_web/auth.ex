defmodule OfficeWeb.Auth do
  import Plug.Conn
  alias Office.{Accounts.Scope, Accounts.User, Repo}

  def fetch_scope(conn, _opts), do: assign(conn, :scope, scope(get_session(conn, :user_id)))

  def require_user(%{assigns: %{scope: nil}} = conn, _opts),
    do: conn |> Phoenix.Controller.redirect(to: "/enter") |> halt()

  def require_user(conn, _opts), do: conn

  def on_mount(:default, _params, session, socket),
    do: {:cont, Phoenix.Component.assign(socket, scope: scope(session["user_id"]))}

  defp scope(id), do: id && Scope.for_user(Repo.get!(User, id))
end
