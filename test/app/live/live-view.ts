import type { Session, Store } from "../store.ts";
import type { Template } from "./template.ts";
import { Upload } from "./upload.ts";

type Flash = Session["flash"];
type Fields = Record<string, string>;

export interface LiveView {
  /** Where it is routed. A nested view has none. */
  paths?: string[];
  mount(socket: LiveSocket): void;
  /** After the mount, and after each patch. */
  handleParams?(socket: LiveSocket): void;
  events?: Record<string, (socket: LiveSocket, params: Fields) => void | Promise<void>>;
  render(assigns, socket: LiveSocket): Template;
}

/** One view's state, and what it can ask of the client. */
export class LiveSocket {
  id: string;
  store: Store;
  session: Session;
  url: URL;
  pathParams: Fields = {};
  flash: Flash = {};
  title: string;
  assigns = {};
  upload = new Upload(newId());
  /** These two wait for the next reply. */
  pushedEvents: [string, object][] = [];
  order?: { live_patch?: object; live_redirect?: object; redirect?: object };
  /** Runs `update` after a while and sends the diff. The HTTP response never waits for it. */
  later: (ms: number, update: () => void) => void = () => {};

  constructor(given: Partial<LiveSocket>) {
    Object.assign(this, given);
  }

  assign(values: object) {
    Object.assign(this.assigns, values);
  }

  pushEvent(name: string, payload = {}) {
    this.pushedEvents.push([name, payload]);
  }

  patch(to: string) {
    this.order = { live_patch: { kind: "push", to } };
  }

  navigate(to: string, flash?: Flash) {
    this.order = { live_redirect: { kind: "push", to, flash: flash && seal(flash) } };
  }

  redirect(to: string, flash?: Flash) {
    this.order = { redirect: { to, status: 302, flash: flash && seal(flash) } };
  }
}

/** Stands in for Phoenix's signed tokens, and starts as they do. */
export function seal(value: unknown): string {
  return `SFMyNTY.${Buffer.from(JSON.stringify(value)).toString("base64url")}`;
}

export function unseal(token: string) {
  return JSON.parse(Buffer.from(token.split(".")[1], "base64url").toString());
}

export function newId(): string {
  return `phx-${Buffer.from(crypto.getRandomValues(new Uint8Array(12))).toString("base64url")}`;
}
