defmodule FixtureWeb.SettingsLive do
  use FixtureWeb, :live_view

  def mount(_params, session, socket) do
    {:ok, assign(socket, account: FixtureWeb.Auth.user(session), typed: %{}, trigger: false)}
  end

  def handle_params(_params, _uri, socket), do: {:noreply, socket}

  def handle_event("rename", _params, socket), do: {:noreply, put_flash(socket, :info, "Renamed")}

  def handle_event(event, %{"user" => typed}, socket) do
    {:noreply, assign(socket, typed: typed, trigger: event == "update_password")}
  end

  def render(assigns) do
    ~H"""
    <.page title="Account" flash={@flash}>
      <form id="name_form" phx-submit="rename">
        <.field label="Nickname" name="user[nickname]" />
        <button>Rename</button>
      </form>
      <.form
        for={%{}}
        id="password_form"
        action="/users/update-password"
        phx-change="validate"
        phx-submit="update_password"
        phx-trigger-action={@trigger}
      >
        <input type="hidden" name="user[email]" value={@account.email} />
        <.field
          :for={{key, label} <- [password: "New password", password_confirmation: "Once more"]}
          label={label}
          name={"user[#{key}]"}
          type="password"
          autocomplete="new-password"
          value={@typed["#{key}"]}
        />
        <button>Save password</button>
      </.form>
    </.page>
    """
  end
end
