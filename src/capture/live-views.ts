import { LiveObserver, type Observation } from "../live/observer.ts";
import type { Container, RenderFailure, Transcript } from "../live/transcript.ts";
import type { LiveEvent } from "../recording/format.ts";
import type { DocumentLoad, PageReport, ViewRef } from "../recording/journal/entries.ts";

/** A server that pushes without pause is reported at most this often. */
const LATE_VIEW_MS = 100;
/** A LiveView frame's join ref and ref. */
const FRAME_START = /^\[\s*("[^"]*"|null)\s*,\s*("[^"]*"|null)\s*,\s*"lvu?:/;

/** Sends a report. For a view that the background could not render, resolves to the reason. */
export type SendReport = (report: PageReport) => Promise<RenderFailure | undefined> | undefined;

interface Host {
  /** The document's unique id. */
  id: string;
  load: DocumentLoad;
  send: SendReport;
  event(event: LiveEvent): void;
}

interface ViewTiming {
  at: number;
  /** The number of the gesture that it follows. A later view for that gesture replaces it. */
  gesture: number;
  late?: boolean;
}

/** Follows the page's LiveView socket, and reports its events and the views that result. */
export class LiveViews {
  #observer = new LiveObserver();
  #host: Host;
  #gesture = 0;
  #serial = 0;
  /** The pushes that are waiting for a reply, by ref. */
  #pushes = new Map<string, ViewTiming & { join: string }>();
  #late?: { at: number; timer: ReturnType<typeof setTimeout> };
  /** The newest view, unless the server's version of the page is not known. */
  #shown?: ViewRef;

  constructor(host: Host) {
    this.#host = host;
  }

  sent(frame: string): void {
    const [, join = "", ref] = FRAME_START.exec(frame) ?? [];
    if (ref === undefined) return;
    this.#flushLateView();
    this.#reportEvents(this.#observer.sent(frame), Date.now());
    this.#pushes.set(ref, { at: Date.now(), gesture: this.#gesture, join });
  }

  received(frame: string): void {
    const [, join, ref] = FRAME_START.exec(frame) ?? [];
    if (ref === undefined) return;
    const push = this.#pushes.get(ref);
    if (this.#pushes.delete(ref)) this.#flushLateView();
    const observation = this.#observer.received(frame);
    // A crash has no ref, so attribute it to the view's unanswered push.
    const cause = push ?? [...this.#pushes.values()].find((one) => one.join === join);
    this.#reportEvents(observation, cause?.at ?? Date.now());
    if (!observation.changed) return;
    // A test waits for each reply. Timing the view at its push sorts it before any later gesture.
    if (push) this.#reportView(push);
    else
      this.#late ??= {
        at: Date.now(),
        timer: setTimeout(() => this.#flushLateView(), LATE_VIEW_MS),
      };
  }

  /** Call before each new gesture. Reports the view that the user saw, and returns its id. */
  beforeGesture(at: number): ViewRef | undefined {
    this.#flushLateView();
    const timing = { at, gesture: this.#gesture++ };
    if (this.#shown || this.#observer.pending || window !== top) return this.#shown;
    const main = document.querySelector("[data-phx-main].phx-connected");
    if (!main) return undefined;
    const viewRef = this.#nextRef(timing);
    const { load, send } = this.#host;
    void send({ kind: "view", ...viewRef, at, load, html: main.outerHTML, fromDom: true });
    return viewRef;
  }

  /** Back and Forward are not gestures, but their views must not replace the last gesture's. */
  beforeHistoryMove(): void {
    this.#flushLateView();
    this.#gesture++;
  }

  /** Reports the view again when recording resumes, since the journal is then empty. */
  reportCurrentView(): void {
    this.#reportView({ at: Date.now(), gesture: ++this.#gesture });
  }

  #reportEvents({ events, interrupted }: Observation, at: number): void {
    const { id, send } = this.#host;
    for (const event of events) this.#host.event(event);
    if (!interrupted) return;
    const key = `${id} ${interrupted} ${++this.#serial}`;
    void send({ kind: "interruption", key, at, cause: interrupted });
  }

  #flushLateView(): void {
    if (!this.#late) return;
    const { at, timer } = this.#late;
    clearTimeout(timer);
    this.#late = undefined;
    this.#reportView({ at, gesture: this.#gesture, late: true });
  }

  #reportView(timing: ViewTiming): void {
    const update = this.#observer.transcript(containerWithId);
    this.#shown = undefined;
    if (!update || window !== top) return;
    const viewRef = this.#nextRef(timing);
    this.#shown = viewRef;
    const { load, send } = this.#host;
    const report = (transcript: Transcript) =>
      send({ kind: "view", ...viewRef, at: timing.at, late: timing.late, load, transcript });
    void report(update.added)
      // A background that was restarted has forgotten the earlier frames.
      ?.then((failure) => (failure === "gap" ? report(update.all()) : failure))
      .then((failure) => {
        if (failure && this.#shown === viewRef) this.#shown = undefined;
      });
  }

  #nextRef({ gesture, late }: ViewTiming): ViewRef {
    const key = `${this.#host.id} view ${gesture} ${late ? "late" : "reply"}`;
    return { key, serial: ++this.#serial };
  }
}

function containerWithId(id: string): Container | undefined {
  const element = document.getElementById(id);
  if (!element) return undefined;
  const attributes = [...element.attributes].map(({ name, value }) => [name, value]);
  return { tag: element.localName, attributes: Object.fromEntries(attributes) };
}
