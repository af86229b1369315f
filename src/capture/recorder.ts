import type { Gesture, Load, Report, Stamp } from "../recording/journal.ts";
import { bestSelector, nthChildPath } from "../selector/live.ts";
import { openChannel, type Post, type TapMessage } from "./channel.ts";
import { nameOf } from "./controls.ts";
import { Gestures, type Seen } from "./gestures.ts";
import { LiveViews } from "./live-views.ts";
import { isPicking } from "./picker-mute.ts";
import { nextReply } from "./replayed.ts";
import { SecretFields } from "./secret-fields.ts";
import { traceOf } from "./trace.ts";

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

  constructor(send: (report: Report) => void) {
    this.#send = send;
    this.#live = new LiveViews({
      event: (event) => send({ ...this.#stamp(), kind: "live", event }),
      view: ({ gesture, ...view }) => {
        const key = `${this.id} view ${gesture} ${view.late ? "late" : "reply"}`;
        if (this.isTop) send({ ...view, kind: "view", key, load: this.load });
      },
    });
    this.#post = openChannel("recorder", (message) => this.#fromTap(message));
    new Gestures((seen) => isPicking() || this.#gesture(seen), {
      signal: this.#running.signal,
      secrets: this.secrets,
      isFromPerson: (event) => event.isTrusted || (this.#tapped && this.#pageDispatches === 0),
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
    else if (message.type === "dialog") {
      this.#send({ ...this.#stamp(), at: message.at, kind: "dialog", dialog: message.dialog });
    }
  }

  #gesture({ element, revises, action, tentative, repeat }: Seen): void {
    const begun = (revises && this.#lastGesture) || this.#begin(element, action);
    this.#lastGesture = { ...begun, action, tentative, repeat };
    this.#send(this.#lastGesture);
  }

  #begin(element: Element, action: Gesture["action"]): Stamp & Gesture {
    this.#live.beforeGesture(this.#lastAt);
    const stamp = this.#stamp();
    const id = this.#elements.get(element) ?? stamp.key;
    this.#elements.set(element, id);
    const selectors = [...new Set([bestSelector(element), nthChildPath(element)])];
    const target = { tag: element.localName, name: nameOf(element), selectors };
    const field = element.getAttribute("name") ?? undefined;
    const charset = document.characterSet;
    const gesture = {
      ...stamp,
      kind: "gesture" as const,
      action,
      element: id,
      target,
      field,
      charset,
    };
    if (!this.isTop) return { ...gesture, target: { ...target, frame: location.href } };
    const place = { load: this.load, url: location.href };
    return { ...gesture, trace: traceOf(element), place };
  }

  /** Reports of one millisecond differ in the fraction, which keeps their order. */
  #stamp(): Stamp {
    this.#lastAt = Math.max(Date.now(), this.#lastAt + 0.001);
    return { key: `${this.id} ${++this.#count}`, at: this.#lastAt };
  }
}
