defmodule FixtureWeb.ItemFormLive do
  use FixtureWeb, :live_view

  alias Fixture.Store

  def handle_params(params, _uri, socket) do
    item = if id = params["id"], do: Store.get!(:items, id), else: %{name: nil}
    {:noreply, assign(socket, item: item, error: nil)}
  end

  def handle_event("validate", %{"item" => %{"name" => name}}, socket) do
    {:noreply, change(socket, name)}
  end

  def handle_event("save", %{"item" => %{"name" => name}}, socket) do
    case change(socket, name) do
      %{assigns: %{error: nil, item: item}} ->
        if item[:id], do: Store.update(:items, item), else: Store.insert(:items, item)
        {:noreply, socket |> put_flash(:info, "Item saved") |> push_navigate(to: "/items")}

      invalid ->
        {:noreply, invalid}
    end
  end

  defp change(socket, name) do
    error = if String.length(name) < 3, do: "isn't long enough"
    assign(socket, item: %{socket.assigns.item | name: name}, error: error)
  end

  def render(assigns) do
    ~H"""
    <.page title="Item" flash={@flash}>
      <form id="item-form" phx-change="validate" phx-submit="save">
        <.field label="Name" name="item[name]" value={@item.name} error={@error} />
        <button phx-disable-with="Saving...">Save item</button>
      </form>
    </.page>
    """
  end
end
