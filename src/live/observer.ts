import { type Frame, isPayload, type Payload, parseFrame, payloadOf, responseOf } from "./frame.ts";
import { absoluteUrl, orderedNavigation, pushedEvent, type SocketEvent } from "./socket-events.ts";
import { type Container, FrameLog, type Transcript, type Update } from "./transcript.ts";

export interface Observation {
  events: SocketEvent[];
  /** Whether the page may now look different. */
  changed: boolean;
  /** A view has lost its state. */
  interrupted?: "crash" | "reconnect";
}

interface Channel {
  joinRef: string | null;
  /** Joined with a URL, so not nested in another view. */
  root: boolean;
  /** Absent until the join is answered. */
  log?: FrameLog;
}

/** The keys of a diff that hold markup. The others hold the title, events and a hook's reply. */
const MARKUP_KEY = /^(\d+|[cdks])$/;

/** Follows a page's LiveView socket from its text frames alone, and never throws. */
export class LiveObserver {
  /** By the container's id. */
  readonly #channels = new Map<string, Channel>();
  /** The topic of each push that awaits its reply, by ref. */
  readonly #awaited = new Map<string | null, string>();
  /** The topics of running uploads. Their chunks are binary frames, which are not seen here. */
  readonly #uploading = new Set<string>();
  #mainId: string | undefined;
  #url: string | undefined;
  /** The server has requested a live navigation, and the client has yet to join the new view. */
  #navigating = false;
  #joins = 0;

  /** Whether the page is waiting for the server. */
  get pending(): boolean {
    return this.#awaited.size > 0 || this.#uploading.size > 0 || this.#navigating;
  }

  sent(text: string): Observation {
    const frame = liveFrame(text);
    if (!frame) return noChange();
    const { topic, event, payload } = frame;
    if (event === "phx_leave") return this.#close(frame);
    if (event === "phx_join") return this.#join(frame);
    this.#awaited.set(frame.ref, topic);
    if (event === "progress") this.#progress(payload);
    if (event === "live_patch") return this.#clientNavigation("patch", payload.url);
    const id = containerId(topic);
    const pushed = event === "event" && pushedEvent(payload, id === this.#mainId ? undefined : id);
    return { events: pushed ? [pushed] : [], changed: false };
  }

  received(text: string): Observation {
    const frame = liveFrame(text);
    if (!frame) return noChange();
    const { event, payload } = frame;
    const channel = this.#channelOf(frame);
    if (channel && isCrash(frame)) return { ...this.#close(frame), interrupted: "crash" };
    if (event === "phx_close" || event === "phx_error") return this.#close(frame);
    if (event === "phx_reply") this.#awaited.delete(frame.ref);
    if (payload.status === "error") this.#uploading.delete(frame.topic);
    if (!channel) return noChange();
    const response = responseOf(frame);
    // The server pushes a patch just before its reply, so it is late only if no reply is awaited.
    const late = event !== "phx_reply" && this.#awaited.size === 0;
    const events = this.#serverNavigation(response, late);
    const { rendered, diff = rendered, cids } = response;
    if (rendered !== undefined) channel.log = new FrameLog(containerId(frame.topic), ++this.#joins);
    const changed = channel.log !== undefined && diff !== undefined && holdsMarkup(diff);
    if (changed || cids !== undefined) channel.log?.add(text);
    return { events, changed };
  }

  /**
   * What a `ViewRenderer` needs to render the page, or undefined while the main view is not known.
   * `container` gives the element with an id as the browser has it.
   */
  transcript(container: (id: string) => Container | undefined): Update<Transcript> | undefined {
    const roots = [...this.#channels].flatMap(([id, { root }]) => {
      const element = root ? container(id) : undefined;
      return element ? [{ id, ...element }] : [];
    });
    const main = roots.find(({ attributes }) => "data-phx-main" in attributes) ?? roots[0];
    if (!main) return undefined;
    this.#mainId = main.id;
    if (!this.#channels.get(main.id)?.log) return undefined;

    const element = { tag: main.tag, attributes: { id: main.id, ...main.attributes } };
    const views = [...this.#channels.values()].flatMap(({ log }) => log?.take() ?? []);
    return {
      added: { main: element, views: views.map(({ added }) => added) },
      all: () => ({ main: element, views: views.map(({ all }) => all()) }),
    };
  }

  #join({ joinRef, ref, topic, payload }: Frame): Observation {
    const { _mounts, _mount_attempts } = payloadOf(payload.params);
    const isRejoin = [_mounts, _mount_attempts].some(
      (count) => typeof count === "number" && count > 0,
    );
    const root = (payload.url ?? payload.redirect) !== undefined && payload.sticky !== true;
    this.#forget(topic);
    this.#awaited.set(ref, topic);
    if (topic.startsWith("lvu:")) {
      this.#uploading.add(topic);
      return noChange();
    }
    const id = containerId(topic);
    const changed = this.#channels.get(id)?.log !== undefined;
    this.#channels.set(id, { joinRef, root });
    if (!root) return { events: [], changed };

    if (isRejoin) {
      // The socket was lost, and with it the replies to what had been sent.
      for (const lost of [...this.#awaited.values(), ...this.#uploading]) {
        if (!this.#channels.get(containerId(lost))?.root) this.#forget(lost);
      }
    }
    if (payload.redirect !== undefined || this.#mainId === undefined) this.#mainId = id;
    const byClient = payload.redirect !== undefined && !isRejoin && !this.#navigating;
    this.#navigating = false;
    const { events } = this.#clientNavigation("navigate", payload.redirect ?? payload.url);
    // A rejoin after a crash is no "reconnect": its channel is already gone, so `changed` is false.
    return {
      events: byClient ? events : [],
      changed,
      ...(isRejoin && changed && { interrupted: "reconnect" }),
    };
  }

  #close(frame: Frame): Observation {
    const channel = this.#channelOf(frame);
    // The old channel's close message may arrive after a new one has joined on the same topic.
    if (!channel && this.#channels.has(containerId(frame.topic))) return noChange();
    this.#forget(frame.topic);
    if (channel) this.#channels.delete(containerId(frame.topic));
    return { events: [], changed: channel?.log !== undefined };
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
    const channel = topic.startsWith("lv:") ? this.#channels.get(containerId(topic)) : undefined;
    return joinRef === null || channel?.joinRef === joinRef ? channel : undefined;
  }

  #clientNavigation(kind: "patch" | "navigate", to: unknown): Observation {
    const url = absoluteUrl(to, this.#url);
    if (url === undefined) return noChange();
    this.#url = url;
    return { events: [{ kind, url, by: "client" }], changed: false };
  }

  #serverNavigation(response: Payload, late: boolean): SocketEvent[] {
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

function containerId(topic: string): string {
  return topic.slice("lv:".length);
}

function noChange(): Observation {
  return { events: [], changed: false };
}

function isCrash({ event, payload }: Frame): boolean {
  return event === "phx_error" || payloadOf(payload.response).reason === "join crashed";
}

/** Also true for a diff that is not an object, so that the renderer reports it as broken. */
function holdsMarkup(diff: unknown): boolean {
  return !isPayload(diff) || Object.keys(diff).some((key) => MARKUP_KEY.test(key));
}
