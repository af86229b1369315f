import { header } from "../../views/components.ts";
import { checkbox, input, select, textarea } from "../../views/fields.ts";
import { layout, link } from "../components.ts";
import type { LiveSocket, LiveView } from "../live-view.ts";
import { heex } from "../template.ts";
import { findOrder, orderBook } from "./orders.ts";

const DELIVERIES = [
  ["post", "Post"],
  ["courier", "Courier"],
  ["pickup", "Pickup"],
];

export const orderForm: LiveView = {
  paths: ["/live/orders/new", "/live/orders/:id/edit"],
  mount(socket) {
    const saved = findOrder(socket, socket.pathParams.id);
    socket.title = saved ? "Edit Order" : "New Order";
    socket.assign({ saved, order: { delivery: "post", ...saved } });
  },
  events: {
    validate,
    save(socket, params) {
      validate(socket, params);
      const { saved, order, error } = socket.assigns;
      if (error) return;
      const book = orderBook(socket.store);
      if (saved) Object.assign(saved, order);
      else book.orders.push({ ...order, id: ++book.lastId });
      const info = `Order ${saved ? "updated" : "created"} successfully`;
      socket.navigate("/live/orders", { info });
    },
  },
  render: ({ order, error }, socket) =>
    layout(
      socket,
      heex`${header(socket.title)}
      <form id="order-form" phx-change="validate" phx-submit="save" class="card">
        ${input({ name: "order[customer]", label: "Customer", value: order.customer, error, "phx-debounce": 300 })}
        ${textarea({ name: "order[notes]", label: "Notes", value: order.notes, "phx-debounce": "blur" })}
        ${select({ name: "order[delivery]", label: "Delivery", value: order.delivery }, DELIVERIES)}
        ${checkbox({ name: "order[gift]", label: "Gift wrap", value: order.gift })}
        <footer class="actions">
          <button phx-disable-with="Saving..." class="btn btn-primary">Save Order</button>
          ${link({ navigate: "/live/orders", class: "btn" }, "Cancel")}
        </footer>
      </form>`,
    ),
};

function validate(socket: LiveSocket, params: Record<string, string>) {
  const order = {
    customer: params["order[customer]"],
    notes: params["order[notes]"],
    delivery: params["order[delivery]"],
    gift: params["order[gift]"] === "true",
  };
  const used = !("order[_unused_customer]" in params);
  socket.assign({ order, error: used && !order.customer.trim() ? "can't be blank" : undefined });
}
