defmodule FixtureWeb.ConfirmLive do
  use FixtureWeb, :live_view

  def handle_params(%{"token" => token}, _uri, socket) do
    user = Fixture.Accounts.by_token(token) || raise "unknown token"
    {:noreply, assign(socket, token: token, account: user, trigger: false)}
  end

  def handle_event("submit", _params, socket), do: {:noreply, assign(socket, trigger: true)}

  def render(assigns) do
    ~H"""
    <.page title={"Hello #{@account.email}"} flash={@flash}>
      <.form for={%{}} id="login_form" action="/users/log-in" phx-submit="submit" phx-trigger-action={@trigger}>
        <input type="hidden" name="user[token]" value={@token} />
        <button name="user[remember_me]" value="true">
          {if @account.confirmed?, do: "Keep me logged in", else: "Confirm and stay"}
        </button>
        <button>Only this time</button>
      </.form>
    </.page>
    """
  end
end
