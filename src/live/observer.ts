import { Element } from "domhandler";
import { outerHtml } from "../html/serialize.ts";
import { type Frame, type Payload, parseFrame, payloadOf } from "./frame.ts";
import { absoluteUrl, orderedNavigation, pushedEvent, type Traffic } from "./traffic.ts";
import { fillContainer, View } from "./view.ts";

export type { Traffic } from "./traffic.ts";

export interface Observation {
  events: Traffic[];
  /** Whether `render` may now give something else. */
  changed: boolean;
}

export interface Container {
  tag: string;
  attributes: Record<string, string>;
}

interface Channel {
  joinRef: string | null;
  /** Joined with a URL, so not nested in another view. */
  root: boolean;
  view?: View;
  /** A diff did not fit, and nothing is known of the page until the next join. */
  broken?: boolean;
}

const CLIENT_ATTRIBUTE = /^data-phx-(root-id|pid|id|ref-.*)$/;
const CLIENT_CLASS = /^phx-(connected|(\w+-)?(loading|error))$/;

/** Follows a page's LiveView socket from its text frames alone, and never throws. */
export class LiveObserver {
  /** By the container's id. */
  readonly #channels = new Map<string, Channel>();
  /** The topic of each push that awaits its reply, by ref. */
  readonly #awaited = new Map<string | null, string>();
  /** The topics of files on their way. Their chunks are binary frames, which are not seen here. */
  readonly #uploading = new Set<string>();
  #mainId: string | undefined;
  #url: string | undefined;
  /** The server has ordered a live navigation, whose join is still to come. */
  #navigating = false;

  /** Whether the page is waiting for the server. */
  get pending(): boolean {
    return this.#awaited.size > 0 || this.#uploading.size > 0 || this.#navigating;
  }

