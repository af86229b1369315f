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

export type Navigation = NonNullable<ReturnType<typeof orderedNavigation>>;

/** Stops a view that renders itself as a nested view. */
const MAX_NESTING = 50;

/** The LiveViews of one document, on one socket. */
export class Connection {
  /** Redirects and patches from the server that the driver has yet to follow, oldest first. */
  readonly serverNavigations: Navigation[] = [];
  /** The same, from the page's links and JS commands. `serverNavigations` are followed first. */
  readonly clientNavigations: Navigation[] = [];
  /** Whether a diff, a navigation or a crash has arrived since the last render. */
  dirty = false;
  /** The last title that the server set. */
  title: string | undefined;
  /** The server's LiveView version. Early 0.20 releases do not report it. */
  version = "0.20";
  onChange: () => void = () => {};
  readonly main: Element | undefined;
  readonly #views = new Map<string, View>();
  readonly #roots: Element[];
  /** The static tokens of nested views, which only the HTTP response has. */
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

  /** Whether the server has asked to leave this page. */
  get leaving(): boolean {
    return this.serverNavigations.some(({ kind }) => kind !== "patch");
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
    // Drop the old view's pending navigations.
    this.serverNavigations.length = 0;
    this.clientNavigations.length = 0;
    this.#failure = undefined;
    const params = { ...this.params, _live_referer: this.url };
    this.url = url;
    const { ok, response } = await this.#join(main, new View(), { redirect: url, flash, params });
    if (Array.isArray(response.container)) replaceContainer(main, response.container);
    return ok || this.leaving;
  }

  /** Pushes an event to one view, unless the page is about to be left. */
  async push(id: string, event: string, payload: Payload, during: string): Promise<Payload> {
    this.#throwIfFailed();
    if (this.leaving) return {};
    const { ok, response } = await this.socket.push(`lv:${id}`, event, payload, during);
    if (ok || this.leaving) return response;
    throw new Error(`The LiveView answered ${JSON.stringify(response)} ${during}.`);
  }

  /**
   * Tells each view which of its components were removed. A view replies in order, so this also
   * waits for the messages that it has just sent to itself.
   */
  async collectComponents(): Promise<void> {
    const during = "after the step";
    for (const [id, view] of [...this.#views]) {
      if (!this.#views.has(id) || !this.socket.connected) continue;
      const marked = view.unusedComponents();
      await this.push(id, "cids_will_destroy", { cids: marked }, during);
      const cids = view.unusedComponents().filter((cid) => marked.includes(cid));
      if (cids.length === 0) continue;
      const { cids: destroyed } = await this.push(id, "cids_destroyed", { cids }, during);
      if (Array.isArray(destroyed)) view.dropComponents(destroyed);
    }
  }

  /** Renders the views into `document`. Joins new nested views and leaves those that are gone. */
  async render(): Promise<void> {
    for (let depth = 0; !this.leaving; depth++) {
      this.#throwIfFailed();
      if (depth > MAX_NESTING)
        throw new Error("The page's LiveViews are nested in an endless loop.");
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
    if (typeof response.liveview_version === "string") this.version = response.liveview_version;
    const diff = response.rendered ?? response.diff;
    const navigation = orderedNavigation(response, this.url);
    if (navigation) this.serverNavigations.push(navigation);
    if (event === "phx_error") this.#failure = `The LiveView ${CRASHED}.`;
    try {
      if (diff !== undefined) view.merge(diff);
    } catch (error) {
      this.#failure = `The LiveView sent a diff that cannot be applied: ${(error as Error).message}.`;
    }
    const { t: title } = payloadOf(diff);
    if (typeof title === "string") this.title = title;
    if (diff === undefined && !navigation && !this.#failure) return;
    this.dirty = true;
    this.onChange();
  }

  #throwIfFailed(): void {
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
