import type { Effect, GestureStep, LiveEvent, Request, Snapshot, Step, Target } from "../format.ts";
import type { Locate } from "../pages/locate.ts";
import {
  type ElementReport,
  finalUrl,
  type Gesture,
  type JournalEntry,
  type ReportMeta,
  type RequestReport,
} from "./entries.ts";
import { markIfUnfinished } from "./gaps.ts";
import { TabView } from "./tab-view.ts";
import { type TimelineEvent, timeline } from "./timeline.ts";

type Tab = number | undefined;

/**
 * Turns a journal into steps: one for each gesture or visit, with all that followed it. `tab` is
 * the one where the step before them ended.
 */
export function assemble(journal: JournalEntry[], locate: Locate, tab?: Tab): Step[] {
  const moments = timeline(journal);
  const assembly = new Assembly(moments, locate, tab);
  for (const moment of moments) assembly.add(moment);
  const end = journal.find((entry) => entry.kind === "gap" && entry.end);
  return end?.kind === "gap"
    ? markIfUnfinished(assembly.finish(), end.end === "abrupt")
    : assembly.finish();
}

class Assembly {
  #steps: Step[] = [];
  #moments: TimelineEvent[];
  #locate: Locate;
  #tabs = new Map<Tab, TabView>();
  /** The tab that the person is in. */
  #current: Tab;
  #lastElement?: string;
  #begunAt = 0;
  /** The tab as the last reply of this step left it. */
  #replied?: { snapshot: Snapshot; at: number };

  constructor(moments: TimelineEvent[], locate: Locate, tab: Tab) {
    this.#moments = moments;
    this.#locate = locate;
    this.#current = tab;
  }

  add(moment: TimelineEvent): void {
    const effect = this.#steps.at(-1)?.effect;
    const { tab } = moment;
    if (moment.kind === "visit" || moment.kind === "gesture") this.#begunAt = moment.at;
    switch (moment.kind) {
      case "visit":
        if (moment.cause !== "address") this.#switchTo(tab);
        this.#begin(
          { type: "visit", url: moment.url, cause: moment.cause, effect: noEffect() },
          tab,
        );
        break;
      case "gesture":
        this.#switchTo(tab);
        this.#addGesture(moment);
        break;
      case "request":
        this.#addExchange(moment);
        break;
      case "rendering":
        this.#addRequest(moment.request, tab);
        this.#tab(tab).render(moment.url, moment.page);
        break;
      case "view":
        this.#addView(moment);
        break;
      case "shown":
        this.#tab(tab).place = moment;
        break;
      case "commit":
        if (moment.sameDocument) this.#tab(tab).moveTo(moment.url, moment.cause === "history");
        break;
      case "live":
        if (tab === this.#current) effect?.events.push(moment.event);
        break;
      case "interruption":
        if (effect && effect.interrupted !== "crash") effect.interrupted = moment.cause;
        break;
      case "dialog":
        effect?.dialogs.push(moment.dialog);
        break;
      case "tab":
        if (effect) effect.newTab ??= moment.url;
        break;
      case "close":
        if (effect && tab === this.#current) effect.closed = true;
        break;
    }
  }

  finish(): Step[] {
    this.#close();
    return this.#steps;
  }

  #tab(tab: Tab): TabView {
    const view = this.#tabs.get(tab) ?? new TabView(this.#moments.filter((one) => one.tab === tab));
    this.#tabs.set(tab, view);
    return view;
  }