  sent(text: string): Observation {
    const frame = liveFrame(text);
    if (!frame) return nothing();
    const { topic, event, payload } = frame;
    if (event === "phx_leave") return this.#close(frame);
    if (event === "phx_join") return this.#join(frame);
    this.#awaited.set(frame.ref, topic);
    if (event === "progress") this.#progress(payload);
    if (event === "live_patch") return this.#clientNavigation("patch", payload.url);
    const id = idOf(topic);
    const pushed = event === "event" && pushedEvent(payload, id === this.#mainId ? undefined : id);
    return { events: pushed ? [pushed] : [], changed: false };
  }

  received(text: string): Observation {
    const frame = liveFrame(text);
    if (!frame) return nothing();
    const { event, payload } = frame;
    if (event === "phx_close" || event === "phx_error") return this.#close(frame);
    if (event === "phx_reply") this.#awaited.delete(frame.ref);
    if (payload.status === "error") this.#uploading.delete(frame.topic);
    const channel = this.#channelOf(frame);
    if (!channel) return nothing();
    const response = event === "phx_reply" ? payloadOf(payload.response) : { [event]: payload };
    // A patch is pushed just ahead of the reply to the event that caused it.
    const late = event !== "phx_reply" && this.#awaited.size === 0;
    const events = this.#serverNavigation(response, late);
    return { events, changed: this.#merge(channel, response) };
  }

  /**
   * The main container as a test sees it, or undefined while that is not known. `container` gives
   * the element with an id as the browser has it.
   */
  render(container: (id: string) => Container | undefined): string | undefined {
    const roots = [...this.#channels].flatMap(([id, { root }]) => {
      const element = root ? container(id) : undefined;
      return element ? [{ id, ...element }] : [];
    });
    const main = roots.find(({ attributes }) => "data-phx-main" in attributes) ?? roots[0];
    if (!main) return undefined;
    this.#mainId = main.id;
    if (!this.#channels.get(main.id)?.view) return undefined;

    const element = new Element(main.tag.toLowerCase(), {
      id: main.id,
      ...serverAttributes(main.attributes),
    });
    let channel: Channel | undefined;
    try {
      fillContainer(element, (id) => {
        channel = this.#channels.get(id);
        if (channel?.broken) throw new Error("a diff was lost");
        return channel?.view;
      });
      return outerHtml(element);
    } catch {
      if (channel) channel.broken = true;
      return undefined;
    }
  }

  #join({ joinRef, ref, topic, payload }: Frame): Observation {
    const { _mounts, _mount_attempts } = payloadOf(payload.params);
    const again = [_mounts, _mount_attempts].some(
      (count) => typeof count === "number" && count > 0,
    );
    const root = (payload.url ?? payload.redirect) !== undefined && payload.sticky !== true;
    this.#forget(topic);
    this.#awaited.set(ref, topic);
    if (topic.startsWith("lvu:")) {
      this.#uploading.add(topic);
      return nothing();
    }
    const id = idOf(topic);
    const changed = this.#channels.get(id)?.view !== undefined;
    this.#channels.set(id, { joinRef, root });
    if (!root) return { events: [], changed };

    if (again) {
      // The socket was lost, and with it the replies to what had been sent.
      for (const lost of [...this.#awaited.values(), ...this.#uploading]) {
        if (!this.#channels.get(idOf(lost))?.root) this.#forget(lost);
      }
    }
    if (payload.redirect !== undefined || this.#mainId === undefined) this.#mainId = id;
    const byClient = payload.redirect !== undefined && !again && !this.#navigating;
    this.#navigating = false;
    const { events } = this.#clientNavigation("navigate", payload.redirect ?? payload.url);
    return { events: byClient ? events : [], changed };
  }

  #close(frame: Frame): Observation {
    const channel = this.#channelOf(frame);
    // The old channel's farewell arrives after a new one has joined on the same topic.
    if (!channel && this.#channels.has(idOf(frame.topic))) return nothing();
    this.#forget(frame.topic);
    if (channel) this.#channels.delete(idOf(frame.topic));
    return { events: [], changed: channel?.view !== undefined };
  }

  /** `progress` is a percentage, or an object that holds an error. */
  #progress({ progress, entry_ref: entry }: Payload): void {
    const running = typeof progress === "number" && progress < 100;
    if (!running && typeof entry === "string") this.#uploading.delete(`lvu:${entry}`);
  }

  #forget(topic: string): void {
    this.#uploading.delete(topic);
    for (const [ref, other] of this.#awaited) if (other === topic) this.#awaited.delete(ref);
  }

  #channelOf({ topic, joinRef }: Frame): Channel | undefined {
    const channel = topic.startsWith("lv:") ? this.#channels.get(idOf(topic)) : undefined;
    return joinRef === null || channel?.joinRef === joinRef ? channel : undefined;
  }

  #merge(channel: Channel, { rendered, diff, cids }: Payload): boolean {
    if (rendered !== undefined) channel.view = new View();
    if (Array.isArray(cids)) channel.view?.dropComponents(cids);
    if ((rendered ?? diff) === undefined || channel.broken) return false;
    try {
      return channel.view?.merge(rendered ?? diff) ?? false;
    } catch {
      channel.broken = true;
      return true;
    }
  }

  #clientNavigation(kind: "patch" | "navigate", to: unknown): Observation {
    const url = absoluteUrl(to, this.#url);
    if (url === undefined) return nothing();
    this.#url = url;
    return { events: [{ kind, url, by: "client" }], changed: false };
  }

  #serverNavigation(response: Payload, late: boolean): Traffic[] {
    // A patch to another LiveView: the client joins that one next.
    if (response.link_redirect === true) this.#navigating = true;
    const order = orderedNavigation(response, this.#url);
    if (!order) return [];
    if (order.kind === "patch") this.#url = order.url;
    else this.#navigating = order.kind === "navigate";
    return [{ kind: order.kind, url: order.url, by: "server", ...(late && { late }) }];
  }
}

function liveFrame(text: string): Frame | undefined {
  const frame = parseFrame(text);
  return frame && /^lvu?:./.test(frame.topic) ? frame : undefined;
}

function idOf(topic: string): string {
  return topic.slice("lv:".length);
}

function nothing(): Observation {
  return { events: [], changed: false };
}

function serverAttributes(attributes: Record<string, string>): Record<string, string> {
  const entries = Object.entries(attributes).flatMap(([name, value]) => {
    if (name !== "class") return CLIENT_ATTRIBUTE.test(name) ? [] : [[name, value]];
    const classes = value.split(/\s+/).filter((one) => one && !CLIENT_CLASS.test(one));
    return classes.length > 0 ? [[name, classes.join(" ")]] : [];
  });
  return Object.fromEntries(entries);
}
