import { LiveObserver, type Observation } from "../live/observer.ts";
import type { Container, RenderFailure, Transcript } from "../live/transcript.ts";
import type { LiveEvent } from "../recording/format.ts";
import type { DocumentLoad, PageReport, ViewRef } from "../recording/journal/entries.ts";

/** A server that pushes without pause is reported at most this often. */
const LATE_VIEW_MS = 100;
/** A LiveView frame's join ref and ref. */
const FRAME_START = /^\[\s*("[^"]*"|null)\s*,\s*("[^"]*"|null)\s*,\s*"lvu?:/;

/** Gives, for a transcript, why it could not be rendered. */
export type SendReport = (report: PageReport) => Promise<RenderFailure | undefined> | undefined;

interface Host {
  /** Names the document among all others. */
  id: string;
  load: DocumentLoad;
  send: SendReport;
  event(event: LiveEvent): void;
}

interface When {
  at: number;
  /** The gesture that it follows. A later view of the same gesture replaces this one. */
  gesture: number;
  late?: boolean;
}

/** Follows the page's LiveView socket, and reports its events and the views that result. */
export class LiveViews {
  #observer = new LiveObserver();
  #host: Host;
  #gesture = 0;
  #serial = 0;
  /** Those that await their reply, by ref. */
  #pushes = new Map<string, When & { join: string }>();
  #late?: { at: number; timer: ReturnType<typeof setTimeout> };
  /** The newest view, unless the server's version of the page is not known. */
  #shown?: ViewRef;

  constructor(host: Host) {
    this.#host = host;
  }

  sent(frame: string): void {
    const [, join = "", ref] = FRAME_START.exec(frame) ?? [];
    if (ref === undefined) return;
    this.#flush();
    this.#announce(this.#observer.sent(frame), Date.now());
    this.#pushes.set(ref, { at: Date.now(), gesture: this.#gesture, join });
  }

  received(frame: string): void {
    const [, join, ref] = FRAME_START.exec(frame) ?? [];
    if (ref === undefined) return;
    const push = this.#pushes.get(ref);
    if (this.#pushes.delete(ref)) this.#flush();
    const observation = this.#observer.received(frame);
    // A crash is the only answer that its push gets.
    const cause = push ?? [...this.#pushes.values()].find((one) => one.join === join);
    this.#announce(observation, cause?.at ?? Date.now());
    if (!observation.changed) return;
    // A test waits for each reply. Dated at its push, the view goes before a gesture that did not.
    if (push) this.#reportView(push);
    else this.#late ??= { at: Date.now(), timer: setTimeout(() => this.#flush(), LATE_VIEW_MS) };
  }

  /** Call before each new gesture. Reports the view that the person saw, and names it. */
  beforeGesture(at: number): ViewRef | undefined {
    this.#flush();
    const when = { at, gesture: this.#gesture++ };
    if (this.#shown || this.#observer.pending || window !== top) return this.#shown;
    const main = document.querySelector("[data-phx-main].phx-connected");
    if (!main) return undefined;
    const mark = this.#mark(when);
    const { load, send } = this.#host;
    void send({ kind: "view", ...mark, at, load, html: main.outerHTML, fromDom: true });
    return mark;
  }

  /** Back and Forward are no gestures of the page, but their views must not replace the last one's. */
  beforeHistoryMove(): void {
    this.#flush();
    this.#gesture++;
  }

  /** Reports the current view once more, for a recording that resumes. */
  restate(): void {
    this.#reportView({ at: Date.now(), gesture: ++this.#gesture });
  }

  #announce({ events, interrupted }: Observation, at: number): void {
    const { id, send } = this.#host;
    for (const event of events) this.#host.event(event);
    if (!interrupted) return;
    const key = `${id} ${interrupted} ${++this.#serial}`;
    void send({ kind: "interruption", key, at, cause: interrupted });
  }

  #flush(): void {
    if (!this.#late) return;
    const { at, timer } = this.#late;
    clearTimeout(timer);
    this.#late = undefined;
    this.#reportView({ at, gesture: this.#gesture, late: true });
  }

  #reportView(when: When): void {
    const instalment = this.#observer.transcript(containerWithId);
    this.#shown = undefined;
    if (!instalment || window !== top) return;
    const mark = this.#mark(when);
    this.#shown = mark;
    const { load, send } = this.#host;
    const report = (transcript: Transcript) =>
      send({ kind: "view", ...mark, at: when.at, late: when.late, load, transcript });
    void report(instalment.news)
      // A background that was restarted has forgotten the earlier frames.
      ?.then((miss) => (miss === "gap" ? report(instalment.whole()) : miss))
      .then((miss) => {
        if (miss && this.#shown === mark) this.#shown = undefined;
      });
  }

  #mark({ gesture, late }: When): ViewRef {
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
