import type { Effect, GestureStep, LiveEvent, Snapshot, Step } from "./format.ts";
import {
  bodyOf,
  type Entry,
  type Exchange,
  finalUrl,
  type Gesture,
  type Load,
  type Stamp,
} from "./journal.ts";
import { type Moment, timeline } from "./timeline.ts";
import type { Trace } from "./trace.ts";

/** The address of a traced element in a stored page or view. */
export type Locate = (trace: Trace, page: string, as: "page" | "view") => string | undefined;

type Of<Kind> = Extract<Entry, { kind: Kind }>;

/** Turns a journal into steps: one for each gesture or visit, with all that followed it. */
export function assemble(journal: Entry[], locate: Locate): Step[] {
  const moments = timeline(journal);
  const assembly = new Assembly(moments, locate);
  for (const moment of moments) assembly.add(moment);
  return assembly.finish();
}

class Assembly {
  #steps: Step[] = [];
  #locate: Locate;
  #bodies: Of<"body">[];
  /** The latest view of each document, by its load time. */
  #views = new Map<number, Of<"view">>();
  #place?: { load: Load; url: string };
  #lastElement?: string;
  #begunAt = 0;
  /** The tab as the last reply of this step left it. */
  #replied?: { snapshot: Snapshot; at: number };

  constructor(moments: Moment[], locate: Locate) {
    this.#locate = locate;
    this.#bodies = moments.filter((moment) => moment.kind === "body");
    // A test waits for the connection, so a gesture that beat it still acts on the first view.
    for (const moment of moments.toReversed()) {
      if (moment.kind === "view") this.#views.set(moment.load.to, moment);
    }
  }

  add(moment: Moment): void {
    const effect = this.#steps.at(-1)?.effect;
    if (moment.kind === "visit" || moment.kind === "gesture") this.#begunAt = moment.at;
    switch (moment.kind) {
      case "visit":
        this.#begin({ type: "visit", url: moment.url, cause: moment.cause, effect: noEffect() });
        break;
      case "gesture":
        this.#addGesture(moment);
        break;
      case "request":
        this.#addRequest(moment);
        break;
      case "view":
        this.#addView(moment);
        break;
      case "shown":
        this.#place = moment;
        break;
      case "commit":
        if (moment.sameDocument && this.#place) this.#place = { ...this.#place, url: moment.url };
        break;
      case "live":
        effect?.events.push(moment.event);
        break;
      case "dialog":
        effect?.dialogs.push(moment.dialog);
        break;
      case "tab":
        if (effect) effect.newTab = moment.url;
        break;
    }
  }

  finish(): Step[] {
    this.#close();
    return this.#steps;
  }

  #begin(step: Step): void {
    this.#close();
    this.#steps.push(step);
    this.#lastElement = undefined;
    this.#replied = undefined;
  }

  #close(): void {
    const step = this.#steps.at(-1);
    if (!step) return;
    const after = this.#snapshot();
    if (after) step.effect.after = after;
    if (step.type === "fill" || step.type === "select") {
      step.effect.events = lastOfEach(step.effect.events);
    }
  }

  #addGesture(gesture: Gesture): void {
    const last = this.#steps.at(-1);
    if (last && last.type !== "visit" && this.#lastElement === gesture.element) {
      if (continues(last, gesture)) {
        Object.assign(last, gesture.action);
        return;
      }
    }
    // A page that is on its way out still takes input, which must not undo the last step's effect.
    const leaving = gesture.place && this.#place && gesture.place.load.to < this.#place.load.from;
    const settled = this.#place;
    this.#place = gesture.place ?? this.#place;
    const before = this.#snapshot() ?? { url: gesture.target.frame ?? "about:blank" };
    if (leaving) this.#place = settled;

    const { trace } = gesture;
    const node = trace && before.page && this.#locate(trace, before.page, "page");
    const viewNode = trace?.inView && before.view && this.#locate(trace, before.view, "view");
    const target = { ...gesture.target, ...(node && { node }), ...(viewNode && { viewNode }) };
    this.#begin({ ...gesture.action, target, before, effect: noEffect() });
    this.#lastElement = gesture.element;
  }

  #addRequest({ request, at, end, inFrame }: Stamp & Exchange): void {
    const step = this.#steps.at(-1);
    if (inFrame && (step?.type === "visit" || !step?.target.frame)) return;
    if (step) {
      // A page load that another one replaced before its answer came had no effect on the tab.
      const replaced = ({ kind, url, status }: typeof request) =>
        kind === "document" && request.kind === kind && url === request.url && !status;
      step.effect.requests = [...step.effect.requests.filter((one) => !replaced(one)), request];
    }
    const shown = request.status !== 204 && !request.download && !request.error;
    if (request.kind === "document" && shown) {
      const url = finalUrl(request);
      this.#place = { load: { url, from: at, to: end ?? at }, url };
    }
  }

  #addView(view: Of<"view">): void {
    const first = this.#replied ?? { snapshot: this.#snapshot(), at: this.#begunAt };
    this.#views.set(view.load.to, view);
    const effect = this.#steps.at(-1)?.effect;
    const snapshot = this.#snapshot();
    if (!effect || !snapshot || view.load.to !== this.#place?.load.to) return;

    delete effect.late;
    if (!view.late) this.#replied = { snapshot, at: view.at };
    else if (first.snapshot && first.snapshot.view !== snapshot.view) {
      const ms = Math.round(view.at - first.at);
      effect.late = { first: { ...first.snapshot, url: snapshot.url }, ms };
    }
  }

  #snapshot(): Snapshot | undefined {
    if (!this.#place) return undefined;
    const body = bodyOf(this.#place.load, this.#bodies);
    const view = this.#views.get(this.#place.load.to);
    return {
      url: this.#place.url,
      ...(body && { page: body.page }),
      ...(view && { view: view.page }),
      ...((view ?? body)?.fromDom && { fromDom: true }),
    };
  }
}

function noEffect(): Effect {
  return { requests: [], events: [], dialogs: [] };
}

/** Whether a gesture on the same element is more of the last step, not a new one. */
function continues(last: GestureStep, { action, repeat }: Gesture): boolean {
  if (action.type !== last.type) return false;
  const loading = last.effect.requests.some(({ kind }) => kind === "document");
  return action.type === "fill" || action.type === "select" || (Boolean(repeat) && loading);
}

/** Each keystroke sends its own event. The step stands for the last. */
function lastOfEach(events: LiveEvent[]): LiveEvent[] {
  const identity = (one: LiveEvent) =>
    one.kind === "event" ? `${one.type} ${one.event}` : one.kind;
  const last = new Map(events.map((event) => [identity(event), event]));
  return events.filter((event) => last.get(identity(event)) === event);
}
