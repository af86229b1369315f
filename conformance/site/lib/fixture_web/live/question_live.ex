defmodule FixtureWeb.QuestionLive do
  @moduledoc "Shows the generated markup that the libraries are being asked about."
  use FixtureWeb, :live_view

  def handle_event(_event, _params, socket), do: {:noreply, socket}

  def render(assigns) do
    ~H"""
    <main>{Phoenix.HTML.raw(Fixture.Store.all(:markup))}</main>
    """
  end
end
