defmodule FixtureWeb.PageLive do
  @moduledoc "Shows a flow's markup. It takes any event, and keeps its payload in `@sent`."
  use FixtureWeb, :live_view

  @slow_ms 300

  def mount(%{"flow" => page}, _session, socket) do
    socket = assign(socket, page: page, sent: %{}, last: nil, trigger: false, finished: false)
    {:ok, allow_upload(socket, :photos, accept: :any, max_entries: 2)}
  end

  def handle_params(params, _uri, socket), do: {:noreply, assign(socket, params: params)}

  def handle_event("live_select_change", %{"id" => id, "text" => text}, socket) do
    cities = Enum.filter(~w(Bern Berlin Oslo), &String.starts_with?(&1, text))
    send_update(LiveSelect.Component, id: id, options: cities)
    {:noreply, socket}
  end

  def handle_event(event, sent, socket) do
    {:noreply, socket |> assign(sent: sent, last: event) |> react(event)}
  end

  def handle_info(:finish, socket) do
    {:noreply, socket |> assign(finished: true) |> push_event("spinner", %{on: false})}
  end

  def handle_info(:leave, socket), do: {:noreply, react(socket, "navigate")}

  defp react(socket, "save") do
    consume_uploaded_entries(socket, :photos, fn %{path: path}, entry ->
      file = FixtureWeb.Journal.file(entry.client_name, path)
      {:ok, FixtureWeb.Journal.note("UPLOAD #{file}", %{})}
    end)

    put_flash(socket, :info, "Saved")
  end

  defp react(socket, "trigger"), do: assign(socket, trigger: true)
  defp react(socket, "patch"), do: push_patch(socket, to: "/live/#{socket.assigns.page}?step=two")
  defp react(socket, "navigate"), do: push_navigate(socket, to: "/items")
  defp react(socket, "redirect"), do: redirect(socket, to: "/to/done")
  defp react(socket, "work"), do: socket |> later(:finish) |> push_event("spinner", %{on: true})
  defp react(socket, "leave_later"), do: later(socket, :leave)
  defp react(_socket, "crash"), do: raise("This event crashes the view")
  defp react(socket, _event), do: socket

  defp later(socket, message) do
    Process.send_after(self(), message, @slow_ms)
    socket
  end

  def render(assigns) do
    ~H"""
    <.page title="Live page" flash={@flash}>{FixtureWeb.Pages.flow(assigns)}</.page>
    """
  end
end
