import { header } from "../../views/components.ts";
import { layout } from "../components.ts";
import type { LiveView } from "../live-view.ts";
import { heex } from "../template.ts";

const SLOW_MS = 500;

export const reports: LiveView = {
  paths: ["/live/reports"],
  mount(socket) {
    socket.title = "Reports";
    socket.assign({ currency: socket.session.currency ?? "EUR" });
    socket.later(SLOW_MS, () => socket.assign({ visitors: 128 }));
  },
  events: {
    build(socket) {
      socket.pushEvent("spinner", { on: true });
      socket.later(SLOW_MS, () => {
        socket.assign({ total: 940 });
        socket.pushEvent("spinner", { on: false });
      });
    },
    archive: (socket) => socket.navigate("/live/orders", { info: "Report archived." }),
    validate() {},
    import(socket) {
      const [file] = socket.upload.consume();
      if (file) socket.assign({ imported: `${file.name}, ${file.content.length} bytes` });
    },
  },
  render: ({ currency, visitors, total, imported }, socket) =>
    layout(
      socket,
      heex`${header("Sales Reports")}
      <section class="card">
        <p id="visitors">${visitors ? `${visitors} visitors today` : "Counting visitors…"}</p>
        <div class="actions">
          <button phx-click="build" class="btn btn-primary">Build report</button>
          <span id="spinner" class="spinner" hidden></span>
        </div>
        ${total && heex`<p id="total" class="toolbar"><span>Sold for ${total} ${currency}</span> <button phx-click="archive" class="btn">Archive</button></p>`}
      </section>
      <section class="card">
        <p id="currency">Amounts are in ${currency}</p>
        <button id="use-dollars" phx-hook="SetCurrency" data-currency="USD" class="btn">Use dollars</button>
      </section>
      <form id="import-form" phx-change="validate" phx-submit="import" class="card">
        <div class="fieldset">
          <label for="${socket.upload.ref}" class="label">Price list</label>
          ${socket.upload.input("prices")}
          ${socket.upload.tooLarge.length > 0 && heex`<p class="text-error">The file is too large</p>`}
        </div>
        <button class="btn">Import</button>
        ${imported && heex`<p id="imported">Imported ${imported}</p>`}
      </form>`,
    ),
};
