import type { Gesture, Load, Report, Stamp } from "../recording/journal.ts";
import { openChannel, type Post, type TapMessage } from "./channel.ts";
import { watchGestures } from "./gestures.ts";
import { LiveViews, type SendReport } from "./live-views.ts";
import { isPicking } from "./picker-mute.ts";
import { nextReply } from "./replayed.ts";
import { SecretFields } from "./secret-fields.ts";
import type { Seen } from "./seen.ts";
import { sight } from "./sighting.ts";

/** Reports all that happens in one document. Create it at document start. */
export class PageRecorder {
  /** Names this document among all others. */
  readonly id = crypto.getRandomValues(new Uint32Array(2)).join("-");
  readonly load: Load = {
    url: location.href,
    from: Date.now() - performance.now(),
    to: Date.now(),
  };
  readonly isTop = window === top;

  #send: (report: Report) => void;
  #running = new AbortController();
  readonly secrets = new SecretFields(this.#running.signal);
  #post: Post;
  #live: LiveViews;
  #count = 0;
  #lastAt = 0;
  #elements = new WeakMap<Element, string>();
  #lastGesture?: Stamp & Gesture;
  #tapped = false;
  #pageDispatches = 0;

  constructor(send: SendReport) {
    this.#send = send;
    this.#live = new LiveViews({
      id: this.id,
      load: this.load,
      send,
      event: (event) => {
        const isKey = event.kind === "event" && event.type.startsWith("key");
        send({ ...this.#stamp(), kind: "live", event, secret: isKey && this.secrets.hadLastKey });
      },
    });
    this.#post = openChannel("recorder", (message) => this.#fromTap(message));
    const { signal } = this.#running;
    if (this.isTop) addEventListener("DOMContentLoaded", () => this.#watchBody(), { signal });
    const listener = {
      gesture: (seen: Seen) => signal.aborted || isPicking() || this.#gesture(seen),
      confirm: () => this.#lastGesture && send({ ...this.#lastGesture, tentative: false }),
    };
    watchGestures(listener, {
      signal,
      secrets: this.secrets,
      isFromPerson: (event) => this.#pageDispatches === 0 && (event.isTrusted || this.#tapped),
    });
  }

  /** Tells that this document is the one on show, and how its LiveView stands. */
  announce(): void {
    this.#lastGesture = undefined;
    if (!this.isTop) return;
    this.#send({ ...this.#stamp(), kind: "shown", load: this.load, url: location.href });
    this.#live.restate();
  }

  /** Reports the DOM, for when the response that made this document could not be had. */
  reportDom(): void {
    const doctype = document.compatMode === "CSS1Compat" ? "<!DOCTYPE html>" : "";
    const html = doctype + document.documentElement.outerHTML;
    const { url, to } = this.load;
    this.#send({ kind: "body", key: `${this.id} dom`, at: to, url, html, fromDom: true });
  }

  stop(): void {
    this.#running.abort();
    this.#post({ type: "stop" });
  }

  #fromTap(message: TapMessage): void {
    if (this.#running.signal.aborted) return;
    const reply = message.type === "asking" && nextReply();
    if (reply) this.#post({ type: "reply", ...reply });
    if (message.type === "hello") this.#tapped = true;
    else if (message.type === "dispatch") this.#pageDispatches += message.active ? 1 : -1;
    else if (message.type === "sent") this.#live.sent(message.frame);
    else if (message.type === "received") this.#live.received(message.frame);
    else if (message.type === "close") this.#send({ ...this.#stamp(), kind: "close" });
    else if (message.type === "dialog") {
      this.#send({ ...this.#stamp(), at: message.at, kind: "dialog", dialog: message.dialog });
    }
  }

  #gesture(seen: Seen): void {
    const { revises, action, tentative, repeat, other } = seen;
    const begun = (revises && this.#lastGesture) || this.#begin(seen);
    this.#lastGesture = { ...begun, action, tentative, repeat, other };
    this.#send(this.#lastGesture);
  }

  #begin({ element, action, sighting, at }: Seen): Stamp & Gesture {
    const view = this.#live.beforeGesture(this.#lastAt);
    const stamp = this.#stamp();
    const id = this.#elements.get(element) ?? stamp.key;
    this.#elements.set(element, id);
    // A hover that is dated like its gesture stays before it.
    const begun = at === undefined ? stamp.at : at + (action.type === "hover" ? 0 : 0.5);
    return {
      ...stamp,
      ...(sighting ?? sight(element)),
      at: begun,
      kind: "gesture",
      action,
      element: id,
      field: element.getAttribute("name") ?? undefined,
      charset: document.characterSet,
      view,
      place: this.isTop ? { load: this.load, url: location.href } : undefined,
    };
  }

  /** Turbo puts in a new body for each page, also when the address stays. */
  #watchBody(): void {
    const observer = new MutationObserver((changes) => {
      const removed = changes.flatMap(({ removedNodes }) => [...removedNodes]);
      if (removed.some(({ nodeName }) => nodeName === "BODY"))
        this.#send({ ...this.#stamp(), kind: "swap" });
    });
    observer.observe(document.documentElement, { childList: true });
    this.#running.signal.addEventListener("abort", () => observer.disconnect());
  }

  /** Reports of one millisecond differ in the fraction, which keeps their order. */
  #stamp(): Stamp {
    this.#lastAt = Math.max(Date.now(), this.#lastAt + 0.001);
    return { key: `${this.id} ${++this.#count}`, at: this.#lastAt };
  }
}
