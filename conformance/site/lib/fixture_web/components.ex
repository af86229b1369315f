defmodule FixtureWeb.Components do
  @moduledoc false
  use Phoenix.Component

  def root(assigns) do
    ~H"""
    <!DOCTYPE html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="csrf-token" content={Plug.CSRFProtection.get_csrf_token()} />
        <link rel="icon" href="data:," />
        <title>Fixture</title>
        <script :for={name <- ~w(phoenix phoenix_html phoenix_live_view app)} defer src={"/assets/#{name}.js"} />
      </head>
      <body>
        <nav :if={@user}>
          <span>{@user.email}</span>
          <a href="/users/settings">Settings</a>
          <.link href="/users/log-out" method="delete">Log out</.link>
        </nav>
        <nav :if={!@user}>
          <a href="/users/register">Register</a>
          <a href="/users/log-in">Log in</a>
        </nav>
        {@inner_content}
      </body>
    </html>
    """
  end

  attr :flash, :map, required: true
  attr :title, :string, required: true
  slot :inner_block

  def page(assigns) do
    ~H"""
    <main>
      <h1>{@title}</h1>
      {render_slot(@inner_block)}
    </main>
    <p :for={{kind, message} <- @flash} id={"flash-#{kind}"} role="alert">{message}</p>
    """
  end

  attr :id, :string, default: nil
  attr :label, :string, required: true
  attr :name, :string, required: true
  attr :type, :string, default: "text"
  attr :value, :string, default: nil
  attr :error, :string, default: nil
  attr :rest, :global, include: ~w(autocomplete disabled form readonly)

  def field(assigns) do
    assigns =
      update(
        assigns,
        :id,
        &(&1 || assigns.name |> String.split(~r/\W+/, trim: true) |> Enum.join("_"))
      )

    ~H"""
    <div>
      <label for={@id}>{@label}</label>
      <input id={@id} type={@type} name={@name} value={@value} {@rest} />
      <p :if={@error} class="error">{@error}</p>
    </div>
    """
  end
end
