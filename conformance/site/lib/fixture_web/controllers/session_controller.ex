defmodule FixtureWeb.SessionController do
  use FixtureWeb, :controller

  alias Fixture.{Accounts, Switch}
  alias FixtureWeb.Journal

  def create(conn, %{"user" => %{"token" => token}}) do
    user = Accounts.by_token(token)
    log_in(conn, user && Accounts.change(user, confirmed?: true))
  end

  def create(conn, %{"user" => %{"email" => email, "password" => password}}) do
    log_in(conn, Accounts.by_password(email, password))
  end

  def update_password(conn, %{"user" => %{"password" => same, "password_confirmation" => same}}) do
    Accounts.change(conn.assigns.user, password: same)
    conn |> put_flash(:info, "Password changed") |> redirect(to: "/users/settings")
  end

  def delete(conn, _params) do
    conn = if Switch.on?("log-out-keeps-session"), do: conn, else: delete_session(conn, :user_id)
    conn |> put_flash(:info, "Logged out") |> redirect(to: "/")
  end

  defp log_in(conn, nil) do
    Journal.note("LOGIN refused", %{})
    conn |> put_flash(:error, "Invalid email or password") |> redirect(to: "/users/log-in")
  end

  defp log_in(conn, user) do
    Journal.note("LOGIN accepted", %{"email" => user.email})
    id = if not Switch.on?("log-in-keeps-no-session"), do: user.id
    conn |> put_session(:user_id, id) |> put_flash(:info, "Welcome") |> redirect(to: "/")
  end
end
