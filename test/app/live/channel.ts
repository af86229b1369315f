import type { Params } from "../conn.ts";
import { matchPath } from "../router.ts";
import type { LoggedRequest } from "../server.ts";
import { Differ } from "./differ.ts";
import { type LiveSocket, type LiveView, seal } from "./live-view.ts";

interface Wire {
  push(event: string, payload: object): void;
  log(request: LoggedRequest): void;
}

/** One joined LiveView. Each method named after a push returns that push's response. */
export class Channel {
  view: LiveView;
  socket: LiveSocket;
  #wire: Wire;
  #differ = new Differ();
  #timers: NodeJS.Timeout[] = [];
  #sentTitle: string;

  constructor(view: LiveView, socket: LiveSocket, wire: Wire) {
    this.view = view;
    this.socket = socket;
    this.#wire = wire;
    socket.later = (ms, update) => {
      const run = () => {
        update();
        const { diff, ...order } = this.#respond();
        if (diff) wire.push("diff", diff);
        for (const [event, payload] of Object.entries(order)) wire.push(event, payload);
      };
      this.#timers.push(setTimeout(run, ms));
    };
  }

  join() {
    mount(this.view, this.socket);
    const { diff, ...order } = this.#respond();
    return diff ? { rendered: diff } : order;
  }

  close() {
    for (const timer of this.#timers) clearTimeout(timer);
  }

  async event({ type, event, value, meta, cid, uploads }) {
    const sent: Params =
      type === "form"
        ? [...new URLSearchParams(value)]
        : Object.entries(value ?? {}).map(([name, one]) => [name, String(one)]);
    const kind = type !== "form" ? type : meta._target ? "change" : "submit";
    const params = sent.filter(([name]) => name !== "_csrf_token" && !name.includes("_unused_"));
    this.#wire.log({ method: `live:${kind}`, path: event, params });

    this.socket.upload.choose(uploads?.[this.socket.upload.ref]);
    const fields = Object.fromEntries(sent);
    if (cid) {
      const { type, state } = this.#differ.components.find((one) => one.cid === cid);
      type.events[event](state, fields);
    } else if (event === "lv:clear-flash") this.socket.flash = {};
    else await this.view.events[event](this.socket, fields);
    return this.#respond();
  }

  live_patch({ url }) {
    const to = new URL(url);
    if (!routeParams(this.view, to)) return { link_redirect: true };
    this.#wire.log({ method: "live:patch", path: to.pathname, params: [...to.searchParams] });
    enter(this.view, this.socket, to);
    return this.#respond();
  }

  allow_upload() {
    const allowed = this.socket.upload.allow((ref) => seal({ id: this.socket.id, ref }));
    return { ...allowed, ...this.#respond() };
  }

  progress({ entry_ref, progress }) {
    this.socket.upload.entry(entry_ref).done = progress === 100;
    return this.#respond();
  }

  cids_will_destroy() {
    return {};
  }

  cids_destroyed({ cids }) {
    return { cids: this.#differ.destroy(cids) };
  }

  #respond() {
    const { view, socket } = this;
    const { order } = socket;
    socket.order = undefined;
    if (order && !order.live_patch) return order;
    if (order) {
      this.#wire.push("live_patch", order.live_patch);
      enter(view, socket, new URL(order.live_patch.to, socket.url));
    }
    const diff = this.#differ.diff(view.render(socket.assigns, socket));
    if (socket.title !== this.#sentTitle) diff.t = socket.title;
    this.#sentTitle = socket.title;
    if (socket.pushedEvents.length > 0) diff.e = socket.pushedEvents.splice(0);
    return Object.keys(diff).length > 0 ? { diff } : {};
  }
}

export function mount(view: LiveView, socket: LiveSocket) {
  if (view.paths) socket.pathParams = routeParams(view, socket.url);
  view.mount(socket);
  if (!socket.order) view.handleParams?.(socket);
}

function enter(view: LiveView, socket: LiveSocket, url: URL) {
  Object.assign(socket, { url, pathParams: routeParams(view, url) });
  view.handleParams?.(socket);
}

/** Undefined if the view is not routed at this URL. */
export function routeParams(view: LiveView, url: URL) {
  return view.paths?.map((path) => matchPath(path, url)).find(Boolean);
}
