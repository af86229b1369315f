import {
  attribute,
  type Document,
  type Element,
  elementsIn,
  hasAttribute,
} from "../../html/tree.ts";
import { type Frame, type Payload, payloadOf, responseOf } from "../../live/frame.ts";
import { idOf } from "../../live/nodes.ts";
import { SESSION } from "../../live/patch.ts";
import { orderedNavigation } from "../../live/socket-events.ts";
import { fillContainer, nestedContainers, View } from "../../live/view.ts";
import { CRASHED, type Reply, type Socket } from "./socket.ts";

export type Order = NonNullable<ReturnType<typeof orderedNavigation>>;

/** A view that keeps nesting itself must end in an error. */
const MAX_NESTING = 50;

/** The LiveViews of one document, on one socket. */
export class Connection {
  /** Where the server has told the tab to go, oldest first. The driver takes them. */
  readonly orders: Order[] = [];
  /** Where the page's own links and commands lead. The server's orders come first. */
  readonly asked: Order[] = [];
  /** Whether there is something that the tab has not shown yet. */
  dirty = false;
  /** The last title that the server set. */
  title: string | undefined;
  onChange: () => void = () => {};
  readonly main: Element | undefined;
  readonly #views = new Map<string, View>();
  readonly #roots: Element[];
  /** Nested views' static tokens, which only the HTTP response has. */
  readonly #statics: Map<string, string | undefined>;
  #failure: string | undefined;

  /** `document` is the HTTP response. The views are rendered into it. */
  constructor(
    readonly socket: Socket,
    readonly document: Document,
    public url: string,
    readonly params: Payload,
  ) {
    const containers = elementsIn(document, (element) => hasAttribute(element, SESSION));
    this.#statics = new Map(
      containers.map((one) => [idOf(one), attribute(one, "data-phx-static")]),
    );
    this.#roots = nestedContainers(document);
    this.main = this.#roots.find((root) => hasAttribute(root, "data-phx-main"));
    socket.onFrame = (frame) => this.#receive(frame);
  }

  /** Whether the views are done for, because the tab is about to go elsewhere. */
  get leaving(): boolean {
    return this.orders.some(({ kind }) => kind !== "patch");
  }

  async join(): Promise<void> {
    for (const root of this.#roots) {
      if (!this.leaving) await this.#mount(root, { url: this.url });
    }
  }

  /** Replaces the main view. False if the server wants a full page load instead. */
  async navigate(url: string, flash: string | undefined): Promise<boolean> {
    const { main } = this;
    if (!main || !this.socket.connected) return false;
    const leave = (container: Element) => {
      if (hasAttribute(container, "data-phx-sticky")) return;
      this.#leave(idOf(container));
      nestedContainers(container).forEach(leave);
    };
    leave(main);
    // What was still to be done for the old view is void.
    this.orders.length = 0;
    this.asked.length = 0;
    this.#failure = undefined;
    const params = { ...this.params, _live_referer: this.url };
    this.url = url;
    const { ok, response } = await this.#join(main, new View(), { redirect: url, flash, params });
    if (Array.isArray(response.container)) replaceContainer(main, response.container);
    return ok || this.leaving;
  }

  /** Sends to one view. Nothing is sent once the tab is about to leave. */
  async push(id: string, event: string, payload: Payload, doing: string): Promise<Payload> {
    this.#check();
    if (this.leaving) return {};
    const { ok, response } = await this.socket.push(`lv:${id}`, event, payload, doing);
    if (ok || this.leaving) return response;
    throw new Error(`The LiveView answered ${JSON.stringify(response)} ${doing}.`);
  }

  /**
   * Tells each view which of its components have left the page. As a view answers in order, this
   * also waits for the messages that it has just sent to itself.
   */
  async collectComponents(): Promise<void> {
    const doing = "after the step";
    for (const [id, view] of [...this.#views]) {
      if (!this.#views.has(id) || !this.socket.connected) continue;
      const marked = view.unusedComponents();
      await this.push(id, "cids_will_destroy", { cids: marked }, doing);
      const cids = view.unusedComponents().filter((cid) => marked.includes(cid));
      if (cids.length === 0) continue;
      const { cids: destroyed } = await this.push(id, "cids_destroyed", { cids }, doing);
      if (Array.isArray(destroyed)) view.dropComponents(destroyed);
    }
  }

  /** Brings `document` up to date, joining the nested views that came and leaving those that went. */
  async render(): Promise<void> {
    for (let depth = 0; !this.leaving; depth++) {
      this.#check();
      if (depth > MAX_NESTING) throw new Error("The page's LiveViews nest without end.");
      this.dirty = false;
      for (const root of this.#roots) fillContainer(root, (id) => this.#views.get(id));
      const containers = [...this.#roots];
      for (const container of containers) {
        if (this.#views.has(idOf(container))) containers.push(...nestedContainers(container));
      }
      const present = new Set(containers.map(idOf));
      for (const id of this.#views.keys()) if (!present.has(id)) this.#leave(id);
      const added = containers.filter((container) => !this.#views.has(idOf(container)));
      if (added.length === 0) return;
      for (const container of added) if (!this.leaving) await this.#mount(container, {});
    }
  }

  async #mount(container: Element, location: Payload): Promise<void> {
    const { ok, response } = await this.#join(container, new View(container), location);
    if (ok || this.leaving) return;
    const hint = /^(stale|unauthorized)$/.test(String(response.reason))
      ? "Its session or CSRF token was not accepted."
      : "The server's log has the cause.";
    throw new Error(`The LiveView could not mount: ${JSON.stringify(response.reason)}. ${hint}`);
  }

  #join(container: Element, view: View, extra: Payload): Promise<Reply> {
    const id = idOf(container);
    this.#views.set(id, view);
    const payload = {
      params: this.params,
      session: attribute(container, SESSION),
      static: attribute(container, "data-phx-static") || this.#statics.get(id) || null,
      sticky: hasAttribute(container, "data-phx-sticky"),
      ...extra,
    };
    return this.socket.push(`lv:${id}`, "phx_join", payload, "while mounting");
  }

  #leave(id: string): void {
    this.#views.delete(id);
    this.socket.leave(`lv:${id}`);
  }

  #receive(frame: Frame): void {
    const { topic, event } = frame;
    const view = topic.startsWith("lv:") && this.#views.get(topic.slice("lv:".length));
    if (!view) return;
    const response = responseOf(frame);
    const diff = response.rendered ?? response.diff;
    const order = orderedNavigation(response, this.url);
    if (order) this.orders.push(order);
    if (event === "phx_error") this.#failure = `The LiveView ${CRASHED}.`;
    try {
      if (diff !== undefined) view.merge(diff);
    } catch (error) {
      this.#failure = `The LiveView sent a diff that does not fit: ${(error as Error).message}.`;
    }
    const { t: title } = payloadOf(diff);
    if (typeof title === "string") this.title = title;
    if (diff === undefined && !order && !this.#failure) return;
    this.dirty = true;
    this.onChange();
  }

  #check(): void {
    if (this.#failure && !this.leaving) throw new Error(this.#failure);
  }
}

/** Each LiveView chooses its container's tag and attributes. */
function replaceContainer(container: Element, [tag, attributes]: unknown[]): void {
  const kept = (name: string) => name === "id" || name.startsWith("data-phx-");
  if (typeof tag === "string") container.name = tag;
  for (const name of Object.keys(container.attribs))
    if (!kept(name)) delete container.attribs[name];
  for (const [name, value] of Object.entries(payloadOf(attributes))) {
    if (!kept(name)) container.attribs[name] = String(value);
  }
}
