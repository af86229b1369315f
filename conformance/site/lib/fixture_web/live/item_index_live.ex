defmodule FixtureWeb.ItemIndexLive do
  use FixtureWeb, :live_view

  alias Fixture.Store

  def mount(_params, _session, socket) do
    items = Store.all(:items)
    {:ok, socket |> assign(known: items) |> stream(:items, items)}
  end

  def handle_params(_params, _uri, socket), do: {:noreply, socket}

  def handle_event("add", %{"name" => name}, socket) do
    {:noreply, stream_insert(socket, :items, Store.insert(:items, %{name: name}), at: 0)}
  end

  def handle_event("delete", %{"id" => id}, socket) do
    item = Store.get!(:items, id)
    Store.delete(:items, item)
    {:noreply, stream_delete(socket, :items, item)}
  end

  def handle_event("sort", _params, socket) do
    {:noreply, stream(socket, :items, Enum.sort_by(Store.all(:items), & &1.name), reset: true)}
  end

  def handle_event("pick", %{"id" => id}, socket) do
    {:noreply, put_flash(socket, :info, "Picked #{Store.get!(:items, id).name}")}
  end

  def render(assigns) do
    ~H"""
    <.page title="Items" flash={@flash}>
      <.link navigate="/items/new">New item</.link>
      <button phx-click="sort">Sort</button>
      <form id="quick-form" phx-submit="add">
        <.field label="Quick add" name="name" />
        <button>Add</button>
      </form>
      <table>
        <tbody id="items" phx-update="stream">
          <tr :for={{id, item} <- @streams.items} id={id}>
            <td phx-click={JS.navigate("/items/#{item.id}/edit")}>{item.name}</td>
            <td>
              <.link navigate={"/items/#{item.id}/edit"}>Edit</.link>
              <.link phx-click={JS.push("delete", value: %{id: item.id}) |> JS.hide(to: "##{id}")} data-confirm="Sure?">
                Delete
              </.link>
            </td>
          </tr>
        </tbody>
      </table>
      <form id="pick-form" phx-submit="pick">
        <label for="pick">Favourite</label>
        <select id="pick" name="id">
          <option value="">None</option>
          <option :for={item <- @known} value={item.id}>{item.name}</option>
        </select>
        <button>Pick</button>
      </form>
    </.page>
    """
  end
end
