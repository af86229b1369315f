import { header } from "../../views/components.ts";
import { layout, link } from "../components.ts";
import type { LiveView } from "../live-view.ts";
import { heex } from "../template.ts";

/** What can go wrong on a live page. Nothing links here. */
export const faults: LiveView = {
  paths: ["/live/faults"],
  mount(socket) {
    socket.title = "Faults";
  },
  events: {
    crash() {
      throw new Error("crashed on purpose");
    },
    hang: () => new Promise(() => {}),
    expire: (socket) => socket.later(100, () => socket.redirect("/", { error: "Time is up." })),
  },
  render: (_, socket) =>
    layout(
      socket,
      heex`${header("Faults")}
      <div class="card actions">
        <button phx-click="crash" class="btn">Crash</button>
        <button phx-click="hang" class="btn">Hang</button>
        <button phx-click="expire" class="btn">Expire soon</button>
        ${link({ navigate: "/products" }, "Navigate to a static page")}
        ${link({ patch: "/live/desk" }, "Patch to another view")}
      </div>`,
    ),
};
