defmodule FixtureWeb.Desk.ProductLive.Index do
  use FixtureWeb, :live_view
  import FixtureWeb.Desk.Components
  alias Fixture.{Desk, Store}

  @extra %{id: 0, name: "Gift card", price: "25", category: "Other", description: "Any sum", in_stock: "true"}

  def handle_params(params, _uri, socket), do: {:noreply, load(socket, params)}

  def handle_event("search", params, socket), do: {:noreply, load(socket, params)}

  def handle_event("delete", %{"id" => id}, socket) do
    product = Store.get!(:products, id)
    Desk.delete(:products, product)
    {:noreply, stream_delete(socket, :products, product)}
  end

  defp load(socket, params) do
    {products, next} = Desk.list(:products, params)
    socket |> assign(next: next, params: params) |> stream(:products, with_extra(products, @extra), reset: true)
  end

  def render(assigns) do
    ~H"""
    <.screen title="Products" flash={@flash}>
      <.link navigate="/desk/products/new">New product</.link>
      <.link patch="/desk/products?sort=price">Cheapest first</.link>
      <form id="search-form" phx-change="search">
        <.field label="Search" name="q" value={@params["q"]} />
        <label for="category">Only</label>
        <select id="category" name="category">
          <option value="">All</option>
          {Phoenix.HTML.Form.options_for_select(~w(Toys Garden), @params["category"])}
        </select>
      </form>
      <.table id="products" rows={@streams.products} stream>
        <:col :let={product} label="Name">{product.name}</:col>
        <:col :let={product} label="Price">${product.price}</:col>
        <:col :let={product} label="Category">{product.category}</:col>
        <:col :let={product} label="In stock">{if product.in_stock == "true", do: "Yes", else: "No"}</:col>
        <:action :let={product}>
          <.link navigate={"/desk/products/#{product.id}"}>Show</.link>
          <.link navigate={"/desk/products/#{product.id}/edit"}>Edit</.link>
          <.link phx-click={JS.push("delete", value: %{id: product.id})} data-confirm="Sure?">Delete</.link>
        </:action>
      </.table>
      <.link :if={@next} patch={"/desk/products?page=#{@next}"}>Next</.link>
    </.screen>
    """
  end
end

defmodule FixtureWeb.Desk.ProductLive.Show do
  use FixtureWeb, :live_view
  import FixtureWeb.Desk.Components

  def handle_params(%{"id" => id}, _uri, socket) do
    {:noreply, assign(socket, product: Fixture.Desk.get!(:products, id))}
  end

  def render(assigns) do
    ~H"""
    <.screen title={"Product #{@product.id}"} flash={@flash}>
      <.details>
        <:item title="Name">{@product.name}</:item>
        <:item title="Price">${@product.price}</:item>
        <:item title="Description">{@product.description}</:item>
      </.details>
    </.screen>
    """
  end
end

defmodule FixtureWeb.Desk.ProductLive.Form do
  use FixtureWeb, :live_view
  import FixtureWeb.Desk.Components
  alias Fixture.{Desk, Store}

  def handle_params(params, _uri, socket) do
    product = if id = params["id"], do: Store.get!(:products, id), else: Desk.blank(:products)
    {:noreply, assign(socket, form: %{as: "product", record: product, errors: []})}
  end

  def handle_event("validate", %{"product" => params}, %{assigns: %{form: form}} = socket) do
    product = Desk.cast(:products, form.record, params)
    errors = Enum.reject(Desk.errors(:products, product), &params["_unused_#{elem(&1, 0)}"])
    {:noreply, assign(socket, form: %{form | record: product, errors: errors})}
  end

  def handle_event("save", %{"product" => params}, %{assigns: %{form: form}} = socket) do
    product = Desk.cast(:products, form.record, params)

    case Desk.save(:products, product) do
      {:ok, _} -> {:noreply, socket |> put_flash(:info, "Product saved") |> push_navigate(to: "/desk/products")}
      {:error, errors} -> {:noreply, assign(socket, form: %{form | record: product, errors: errors})}
    end
  end

  def render(assigns) do
    ~H"""
    <.screen title="Product" flash={@flash}>
      <form id="product-form" phx-change="validate" phx-submit="save">
        <.input form={@form} field={:name} />
        <.input form={@form} field={:price} />
        <.input form={@form} field={:category} type="select" options={~w(Toys Garden)} />
        <.input form={@form} field={:description} type="textarea" />
        <.input form={@form} field={:in_stock} type="checkbox" />
        <.input form={@form} field={:supplier} />
        <button>Save product</button>
      </form>
    </.screen>
    """
  end
end
