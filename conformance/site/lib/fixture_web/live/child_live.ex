defmodule FixtureWeb.ChildLive do
  @moduledoc "A LiveView for flows to nest."
  use FixtureWeb, :live_view

  def mount(_params, _session, socket), do: {:ok, assign(socket, name: socket.id, count: 0)}

  def handle_event(_event, _params, socket), do: {:noreply, update(socket, :count, &(&1 + 1))}

  def render(assigns) do
    ~H"""
    <p>Count: {@count}</p>
    <button phx-click="bump">Bump</button>
    <form id={"#{@name}-form"} phx-submit="send">
      <.field id={"#{@name}-message"} label="Message" name="message" />
      <button>Send</button>
    </form>
    """
  end
end
