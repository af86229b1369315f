import { LiveObserver, type Observation } from "../live/observer.ts";
import type { LiveEvent } from "../recording/format.ts";

/** A server that pushes without pause is rendered at most this often. */
const LATE_RENDER_MS = 100;
const FRAME_START = /^\[\s*(?:"[^"]*"|null)\s*,\s*"([^"]*)"\s*,\s*"lvu?:/;

export interface Rendered {
  html: string;
  at: number;
  /** The gesture that it follows. A later view of the same gesture replaces this one. */
  gesture: number;
  late?: boolean;
  fromDom?: true;
}

export interface LiveListener {
  event(event: LiveEvent): void;
  view(view: Rendered): void;
}

/** Follows the page's LiveView socket, and reports its events and the HTML that results. */
export class LiveViews {
  #observer = new LiveObserver();
  #listener: LiveListener;
  #gesture = 0;
  #pushes = new Map<string, { at: number; gesture: number }>();
  #late?: { at: number; timer: ReturnType<typeof setTimeout> };
  #known = false;

  constructor(listener: LiveListener) {
    this.#listener = listener;
  }

  sent(frame: string): void {
    const ref = FRAME_START.exec(frame)?.[1];
    if (ref === undefined) return;
    this.#flush();
    this.#pushes.set(ref, { at: Date.now(), gesture: this.#gesture });
    this.#announce(this.#observer.sent(frame));
  }

  received(frame: string): void {
    const ref = FRAME_START.exec(frame)?.[1] ?? "";
    const push = this.#pushes.get(ref);
    if (this.#pushes.delete(ref)) this.#flush();
    if (!this.#announce(this.#observer.received(frame))) return;
    // A test waits for each reply. Dated at its push, the view goes before a gesture that did not.
    if (push) this.#render(push);
    else this.#late ??= { at: Date.now(), timer: setTimeout(() => this.#flush(), LATE_RENDER_MS) };
  }

  /** Call before each new gesture, so that it has the view that the person saw. */
  beforeGesture(at: number): void {
    this.#flush();
    const main = document.querySelector("[data-phx-main].phx-connected");
    if (main && !this.#known && !this.#observer.pending) {
      this.#listener.view({ html: main.outerHTML, at, gesture: this.#gesture, fromDom: true });
    }
    this.#gesture++;
  }

  /** Reports the current view once more, for a recording that resumes. */
  restate(): void {
    this.#render({ at: Date.now(), gesture: ++this.#gesture });
  }

  #announce({ events, changed }: Observation): boolean {
    for (const event of events) this.#listener.event(event);
    return changed;
  }

  #flush(): void {
    if (!this.#late) return;
    const { at, timer } = this.#late;
    clearTimeout(timer);
    this.#late = undefined;
    this.#render({ at, gesture: this.#gesture, late: true });
  }

  #render(view: Omit<Rendered, "html">): void {
    const html = this.#observer.render((id) => {
      const element = document.getElementById(id);
      if (!element) return undefined;
      const attributes = [...element.attributes].map(({ name, value }) => [name, value]);
      return { tag: element.localName, attributes: Object.fromEntries(attributes) };
    });
    this.#known = html !== undefined;
    if (html !== undefined) this.#listener.view({ ...view, html });
  }
}
