import * as v from "valibot";
import type { Dialog } from "../recording/format.ts";
import type { DocumentLoad, Gesture, Report, ReportMeta } from "../recording/journal/entries.ts";
import { documentHtml } from "./document-html.ts";
import { charsetOf } from "./elements/controls.ts";
import { describeElement } from "./elements/describe.ts";
import { SecretFields } from "./elements/secret-fields.ts";
import type { DetectedGesture } from "./gestures/gesture.ts";
import { type GestureWatcher, watchGestures } from "./gestures/watch.ts";
import { listenUntil } from "./listen.ts";
import { LiveViews, type SendReport } from "./live-views.ts";
import { isPicking } from "./picker/mute.ts";
import { nextReply } from "./replayed.ts";
import { openChannel } from "./tap/channel.ts";
import { type RecorderMessage, tapMessage } from "./tap/messages.ts";

/** Reports all that happens in one document. Create it at document start. */
export class PageRecorder {
  /** Names this document among all others. */
  readonly id = crypto.getRandomValues(new Uint32Array(2)).join("-");
  readonly load: DocumentLoad = {
    url: location.href,
    from: Date.now() - performance.now(),
    to: Date.now(),
  };
  readonly isTop = window === top;

  #send: (report: Report) => void;
  #running = new AbortController();
  #hear = listenUntil(this.#running.signal);
  readonly secrets = new SecretFields(this.#hear, this.#running.signal);
  #post: (message: RecorderMessage) => void;
  #live: LiveViews;
  #gestures: GestureWatcher;
  #count = 0;
  #lastAt = 0;
  #elements = new WeakMap<Element, string>();
  #lastGesture?: ReportMeta & Gesture;
  /** What was entered since the person's last gesture, and waits for the next. */
  #unattended = new Map<Element, DetectedGesture>();
  /** The dialog that is open. */
  #dialog?: Pick<Dialog, "type" | "message"> & { at: number };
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
    const { signal } = this.#running;
    this.#post = openChannel("recorder", (message) => this.#fromTap(message), signal);
    if (this.isTop) {
      this.#watchReloads();
      this.#hear("popstate", ({ isTrusted }) => isTrusted && this.#popped());
      addEventListener("DOMContentLoaded", () => this.#watchBody(), { signal });
      addEventListener("DOMContentLoaded", () => this.#reportEncoding(), { signal });
    }
    this.#gestures = watchGestures({
      listen: this.#hear,
      secrets: this.secrets,
      isPageDispatching: () => this.#pageDispatches > 0,
      isMuted: () => signal.aborted || isPicking(),
      onGesture: (gesture) => this.#gesture(gesture),
      onConfirm: () => this.#lastGesture && send({ ...this.#lastGesture, tentative: false }),
    });
  }

  /** Starts tracking the fields that change while reports are not sent. */
  pause(): void {
    this.#gestures.pause();
  }

  /** Reports the fields that changed during the pause. */
  resume(): void {
    this.#gestures.resume();
  }

  /** Tells that this document is the one on show, and how its LiveView stands. */
  announce(): void {
    this.#lastGesture = undefined;
    const fields = this.secrets.inDocument();
    if (fields.length > 0) this.#send({ ...this.#stamp(), kind: "secrets", fields });
    if (this.isTop) {
      this.#send({ ...this.#stamp(), kind: "shown", load: this.load, url: location.href });
      this.#live.restate();
      if (document.readyState !== "loading") this.#reportEncoding();
    }
    // The journal that held these may have been sealed without them.
    for (const seen of [...this.#unattended.values()]) this.#gesture(seen);
  }

  /** Reports the DOM, for when the response that made this document could not be had. */
  reportDom(): void {
    const html = documentHtml();
    const { url, to } = this.load;
    this.#send({ kind: "body", key: `${this.id} dom`, at: to, url, html, fromDom: true });
  }

  stop(): void {
    this.#running.abort();
    this.#post({ type: "stop" });
  }

  /** The encoding is final only once the document has been parsed. */
  #reportEncoding(): void {
    const { characterSet: charset, contentType } = document;
    if (charset === "UTF-8" || !contentType.includes("html")) return;
    const { url, to: loadedAt } = this.load;
    this.#send({ ...this.#stamp(), kind: "encoding", url, loadedAt, charset });
  }

  #fromTap(received: unknown): void {
    if (!v.is(tapMessage, received)) return;
    switch (received.type) {
      case "dispatch":
        this.#pageDispatches += received.active ? 1 : -1;
        break;
      case "sent":
      case "received":
        this.#live[received.type](received.frame);
        break;
      case "close":
      case "move":
        this.#send({ ...this.#stamp(), kind: received.type });
        break;
      case "answered":
        this.#answer(received);
        break;
      default:
        this.#ask(received);
    }
  }

  #ask({ type, message }: Pick<Dialog, "type" | "message">): void {
    this.#dialog = { type, message, at: this.#stamp().at };
    const reply = nextReply();
    if (reply) this.#post({ type: "reply", ...reply });
  }

  #answer({ accepted, answer }: Pick<Dialog, "accepted" | "answer">): void {
    if (!this.#dialog) return;
    const { at, ...asked } = this.#dialog;
    this.#dialog = undefined;
    this.#send({ ...this.#stamp(), at, kind: "dialog", dialog: { ...asked, accepted, answer } });
  }

  #gesture(seen: DetectedGesture): void {
    const { element, revises, action, tentative, unattended, repeat, other } = seen;
    if (unattended) this.#unattended.set(element, seen);
    else this.#unattended.clear();
    const begun = (revises && this.#lastGesture) || this.#begin(seen);
    const isSecret = action.type === "fill" && action.secret !== undefined;
    const continues = isSecret ? this.secrets.typing.continues(element, begun.key) : undefined;
    this.#lastGesture = { ...begun, action, tentative, unattended, repeat, other, continues };
    this.#send(this.#lastGesture);
  }

  #begin({ element, action, described, at }: DetectedGesture): ReportMeta & Gesture {
    const view = this.#live.beforeGesture(this.#lastAt);
    const stamp = this.#stamp();
    const id = this.#elements.get(element) ?? stamp.key;
    this.#elements.set(element, id);
    // A hover that is dated like its gesture stays before it.
    const begun = at === undefined ? stamp.at : at + (action.type === "hover" ? 0 : 0.5);
    return {
      ...stamp,
      ...(described ?? describeElement(element)),
      at: begun,
      kind: "gesture",
      action,
      element: id,
      field: element.getAttribute("name") ?? undefined,
      charset: charsetOf(element),
      view,
      place: this.isTop ? { load: this.load, url: location.href } : undefined,
    };
  }

  #popped(): void {
    this.#live.beforeHistoryMove();
    this.#send({ ...this.#stamp(), kind: "popped" });
  }

  /** `location.reload` cannot be wrapped, so the tap does not see it. */
  #watchReloads(): void {
    if (typeof navigation === "undefined") return;
    const note = ({ isTrusted, navigationType, userInitiated }: NavigateEvent) => {
      if (isTrusted && navigationType === "reload" && !userInitiated)
        this.#send({ ...this.#stamp(), kind: "move" });
    };
    navigation.addEventListener("navigate", note, { signal: this.#running.signal });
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
  #stamp(): ReportMeta {
    this.#lastAt = Math.max(Date.now(), this.#lastAt + 0.001);
    return { key: `${this.id} ${++this.#count}`, at: this.#lastAt };
  }
}
