import type { Snapshot } from "../format.ts";
import {
  bodyOf,
  type DocumentLoad,
  type JournalEntry,
  type PageLocation,
  type ViewRef,
} from "./entries.ts";
import type { TimelineEvent } from "./timeline.ts";

type Of<Kind> = Extract<JournalEntry, { kind: Kind }>;

/** What one tab shows, as the journal is read. Documents are known by their load time. */
export class TabView {
  place?: PageLocation;
  #bodies: Of<"body">[];
  /** The latest view of each document. */
  #views = new Map<number, Of<"view">>();
  /** The serial of each view in the journal, by key. */
  #serials = new Map<string, number | undefined>();
  /** The page that a script has put in each document, and those that it showed before, by URL. */
  #scripted = new Map<number, { page?: string; earlier: Map<string, string | undefined> }>();

  constructor(moments: TimelineEvent[]) {
    this.#bodies = moments.filter((moment) => moment.kind === "body");
    // A test waits for the connection, so a gesture that beat it still acts on the first view.
    for (const moment of moments.toReversed()) {
      if (moment.kind !== "view") continue;
      this.#views.set(moment.load.to, moment);
      this.#serials.set(moment.key, moment.serial);
    }
  }

  showView(view: Of<"view">): void {
    this.#views.set(view.load.to, view);
  }

  /** If this view never reached the journal, the one on show is outdated and only stands in. */
  expectView(load: DocumentLoad, { key, serial }: ViewRef): void {
    const view = this.#views.get(load.to);
    if (view && (this.#serials.get(key) ?? 0) < serial) this.showView({ ...view, fromDom: true });
  }

  /** A script shows a page that it fetched. */
  render(url: string, page: string): void {
    this.moveTo(url);
    const scripted = this.#scripted.get(this.place?.load.to ?? 0);
    if (scripted) scripted.page = page;
  }

  /** The address changes, and the document stays. Going `back`, scripts restore what was there. */
  moveTo(url: string, back = false): void {
    if (!this.place) return;
    const scripted = this.#scripted.get(this.place.load.to) ?? {
      page: undefined,
      earlier: new Map(),
    };
    this.#scripted.set(this.place.load.to, scripted);
    scripted.earlier.set(this.place.url, scripted.page);
    if (back && scripted.earlier.has(url)) scripted.page = scripted.earlier.get(url);
    this.place = { ...this.place, url };
  }

  snapshot(place = this.place): Snapshot | undefined {
    if (!place) return undefined;
    const page = this.#scripted.get(place.load.to)?.page;
    const body = page === undefined ? bodyOf(place.load, this.#bodies) : { page, fromDom: false };
    const view = this.#views.get(place.load.to);
    return {
      url: place.url,
      ...(body && { page: body.page }),
      ...(view && { view: view.page }),
      ...((view ?? body)?.fromDom && { fromDom: true }),
    };
  }
}
