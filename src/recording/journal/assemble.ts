import type { Effect, Request, Snapshot, Step, StepTarget } from "../format.ts";
import type { Locate } from "../pages/locate.ts";
import { type ElementReport, type EntryOf, finalUrl, type JournalEntry } from "./entries.ts";
import { finishStep } from "./finish-step.ts";
import { markIfUnfinished } from "./gaps.ts";
import { mergeGesture } from "./merge-steps.ts";
import { TabContent } from "./tab-content.ts";
import { timeline } from "./timeline.ts";
import { startsStep, type TimelineEvent } from "./timeline-event.ts";

/** A tab's number. Undefined is the tab in which recording began. */
type Tab = number | undefined;

/**
 * Turns a journal into steps: one for each gesture or visit, whose effect is everything up to the
 * next one. `tab` is the tab in which the previous step ended.
 */
export function assemble(journal: JournalEntry[], locate: Locate, tab?: Tab): Step[] {
  const events = timeline(journal);
  const builder = new StepBuilder(events, locate, tab);
  for (const event of events) builder.add(event);
  const steps = builder.finish();
  const end = journal.find((entry) => entry.kind === "gap" && entry.end);
  return end?.kind === "gap" ? markIfUnfinished(steps, end.end === "abrupt") : steps;
}

class StepBuilder {
  #steps: Step[] = [];
  #events: TimelineEvent[];
  #locate: Locate;
  #tabs = new Map<Tab, TabContent>();
  /** The tab that the user is in. */
  #currentTab: Tab;
  /** The gesture that began the last step. */
  #lastGesture?: EntryOf<"gesture">;
  #stepBegunAt = 0;
  /** The tab after the LiveView's last reply during this step. */
  #lastReply?: { snapshot: Snapshot; at: number };
  /** The step that went back to a cached page. */
  #cachedBy?: Step;

  constructor(events: TimelineEvent[], locate: Locate, tab: Tab) {
    this.#events = events;
    this.#locate = locate;
    this.#currentTab = tab;
  }

  add(event: TimelineEvent): void {
    const effect = this.#steps.at(-1)?.effect;
    const { tab } = event;
    if (startsStep(event)) this.#stepBegunAt = event.at;
    switch (event.kind) {
      case "visit":
        if (event.cause !== "address") this.#switchTo(tab);
        this.#beginStep({ type: "visit", url: event.url, cause: event.cause, ...noEffect() }, tab);
        break;
      case "gesture":
        this.#switchTo(tab);
        this.#addGesture(event);
        break;
      case "request":
        this.#addRequestEntry(event);
        break;
      case "rendering":
        this.#addRequest(event.request, tab);
        this.#tab(tab).showFetched(event.url, event.page);
        break;
      case "view":
        this.#addView(event);
        break;
      case "shown":
        this.#tab(tab).location = event;
        break;
      case "cached":
        // Within one document, LiveView asks the server again.
        this.#tab(tab).cached = !(event.sameDocument && this.#tab(tab).isLiveView);
        this.#cachedBy = this.#steps.at(-1);
        break;
      case "commit":
        if (event.sameDocument) this.#tab(tab).changeUrl(event.url, event.cause === "history");
        break;
      case "live":
        if (tab === this.#currentTab) effect?.events.push(event.event);
        break;
      case "interruption":
        if (effect && effect.interrupted !== "crash") effect.interrupted = event.cause;
        break;
      case "dialog":
        effect?.dialogs.push(event.dialog);
        break;
      case "tab":
        if (effect) effect.newTab ??= event.url;
        break;
      case "close":
        if (effect && tab === this.#currentTab) effect.closed = true;
        break;
    }
  }

  finish(): Step[] {
    this.#endStep();
    return this.#steps;
  }

  #tab(tab: Tab): TabContent {
    const state =
      this.#tabs.get(tab) ?? new TabContent(this.#events.filter((one) => one.tab === tab));
    this.#tabs.set(tab, state);
    return state;
  }

  #beginStep(step: Step, tab: Tab): void {
    this.#endStep();
    this.#steps.push(tab ? { ...step, tab } : step);
    this.#currentTab = tab;
    this.#lastGesture = undefined;
    this.#lastReply = undefined;
  }

  #endStep(): void {
    const step = this.#steps.at(-1);
    if (!step) return;
    const after = this.#tab(this.#currentTab).snapshot();
    if (after) step.effect.after = after;
    finishStep(step, this.#lastGesture);
  }