  #begin(step: Step, tab: Tab): void {
    this.#close();
    this.#steps.push(tab ? { ...step, tab } : step);
    this.#current = tab;
    this.#lastElement = undefined;
    this.#replied = undefined;
  }

  #close(): void {
    const step = this.#steps.at(-1);
    if (!step) return;
    const after = this.#tab(this.#current).snapshot();
    if (after) step.effect.after = after;
    if (step.type === "fill" || step.type === "select") {
      step.effect.events = lastOfEach(step.effect.events);
    }
  }

  #switchTo(tab: Tab): void {
    if (tab === this.#current) return;
    const url = this.#tab(tab).place?.url ?? "";
    // A popup that a script has written has no address of its own.
    if (!url.startsWith("http")) this.#enter(tab);
    else this.#begin({ type: "visit", url, cause: "tab", effect: noEffect() }, tab);
  }

  /** The last step opened this tab, and the test goes on in it. */
  #enter(tab: Tab, url?: string): void {
    const effect = this.#steps.at(-1)?.effect;
    if (!effect || !tab || effect.opened) return;
    Object.assign(effect, { opened: tab }, url && { newTab: url });
    this.#current = tab;
  }

  #addGesture(gesture: ReportMeta & Gesture): void {
    const { place, other, element, repeat } = gesture;
    const tab = this.#tab(gesture.tab);
    if (place && gesture.view) tab.expectView(place.load, gesture.view);
    const last = this.#steps.at(-1);
    const again = this.#lastElement === element;
    if (again && last && last.type !== "visit" && merge(last, gesture)) return;
    // The first click of the two was idle.
    const action = repeat && !again ? { ...gesture.action, double: true } : gesture.action;

    // A page that is on its way out still takes input, which must not undo the last step's effect.
    const leaving = place && tab.place && place.load.to < tab.place.load.from;
    if (place && !leaving) tab.place = place;
    const before = tab.snapshot(place) ?? { url: gesture.target.frame ?? "about:blank" };
    const target = this.#targetOf(gesture, before);
    const second = other && {
      [action.type === "drag" ? "to" : "label"]: this.#targetOf(other, before),
    };
    this.#begin(
      { ...action, ...second, target, before, effect: noEffect() } as GestureStep,
      gesture.tab,
    );
    this.#lastElement = element;
  }

  #targetOf({ target, trace }: ElementReport, { page, view }: Snapshot): Target {
    const node = trace && page && this.#locate(trace, page, "page");
    const viewNode = trace?.inView && view && this.#locate(trace, view, "view");
    return { ...target, ...(node && { node }), ...(viewNode && { viewNode }) };
  }

  #addExchange({ request, at, end, inFrame, restored, tab }: ReportMeta & RequestReport): void {
    const step = this.#steps.at(-1);
    if (inFrame && (step?.type === "visit" || !step?.target.frame)) return;
    const view = this.#tab(tab);
    const isLoad = request.kind === "document";
    const shown = isLoad && request.status !== 204 && !request.download && !request.error;
    const opens = isLoad && tab !== undefined && !view.place?.url.startsWith("http");
    if (opens && shown) this.#enter(tab, request.url);
    this.#addRequest(request, opens ? this.#current : tab);
    if (!shown || restored) return;
    const url = finalUrl(request);
    view.place = { load: { url, from: at, to: end ?? at }, url };
  }

  #addRequest(request: Request, tab: Tab): void {
    const effect = this.#steps.at(-1)?.effect;
    // What a tab in the background reads shows when the person returns to it.
    if (!effect || (tab !== this.#current && request.method === "GET")) return;
    // A page load that another one replaced before its answer came had no effect on the tab.
    const replaced = ({ kind, url, status }: Request) =>
      kind === "document" && url === request.url && !status;
    if (request.kind === "document")
      effect.requests = effect.requests.filter((one) => !replaced(one));
    effect.requests.push(request);
  }

  #addView(view: Extract<JournalEntry, { kind: "view" }>): void {
    const tab = this.#tab(view.tab);
    const first = this.#replied ?? { snapshot: tab.snapshot(), at: this.#begunAt };
    tab.showView(view);
    const effect = this.#steps.at(-1)?.effect;
    const snapshot = tab.snapshot();
    const isOnShow = view.tab === this.#current && view.load.to === tab.place?.load.to;
    if (!effect || !snapshot || !isOnShow) return;

    delete effect.late;
    if (!view.late) this.#replied = { snapshot, at: view.at };
    else if (first.snapshot && first.snapshot.view !== snapshot.view) {
      const ms = Math.round(view.at - first.at);
      effect.late = { first: { ...first.snapshot, url: snapshot.url }, ms };
    }
  }
}

function noEffect(): Effect {
  return { requests: [], events: [], dialogs: [] };
}

/** Adds a gesture on the same element to the last step, if it is more of that one. */
function merge(last: GestureStep, { action, repeat }: Gesture): boolean {
  if (action.type !== last.type) return false;
  if (action.type === "fill" || action.type === "select") {
    Object.assign(last, action);
    return true;
  }
  if (!repeat || last.type !== "click" || last.double) return false;
  const { requests, events } = last.effect;
  if (requests.some(({ kind }) => kind === "document")) return true;
  // Two quick clicks that the server hears of are two steps, each with its own answer.
  if (requests.length > 0 || events.length > 0) return false;
  last.double = true;
  return true;
}

/** Each keystroke sends its own event. The step stands for the last. */
function lastOfEach(events: LiveEvent[]): LiveEvent[] {
  const identity = (one: LiveEvent) =>
    one.kind === "event" ? `${one.type} ${one.event}` : one.kind;
  const last = new Map(events.map((event) => [identity(event), event]));
  return events.filter((event) => last.get(identity(event)) === event);
}
