import { html } from "../../html.ts";
import type { Store } from "../../store.ts";
import { header, icon } from "../../views/components.ts";
import { js, layout, link } from "../components.ts";
import type { LiveSocket, LiveView } from "../live-view.ts";
import { heex, Stream } from "../template.ts";

export interface Order {
  id: number;
  customer: string;
  notes: string;
  delivery: string;
  gift: boolean;
}

const books = new WeakMap<Store, { orders: Order[]; lastId: number }>();

export function orderBook(store: Store) {
  const order = (customer: string, index: number) => ({
    id: index + 1,
    customer,
    notes: "",
    delivery: "post",
    gift: false,
  });
  if (!books.has(store)) {
    books.set(store, {
      orders: ["Alder Cafe", "Brook Hotel", "Cedar School"].map(order),
      lastId: 3,
    });
  }
  return books.get(store);
}

export function findOrder({ store }: LiveSocket, id: string) {
  return orderBook(store).orders.find((order) => String(order.id) === id);
}

export const orderIndex: LiveView = {
  paths: ["/live/orders"],
  mount(socket) {
    socket.title = "Orders";
    socket.assign({ rows: new Stream("orders") });
    search(socket, { q: "" });
  },
  events: {
    search,
    delete(socket, { id }) {
      const order = findOrder(socket, id);
      const { orders } = orderBook(socket.store);
      orders.splice(orders.indexOf(order), 1);
      socket.assigns.rows.delete(order);
    },
    wrap(socket, { id }) {
      socket.assigns.rows.insert(Object.assign(findOrder(socket, id), { gift: true }));
    },
  },
  render({ rows, q }, socket) {
    const add = link(
      { navigate: "/live/orders/new", class: "btn btn-primary" },
      html`${icon("plus")} New Order`,
    );
    return layout(
      socket,
      heex`${header("Listing Orders", undefined, add)}
      <section class="card flush">
        <form id="order-search" phx-change="search" phx-submit="search" role="search" class="toolbar">
          <label for="q" class="sr-only">Search</label>
          <input type="search" name="q" id="q" value="${q}" phx-debounce="300" placeholder="Search by customer" class="input">
        </form>
        <table class="table">
          <thead><tr><th>Customer</th><th>Delivery</th><th>Wrapping</th><th><span class="sr-only">Actions</span></th></tr></thead>
          <tbody id="orders" phx-update="stream">${rows.rows(row)}</tbody>
        </table>
      </section>`,
    );
  },
};

function search(socket: LiveSocket, { q }) {
  const matches = ({ customer }: Order) => customer.toLowerCase().includes(q.toLowerCase());
  socket.assign({ q });
  socket.assigns.rows.reset(orderBook(socket.store).orders.filter(matches));
}

function row(domId: string, { id, customer, delivery, gift }: Order) {
  const open = js(["navigate", { href: `/live/orders/${id}`, replace: false }]);
  const remove = js(["push", { event: "delete", value: { id } }], ["hide", { to: `#${domId}` }]);
  const wrap = heex`<button phx-click="wrap" phx-value-id="${id}" class="btn">Wrap</button>`;
  return heex`<tr id="${domId}">
    <td phx-click="${open}">${customer}</td>
    <td class="capitalize muted">${delivery}</td>
    <td>${gift ? heex`<span class="badge badge-success">Gift</span>` : wrap}</td>
    <td>
      <div class="actions">
        ${link({ navigate: `/live/orders/${id}/edit` }, "Edit")}
        <a href="#" phx-click="${remove}" data-confirm="Are you sure?">Delete</a>
      </div>
    </td>
  </tr>`;
}

export const orderPage: LiveView = {
  paths: ["/live/orders/:id"],
  mount(socket) {
    const order = findOrder(socket, socket.pathParams.id);
    if (!order) return socket.navigate("/live/orders", { error: "There is no such order." });
    socket.title = order.customer;
    socket.assign({ order });
  },
  render: ({ order }, socket) =>
    layout(
      socket,
      heex`${header(order.customer)}
      <dl id="order" class="card list">
        <div><dt>Notes</dt><dd>${order.notes || "—"}</dd></div>
        <div><dt>Delivery</dt><dd class="capitalize">${order.delivery}</dd></div>
      </dl>`,
    ),
};
