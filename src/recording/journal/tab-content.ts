import type { Snapshot } from "../format.ts";
import {
  bodyOf,
  type DocumentLoad,
  type EntryOf,
  type PageLocation,
  type ViewRef,
} from "./entries.ts";
import type { TimelineEvent } from "./timeline-event.ts";

/** The pages that a script such as Turbo has swapped into one document. */
interface SwappedPages {
  current?: string;
  /** What each URL showed before, for Back and Forward. */
  byUrl: Map<string, string | undefined>;
}

/** Tracks what one tab shows while the timeline is read. Maps are keyed by `DocumentLoad.to`. */
export class TabContent {
  location?: PageLocation;
  /** Whether the current page came from the browser's cache. */
  cached = false;
  #bodies: EntryOf<"body">[];
  /** The latest view of each document. */
  #views = new Map<number, EntryOf<"view">>();
  /** The serial of each view in the journal, by its key. */
  #serials = new Map<string, number | undefined>();
  #swapped = new Map<number, SwappedPages>();
  #charsets = new Map<number, string>();

  constructor(events: TimelineEvent[]) {
    this.#bodies = events.filter((event) => event.kind === "body");
    for (const event of events.toReversed()) {
      if (event.kind === "encoding") this.#charsets.set(event.loadedAt, event.charset);
      if (event.kind !== "view") continue;
      // Start with each document's first view: a test waits for LiveView to connect, even if the
      // user did not.
      this.#views.set(event.load.to, event);
      this.#serials.set(event.key, event.serial);
    }
  }

  showView(view: EntryOf<"view">): void {
    this.#views.set(view.load.to, view);
  }

  /** Marks the current view as a stand-in if the one that the page last reported was lost. */
  expectView(load: DocumentLoad, { key, serial }: ViewRef): void {
    const view = this.#views.get(load.to);
    if (view && (this.#serials.get(key) ?? 0) < serial) this.showView({ ...view, fromDom: true });
  }

  /** Shows a page that a script fetched. */
  showFetched(url: string, page: string): void {
    this.changeUrl(url);
    this.cached = false;
    const swapped = this.#swapped.get(this.location?.load.to ?? 0);
    if (swapped) swapped.current = page;
  }

  /** Changes the URL within the document. On Back or Forward, scripts restore what it showed. */
  changeUrl(url: string, isHistoryMove = false): void {
    if (!this.location) return;
    const { load, url: oldUrl } = this.location;
    const swapped: SwappedPages = this.#swapped.get(load.to) ?? { byUrl: new Map() };
    this.#swapped.set(load.to, swapped);
    swapped.byUrl.set(oldUrl, swapped.current);
    if (isHistoryMove && swapped.byUrl.has(url)) swapped.current = swapped.byUrl.get(url);
    this.location = { ...this.location, url };
  }

  get isLiveView(): boolean {
    return this.#views.has(this.location?.load.to ?? 0);
  }

  snapshot(location = this.location): Snapshot | undefined {
    if (!location) return undefined;
    const { load, url } = location;
    const page = this.#swapped.get(load.to)?.current;
    const body = page === undefined ? bodyOf(load, this.#bodies) : { page, fromDom: false };
    const view = this.#views.get(load.to);
    const charset = this.#charsets.get(load.to);
    return {
      url,
      ...(body && { page: body.page }),
      ...(view && { view: view.page }),
      ...((view ?? body)?.fromDom && { fromDom: true }),
      ...(this.cached && { cached: true }),
      ...(charset && { charset }),
    };
  }
}
