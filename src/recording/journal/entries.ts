import type { Transcript } from "../../live/transcript.ts";
import type { Dialog, Effect, GestureStep, LiveEvent, Request, Step, Target } from "../format.ts";
import type { Trace } from "../pages/trace.ts";

// While a tab records, its page and the browser report what they see, each on its own and in no
// fixed order. The journal keeps those reports, and `assemble` turns it into steps.

/** One document in the tab. Its response came between `from` and `to`. */
export interface DocumentLoad {
  url: string;
  from: number;
  to: number;
}

/** A document, and the address that it has now. */
export interface PageLocation {
  load: DocumentLoad;
  url: string;
}

type Without<T, Key extends PropertyKey> = T extends unknown ? Omit<T, Key> : never;

export type Action = Without<GestureStep, "before" | "target" | "effect" | "to" | "label">;
export type VisitCause = Extract<Step, { type: "visit" }>["cause"];

/** A live element, as the page described it. */
export interface ElementReport {
  target: Omit<Target, "node" | "viewNode">;
  /** Absent where the server's HTML cannot hold the element: in a frame or a shadow root. */
  trace?: Trace;
}

/** Names one report of a view. `serial` counts those of its document. */
export interface ViewRef {
  key: string;
  serial: number;
}

export interface Gesture extends ElementReport {
  kind: "gesture";
  action: Action;
  /** Where a drag ended, or the label that stood in for a hidden checkbox. */
  other?: ElementReport;
  /** The same for all gestures on one element. */
  element: string;
  /** Its `name` attribute. */
  field?: string;
  /** The key of the fill that began this secret, before the user pressed "Show password". */
  continues?: string;
  charset: string;
  /** Absent in a frame. */
  place?: PageLocation;
  /** The last view that the page had reported, so that its loss can be told. */
  view?: ViewRef;
  /** A key, or a click on plain content: it is a step only if the page reacts to it. */
  tentative?: boolean;
  /** A script entered it while nobody used the page: it is a step only if the person acts later. */
  unattended?: boolean;
  /** The second click of a double click. */
  repeat?: boolean;
}

/** The HTML of a LiveView's container. `late` marks one that answers nothing the page sent. */
export interface View {
  kind: "view";
  load: DocumentLoad;
  /** As in its mark. */
  serial?: number;
  late?: boolean;
  fromDom?: true;
}

export interface Body {
  kind: "body";
  url: string;
  fromDom?: true;
  /** A script asked for it, so it may never have been shown. */
  fetched?: boolean;
}

export interface RequestReport {
  kind: "request";
  request: Request;
  /** When its response or its failure came. */
  end?: number;
  redirectTimes?: number[];
  /** No page started it, so the person did, through the browser's own controls. */
  byPerson?: boolean;
  inFrame?: boolean;
  /** A script asked for it in case the person goes there. */
  prefetch?: boolean;
  /** It was never sent: the browser still had the page to which a script went back. */
  restored?: boolean;
  /** The report of its start was lost, and with it what it sent. */
  partial?: boolean;
}

type Observation =
  | Gesture
  | ({ kind: "shown" } & PageLocation)
  /** `secret` marks the event of a key that was typed into a secret field. */
  | { kind: "live"; event: LiveEvent; secret?: boolean }
  | { kind: "interruption"; cause: NonNullable<Effect["interrupted"]> }
  | { kind: "dialog"; dialog: Dialog }
  /** The secret fields that a page holds when recording starts or resumes. Stored without them. */
  | { kind: "secrets"; fields: [name: string, value: string][] }
  | RequestReport
  /** The tab moved to a URL. `cause` is absent when the page did it. */
  | {
      kind: "commit";
      url: string;
      cause?: VisitCause;
      sameDocument?: boolean;
      redirected?: boolean;
    }
  /** A script put another `body` in the document. */
  | { kind: "swap" }
  /** The page opened a tab, whose number is `opened`. */
  | { kind: "tab"; url: string; opened: number }
  /** A script asked to go back or forward, or to reload. */
  | { kind: "move" }
  /** The page is about to learn that the tab went back or forward within its document. */
  | { kind: "popped" }
  /** The recorder has been stopped and runs again, or the recording has come to an unasked `end`. */
  | { kind: "gap"; end?: "orderly" | "abrupt" }
  | { kind: "close" };

/** A later report with the same `key` replaces the earlier one. `at` is in epoch milliseconds. */
export interface ReportMeta {
  key: string;
  at: number;
  /** As in a step. */
  tab?: number;
}

/** As observed, with its secrets and its HTML. */
export type Report = ReportMeta & (Observation | ((View | Body) & { html: string }));

/** A view that is still to be rendered. */
export type UnrenderedView = ReportMeta & View & ViewRef & { transcript: Transcript };

export type PageReport = Report | UnrenderedView;

/** As kept: masked, and with the key of a stored page in place of HTML. */
export type JournalEntry = ReportMeta & (Observation | ((View | Body) & { page: string }));

export function finalUrl(request: Request): string {
  return request.redirects.at(-1)?.url ?? request.url;
}

export function isSameDocumentUrl(one: string, other: string): boolean {
  return one.split("#")[0] === other.split("#")[0];
}

/** Whether a response is a page of its own, and not a part of one. */
export function isWholePage(html: string): boolean {
  const start = html.slice(0, 5000).replace(/<!--.*?-->/gs, "");
  return /^\s*<(!doctype|html|head|body)[\s>]/i.test(start);
}

/** The clocks of the page and of the browser are rounded, so they may differ by this much. */
export const CLOCK_SLACK_MS = 20;

/** Whether this response made the document, or is the one that a script `fetched`. */
export function isBodyOf(load: DocumentLoad, body: ReportMeta & Body, fetched = false): boolean {
  return (
    (body.fetched ?? false) === fetched &&
    body.at >= load.from - CLOCK_SLACK_MS &&
    body.at <= load.to + CLOCK_SLACK_MS &&
    isSameDocumentUrl(body.url, load.url)
  );
}

/** The best such of `bodies`, which are in order of time. */
export function bodyOf<T extends ReportMeta & Body>(
  load: DocumentLoad,
  bodies: T[],
  fetched = false,
): T | undefined {
  const start = countUpTo(bodies, load.from - CLOCK_SLACK_MS - 1);
  const near = bodies.slice(start, countUpTo(bodies, load.to + CLOCK_SLACK_MS));
  const found = near.filter((body) => isBodyOf(load, body, fetched));
  return found.findLast(({ fromDom }) => !fromDom) ?? found.at(-1);
}

function countUpTo(inOrder: ReportMeta[], time: number): number {
  let [low, high] = [0, inOrder.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((inOrder[middle]?.at ?? 0) <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}
