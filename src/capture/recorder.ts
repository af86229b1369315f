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
import { nextReply, swapChosenFiles } from "./replayed.ts";
import { openChannel } from "./tap/channel.ts";
import { type RecorderMessage, tapMessage } from "./tap/messages.ts";

/** Reports everything that happens in one document. Create it at document start. */
export class PageRecorder {
  /** A unique id for this document, which starts the key of each of its reports. */
  readonly id = crypto.getRandomValues(new Uint32Array(2)).join("-");
  readonly load: DocumentLoad = {
    url: location.href,
    from: Date.now() - performance.now(),
    to: Date.now(),
  };
  readonly isTop = window === top;

  #send: (report: Report) => void;
  #running = new AbortController();
  #listen = listenUntil(this.#running.signal);
  readonly secrets = new SecretFields(this.#listen, this.#running.signal);
  #postToTap: (message: RecorderMessage) => void;
  #live: LiveViews;
  #gestures: GestureWatcher;
  #count = 0;
  #lastAt = 0;
  #elementIds = new WeakMap<Element, string>();
  #lastGesture?: ReportMeta & Gesture;
  #reports = new WeakMap<DetectedGesture, ReportMeta & Gesture>();
  /** Values that scripts entered since the user's last gesture. */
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
        send({
          ...this.#nextMeta(),
          kind: "live",
          event,
          secret: isKey && this.secrets.hadLastKey,
        });
      },
    });
    const { signal } = this.#running;
    this.#postToTap = openChannel("recorder", (message) => this.#onTapMessage(message), signal);
    if (this.isTop) {
      this.#watchReloads();
      this.#listen("popstate", ({ isTrusted }) => isTrusted && this.#onPopstate());
      addEventListener("DOMContentLoaded", () => this.#watchBody(), { signal });
      addEventListener("DOMContentLoaded", () => this.#reportEncoding(), { signal });
    }
    this.#gestures = watchGestures({
      listen: this.#listen,
      secrets: this.secrets,
      isPageDispatching: () => this.#pageDispatches > 0,
      isMuted: () => signal.aborted || isPicking(),
      onGesture: (gesture) => this.#reportGesture(gesture),
      onConfirm: (gesture) => {
        const report = this.#reports.get(gesture);
        if (report) send({ ...report, tentative: false });
      },
    });
  }

  /** Starts tracking the fields that the user changes during a pause. */
  pause(): void {
    this.#gestures.pause();
  }

  /** Reports the fields that changed during the pause. */
  resume(): void {
    this.#gestures.resume();
  }

  /** Reports the page's current state, when it loads, is restored, or recording resumes. */
  announce(): void {
    this.#lastGesture = undefined;
    this.#reports = new WeakMap();
    const fields = this.secrets.inDocument();
    if (fields.length > 0) this.#send({ ...this.#nextMeta(), kind: "secrets", fields });
    if (this.isTop) {
      this.#send({ ...this.#nextMeta(), kind: "shown", load: this.load, url: location.href });
      this.#live.reportCurrentView();
      if (document.readyState !== "loading") this.#reportEncoding();
    }
    // Report script input again: it had not become steps yet, so pausing dropped it.
    for (const gesture of [...this.#unattended.values()]) this.#reportGesture(gesture);
  }

  /** Reports the DOM in place of a server response that could not be read. */
  reportDom(): void {
    const html = documentHtml();
    const { url, to } = this.load;
    this.#send({ kind: "body", key: `${this.id} dom`, at: to, url, html, fromDom: true });
  }

  stop(): void {
    this.#running.abort();
    this.#postToTap({ type: "stop" });
  }

  /** The encoding is final only once the document has been parsed. */
  #reportEncoding(): void {
    const { characterSet: charset, contentType } = document;
    if (charset === "UTF-8" || !contentType.includes("html")) return;
    const { url, to: loadedAt } = this.load;
    this.#send({ ...this.#nextMeta(), kind: "encoding", url, loadedAt, charset });
  }

  #onTapMessage(received: unknown): void {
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
        this.#send({ ...this.#nextMeta(), kind: received.type });
        break;
      case "position":
        this.#gestures.onPositionRead();
        break;
      case "chooser": {
        const files = swapChosenFiles();
        if (files) this.#postToTap({ type: "files", files });
        break;
      }
      case "chosen":
        this.#gestures.onFilesChosen(received.files);
        break;
      case "answered":
        this.#onDialogClose(received);
        break;
      default:
        this.#onDialogOpen(received);
    }
  }

  #onDialogOpen({ type, message }: Pick<Dialog, "type" | "message">): void {
    this.#dialog = { type, message, at: this.#nextMeta().at };
    const reply = nextReply();
    if (reply) this.#postToTap({ type: "reply", ...reply });
  }

  #onDialogClose({ accepted, answer }: Pick<Dialog, "accepted" | "answer">): void {
    if (!this.#dialog) return;
    const { at, ...asked } = this.#dialog;
    this.#dialog = undefined;
    this.#send({ ...this.#nextMeta(), at, kind: "dialog", dialog: { ...asked, accepted, answer } });
  }

  #reportGesture(gesture: DetectedGesture): void {
    const { element, revises, action, tentative, unattended, repeat, other, keys, download } =
      gesture;
    if (unattended) this.#unattended.set(element, gesture);
    else this.#unattended.clear();
    const base = (revises && this.#lastGesture) || this.#describe(gesture);
    const isSecret = action.type === "fill" && action.secret !== undefined;
    const continues = isSecret ? this.secrets.typing.continues(element, base.key) : undefined;
    const missed = gesture.missed ?? base.missed;
    const details = { tentative, unattended, repeat, other, continues, keys, download, missed };
    this.#lastGesture = { ...base, action, ...details };
    this.#reports.set(gesture, this.#lastGesture);
    this.#send(this.#lastGesture);
  }

  #describe({ element, action, described, at }: DetectedGesture): ReportMeta & Gesture {
    // A scroll is reported long after it began, so the current view does not apply to it.
    const isScroll = action.type === "hover" && action.scroll;
    const view = isScroll ? undefined : this.#live.beforeGesture(this.#lastAt);
    const meta = this.#nextMeta();
    const id = this.#elementIds.get(element) ?? meta.key;
    this.#elementIds.set(element, id);
    // The half millisecond keeps a gesture after the hover that revealed its element.
    const begunAt = at === undefined ? meta.at : at + (action.type === "hover" ? 0 : 0.5);
    return {
      ...meta,
      ...(described ?? describeElement(element)),
      at: begunAt,
      kind: "gesture",
      action,
      element: id,
      field: element.getAttribute("name") ?? undefined,
      charset: charsetOf(element),
      view,
      place: this.isTop ? { load: this.load, url: location.href } : undefined,
    };
  }

  #onPopstate(): void {
    this.#live.beforeHistoryMove();
    this.#send({ ...this.#nextMeta(), kind: "popped" });
  }

  /** `location.reload` cannot be wrapped, so the tap does not see it. */
  #watchReloads(): void {
    if (typeof navigation === "undefined") return;
    const note = ({ isTrusted, navigationType, userInitiated }: NavigateEvent) => {
      if (isTrusted && navigationType === "reload" && !userInitiated)
        this.#send({ ...this.#nextMeta(), kind: "move", reload: true });
    };
    navigation.addEventListener("navigate", note, { signal: this.#running.signal });
  }

  /** Turbo replaces `body` for each page, even if the URL stays the same. */
  #watchBody(): void {
    const observer = new MutationObserver((changes) => {
      const removed = changes.flatMap(({ removedNodes }) => [...removedNodes]);
      if (removed.some(({ nodeName }) => nodeName === "BODY"))
        this.#send({ ...this.#nextMeta(), kind: "swap" });
    });
    observer.observe(document.documentElement, { childList: true });
    this.#running.signal.addEventListener("abort", () => observer.disconnect());
  }

  /** Reports within one millisecond get different fractions, to keep their order. */
  #nextMeta(): ReportMeta {
    this.#lastAt = Math.max(Date.now(), this.#lastAt + 0.001);
    return { key: `${this.id} ${++this.#count}`, at: this.#lastAt };
  }
}
