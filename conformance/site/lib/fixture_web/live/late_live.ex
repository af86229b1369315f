defmodule FixtureWeb.LateLive do
  use FixtureWeb, :live_view

  def mount(_params, _session, socket) do
    {:ok,
     assign_async(socket, :report, fn ->
       Process.sleep(300)
       {:ok, %{report: "Sales report"}}
     end)}
  end

  def handle_params(_params, _uri, socket), do: {:noreply, socket}

  def handle_event("approve", _params, socket),
    do: {:noreply, put_flash(socket, :info, "Approved")}

  def render(assigns) do
    ~H"""
    <.page title="Reports" flash={@flash}>
      <.async_result :let={report} assign={@report}>
        <:loading>Loading</:loading>
        <h2>{report}</h2>
        <button phx-click="approve">Approve</button>
      </.async_result>
    </.page>
    """
  end
end
