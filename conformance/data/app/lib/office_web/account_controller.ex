defmodule OfficeWeb.AccountController do
  use OfficeWeb, :controller
  alias Office.Accounts

  def new(conn, _params), do: page(conn, :door, form: to_form(%{}))

  def enter(conn, %{"who" => email, "secret" => password}) do
    if user = Accounts.authenticate(email, password) do
      conn
      |> put_session(:user_id, user.id)
      |> put_flash(:info, "Come in")
      |> redirect(to: ~p"/contacts")
    else
      conn |> put_flash(:error, "That did not match") |> redirect(to: ~p"/enter")
    end
  end

  def leave(conn, _params), do: conn |> clear_session() |> redirect(to: ~p"/enter")

  def edit(conn, _params), do: page(conn, :account, form: to_form(%{}))

  def update(conn, %{"current_password" => current, "new_password" => password}) do
    if user = Accounts.authenticate(conn.assigns.scope.user.email, current) do
      Repo.update!(Accounts.User.changeset(user, %{password: password}))
      conn |> put_flash(:info, "Password changed") |> redirect(to: ~p"/account")
    else
      conn |> put_flash(:error, "That is not your password") |> redirect(to: ~p"/account")
    end
  end

  def reset(conn, _params), do: json(conn, Office.Seeds.reset())

  def door(assigns) do
    ~H"""
    <.main title="Who is there?" flash={@flash}>
      <.form for={@form} action={~p"/enter"}>
        <.input field={@form[:who]} label="Address" />
        <.input field={@form[:secret]} label="Passphrase" type="password" />
        <button>Continue</button>
      </.form>
    </.main>
    """
  end

  def account(assigns) do
    ~H"""
    <.main title="Your account" flash={@flash}>
      <.form for={@form} action={~p"/account"} method="put">
        <.input field={@form[:current_password]} label="Current password" type="password" />
        <.input field={@form[:new_password]} label="New password" type="password" />
        <button>Change password</button>
      </.form>
    </.main>
    """
  end
end