  #switchTo(tab: Tab): void {
    if (tab === this.#currentTab) return;
    const url = this.#tab(tab).location?.url ?? "";
    // A popup that a script wrote has no URL to visit.
    if (!url.startsWith("http")) this.#followNewTab(tab);
    else this.#beginStep({ type: "visit", url, cause: "tab", ...noEffect() }, tab);
  }

  /** Records that the last step opened this tab, and continues there. */
  #followNewTab(tab: Tab, url?: string): void {
    const effect = this.#steps.at(-1)?.effect;
    if (!effect || !tab || effect.opened) return;
    Object.assign(effect, { opened: tab }, url && { newTab: url });
    this.#currentTab = tab;
  }

  #addGesture(gesture: EntryOf<"gesture">): void {
    const { place: location, other, element, repeat, missed } = gesture;
    const tab = this.#tab(gesture.tab);
    if (location && gesture.view) tab.expectView(location.load, gesture.view);
    const last = this.#steps.at(-1);
    const isSameElement = this.#lastGesture?.element === element;
    if (isSameElement && last && last.type !== "visit" && mergeGesture(last, gesture)) return;
    // The first click of this double click did nothing, so it has no step to merge into.
    const action = repeat && !isSameElement ? { ...gesture.action, double: true } : gesture.action;

    // A page still takes input while the next one loads. Do not make it current again.
    const isLeaving = location && tab.location && location.load.to < tab.location.load.from;
    if (location && !isLeaving) tab.location = location;
    const before = tab.snapshot(location) ?? { url: gesture.target.frame ?? "about:blank" };
    const target = this.#targetOf(gesture, before);
    const second = other && {
      [action.type === "drag" ? "to" : "label"]: this.#targetOf(other, before),
    };
    const step = { ...action, ...second, ...(missed && { missed }), target, before, ...noEffect() };
    this.#beginStep(step as Step, gesture.tab);
    this.#lastGesture = gesture;
  }

  #targetOf({ target, trace }: ElementReport, { page, view }: Snapshot): StepTarget {
    const node = trace && page && this.#locate(trace, page, "page");
    const viewNode = trace?.inView && view && this.#locate(trace, view, "view");
    return { ...target, ...(node && { node }), ...(viewNode && { viewNode }) };
  }

  #addRequestEntry({ request, at, end, inFrame, restored, tab }: EntryOf<"request">): void {
    const step = this.#steps.at(-1);
    if (inFrame && (step?.type === "visit" || !step?.target.frame)) return;
    const state = this.#tab(tab);
    const isLoad = request.kind === "document";
    const isShown = isLoad && request.status !== 204 && !request.download && !request.error;
    const opensTab = isLoad && tab !== undefined && !state.location?.url.startsWith("http");
    if (opensTab && isShown) this.#followNewTab(tab, request.url);
    this.#addRequest(request, opensTab ? this.#currentTab : tab);
    if (!isShown || restored) return;
    const url = finalUrl(request);
    state.location = { load: { url, from: at, to: end ?? at }, url };
    state.cached = false;
  }

  #addRequest(request: Request, tab: Tab): void {
    const effect = this.#steps.at(-1)?.effect;
    // What a background tab reads is not an effect of this step.
    if (!effect || (tab !== this.#currentTab && request.method === "GET")) return;
    // Drop an unanswered load of the same URL, which this one replaced.
    const isReplaced = ({ kind, url, status }: Request) =>
      kind === "document" && url === request.url && !status;
    if (request.kind === "document")
      effect.requests = effect.requests.filter((one) => !isReplaced(one));
    effect.requests.push(request);
  }

  #addView(view: EntryOf<"view">): void {
    const tab = this.#tab(view.tab);
    const step = this.#steps.at(-1);
    const first = this.#lastReply ?? { snapshot: tab.snapshot(), at: this.#stepBegunAt };
    tab.showView(view);
    // A cached page's first view may repeat its old flash. Views in later steps are fresh.
    if (step !== this.#cachedBy) tab.cached = false;
    const snapshot = tab.snapshot();
    const isOnShow = view.tab === this.#currentTab && view.load.to === tab.location?.load.to;
    if (!step || !snapshot || !isOnShow) return;

    delete step.effect.late;
    if (!view.late) this.#lastReply = { snapshot, at: view.at };
    else if (first.snapshot && first.snapshot.view !== snapshot.view) {
      const ms = Math.round(view.at - first.at);
      step.effect.late = { first: { ...first.snapshot, url: snapshot.url }, ms };
    }
  }
}

function noEffect(): { effect: Effect } {
  return { effect: { requests: [], events: [], dialogs: [] } };
}
