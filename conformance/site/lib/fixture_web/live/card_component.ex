defmodule FixtureWeb.CardComponent do
  @moduledoc "A LiveComponent for flows to embed."
  use Phoenix.LiveComponent

  def mount(socket), do: {:ok, assign(socket, count: 0)}

  def handle_event(_event, _params, socket), do: {:noreply, update(socket, :count, &(&1 + 1))}

  def render(assigns) do
    ~H"""
    <section id={@id}>
      <h2>{@name}</h2>
      <p>Count: {@count}</p>
      <button phx-click="like" phx-target={@myself}>Like</button>
      <form id={"#{@id}-comment"} phx-submit="comment" phx-target={@myself}>
        <label>Comment <input name="comment" /></label>
        <button>Post</button>
      </form>
      <form id={"#{@id}-tag"} phx-submit="tag" phx-target={@myself}>
        <input name="tag" placeholder="Tag" />
      </form>
    </section>
    """
  end
end
