defmodule FixtureWeb.RegisterLive do
  use FixtureWeb, :live_view

  alias Fixture.Accounts

  def handle_params(_params, uri, socket), do: {:noreply, assign(socket, uri: uri)}

  def handle_event("save", %{"user" => %{"email" => email}}, socket) do
    email |> Accounts.register() |> Accounts.mail_link(socket.assigns.uri)
    {:noreply, socket |> put_flash(:info, "Mail sent") |> push_navigate(to: "/users/log-in")}
  end

  def render(assigns) do
    ~H"""
    <.page title="Register" flash={@flash}>
      <form id="registration_form" phx-submit="save">
        <.field label="Email" name="user[email]" type="email" />
        <button>Create an account</button>
      </form>
    </.page>
    """
  end
end
