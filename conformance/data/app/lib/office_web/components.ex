defmodule OfficeWeb.Components do
  use Phoenix.Component

  def root(assigns) do
    ~H"""
    <!DOCTYPE html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="csrf-token" content={Plug.CSRFProtection.get_csrf_token()} />
        <script :for={name <- ~w(phoenix phoenix_html phoenix_live_view app)} defer src={"/assets/#{name}.js"} />
      </head>
      <body>
        <nav :if={@scope}>
          <span>{@scope.user.email}</span>
          <.link href="/logout" method="delete">Log out</.link>
        </nav>
        {@inner_content}
      </body>
    </html>
    """
  end

  def main(assigns) do
    ~H"""
    <main>
      <p :for={{kind, text} <- @flash} id={"flash-#{kind}"} role="alert">{text}</p>
      <h1>{@title}</h1>
      {render_slot(@inner_block)}
    </main>
    """
  end

  def input(assigns) do
    assigns =
      assigns |> assign_new(:options, fn -> nil end) |> assign_new(:type, fn -> "text" end)

    ~H"""
    <div>
      <label for={@field.id}>{@label}</label>
      <select :if={@options} id={@field.id} name={@field.name}>
        {Phoenix.HTML.Form.options_for_select(@options, @field.value)}
      </select>
      <input :if={!@options} type={@type} id={@field.id} name={@field.name} value={@field.value} />
      <p :for={{message, _} <- @field.errors} class="error">{message}</p>
    </div>
    """
  end
end
