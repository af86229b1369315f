defmodule FixtureWeb.LoginLive do
  @moduledoc "Two forms with an Email field. The password form does not render its values back."
  use FixtureWeb, :live_view

  alias Fixture.Accounts

  def handle_params(_params, uri, socket),
    do: {:noreply, assign(socket, uri: uri, trigger: false)}

  def handle_event("submit_password", _params, socket) do
    {:noreply, assign(socket, trigger: true)}
  end

  def handle_event("submit_magic", %{"user" => %{"email" => email}}, socket) do
    if user = Accounts.by_email(email), do: Accounts.mail_link(user, socket.assigns.uri)
    {:noreply, put_flash(socket, :info, "Mail sent")}
  end

  def render(assigns) do
    ~H"""
    <.page title="Log in" flash={@flash}>
      <p :if={Application.fetch_env!(:fixture, :dev?)}>
        Mail stays in <a href="/dev/mailbox">the mailbox</a>.
      </p>
      <.form for={%{}} id="login_form_magic" action="/users/log-in" phx-submit="submit_magic">
        <.field id="magic_email" label="Email" name="user[email]" type="email" />
        <button>Mail me a link</button>
      </.form>
      <.form for={%{}} id="login_form_password" action="/users/log-in" phx-submit="submit_password" phx-trigger-action={@trigger}>
        <.field label="Email" name="user[email]" type="email" />
        <.field label="Password" name="user[password]" type="password" autocomplete="current-password" />
        <button name="user[remember_me]" value="true">Log in and stay</button>
        <button>Log in once</button>
      </.form>
    </.page>
    """
  end
end
