// While a tab is recorded, the page and the browser each send reports, in no fixed order. The
// journal stores them, and `assemble` turns it into steps. Field names here are storage keys.
import type { Transcript } from "../../live/transcript.ts";
import type {
  Dialog,
  Effect,
  GestureStep,
  LiveEvent,
  MissedGesture,
  Request,
  Step,
  StepOf,
  StepTarget,
} from "../format.ts";
import type { Trace } from "../pages/trace.ts";

/** One document loaded in a tab. Its response arrived between `from` and `to`; `to` is its id. */
export interface DocumentLoad {
  url: string;
  from: number;
  to: number;
}

/** A document and its current URL, which `pushState` may have changed since it loaded. */
export interface PageLocation {
  load: DocumentLoad;
  url: string;
}

type OmitFromEach<T, Key extends PropertyKey> = T extends unknown ? Omit<T, Key> : never;

/** A step's type and value, such as `{ type: "fill", value: "Ada" }`. */
export type ReportedAction = OmitFromEach<
  GestureStep,
  "before" | "target" | "effect" | "to" | "label"
>;
export type VisitCause = Extract<Step, { type: "visit" }>["cause"];

/** An element in the browser's DOM, as the content script described it. */
export interface ElementReport {
  target: Omit<StepTarget, "node" | "viewNode">;
  /** Absent in a frame or a shadow root, which the server's HTML does not contain. */
  trace?: Trace;
}

/** Identifies one `View` report. `serial` increases with each report of the same document. */
export interface ViewRef {
  key: string;
  serial: number;
}

/** Something that the user did to an element. */
export interface Gesture extends ElementReport {
  kind: "gesture";
  action: ReportedAction;
  /** A drag's drop target, or the label that was clicked in place of a hidden checkbox. */
  other?: ElementReport;
  /** An id that all gestures on the same element share. */
  element: string;
  /** The element's `name` attribute. */
  field?: string;
  /** The encoding in which the element's form is submitted. */
  charset: string;
  /** Absent in a frame. */
  place?: PageLocation;
  /** The last view that the page reported. If the journal lacks it, that report was lost. */
  view?: ViewRef;
  /** A key press or a click on plain content. It becomes a step only if the page reacts. */
  tentative?: boolean;
  /** A script entered the value while the user was idle. It becomes a step only if the user goes on. */
  unattended?: boolean;
  /** The second click of a double click. */
  repeat?: boolean;
  /** The `typed` mode to use if it turns out that the page needs this fill's key events. */
  keys?: StepOf<"fill">["typed"];
  missed?: MissedGesture;
  /** The click was on a link with the `download` attribute. */
  download?: { url: string; name: string };
  /** The key of the fill that began this secret, before the user pressed "Show password". */
  continues?: string;
}

/** The HTML of a LiveView's container. */
export interface View {
  kind: "view";
  load: DocumentLoad;
  /** See `ViewRef`. */
  serial?: number;
  /** The server pushed it unasked, rather than in reply to an event. */
  late?: boolean;
  fromDom?: true;
}

/** The body of an HTML response. */
export interface Body {
  kind: "body";
  url: string;
  fromDom?: true;
  /** A script fetched it, so it may never have been shown. */
  fetched?: boolean;
}

/** An HTTP request. The report is sent again as its redirects and its response arrive. */
export interface RequestReport {
  kind: "request";
  request: Request;
  /** When the response or the error arrived. */
  end?: number;
  redirectTimes?: number[];
  /** The user started it, and not a page: from the address bar or a bookmark, for example. */
  byPerson?: boolean;
  inFrame?: boolean;
  /** It was sent ahead of time, in case the user follows a link. */
  prefetch?: boolean;
  /** The response came from the browser's HTTP cache. */
  fromCache?: boolean;
  /** It was never sent: a script went back to a page that the browser had kept. */
  restored?: boolean;
  /** The report of its start was lost, so its body is missing. */
  partial?: boolean;
  /** The page's request went to a service worker instead of the network. */
  intercepted?: boolean;
  /** A service worker sent it, for the page or on its own. */
  byWorker?: boolean;
}

/** The tab moved to a URL. */
interface Commit {
  kind: "commit";
  url: string;
  /** Absent if the page started the navigation. */
  cause?: VisitCause;
  sameDocument?: boolean;
  redirected?: boolean;
}

type Observation =
  | Gesture
  | RequestReport
  | Commit
  /** The tab now shows this document. */
  | ({ kind: "shown" } & PageLocation)
  /** The secret fields in a page when recording starts or resumes. `fields` is never stored. */
  | { kind: "secrets"; fields: [name: string, value: string][] }
  /** The document with this `DocumentLoad.to` is not in UTF-8. */
  | { kind: "encoding"; url: string; loadedAt: number; charset: string }
  /** `secret` marks the event of a key that was typed into a secret field. */
  | { kind: "live"; event: LiveEvent; secret?: boolean }
  | { kind: "interruption"; cause: NonNullable<Effect["interrupted"]> }
  | { kind: "dialog"; dialog: Dialog }
  /** A script replaced the `body` element. */
  | { kind: "swap" }
  /** The page opened a tab, whose number is `opened`. */
  | { kind: "tab"; url: string; opened: number }
  /** A script asked to go back or forward, or to reload. */
  | { kind: "move"; reload?: boolean }
  /** A `popstate` event: the tab went back or forward within its document. */
  | { kind: "popped" }
  /** The background was restarted, or with `end`, recording stopped unexpectedly. */
  | { kind: "gap"; end?: "orderly" | "abrupt" }
  /** The page closed its own tab. */
  | { kind: "close" };

/** What every report has. */
export interface ReportMeta {
  /** A later report with the same key replaces the earlier one. */
  key: string;
  /** In epoch milliseconds. */
  at: number;
  /** The tab's number. Absent for the tab in which recording began. */
  tab?: number;
}

/** A report before it is masked, with its HTML. */
export type Report = ReportMeta & (Observation | ((View | Body) & { html: string }));

/** A view as socket frames, which the background renders to HTML. */
export type UnrenderedView = ReportMeta & View & ViewRef & { transcript: Transcript };

/** What a content script sends. */
export type PageReport = Report | UnrenderedView;

/** A stored report: masked, and with the key of a stored page in place of HTML. */
export type JournalEntry = ReportMeta & (Observation | ((View | Body) & { page: string }));

export type EntryOf<Kind extends JournalEntry["kind"]> = Extract<JournalEntry, { kind: Kind }>;

export function finalUrl(request: Request): string {
  return request.redirects.at(-1)?.url ?? request.url;
}

export function isSameDocumentUrl(one: string, other: string): boolean {
  return one.split("#")[0] === other.split("#")[0];
}

/** Whether HTML is a whole page rather than a fragment. */
export function isWholePage(html: string): boolean {
  const start = html.slice(0, 5000).replace(/<!--.*?-->/gs, "");
  return /^\s*<(!doctype|html|head|body)[\s>]/i.test(start);
}

/** The page's clock and the browser's are rounded, so they may differ by this much. */
export const CLOCK_SLACK_MS = 20;

/** Whether `body` is the response for this load. `fetched` asks for a script's request instead. */
export function isBodyOf(load: DocumentLoad, body: ReportMeta & Body, fetched = false): boolean {
  return (
    (body.fetched ?? false) === fetched &&
    body.at >= load.from - CLOCK_SLACK_MS &&
    body.at <= load.to + CLOCK_SLACK_MS &&
    isSameDocumentUrl(body.url, load.url)
  );
}

/** Finds the response for a load among `bodies`, sorted by time. Prefers the server's to the DOM. */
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

/** Binary search for the number of reports at or before `time`. */
function countUpTo(sorted: ReportMeta[], time: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle]?.at ?? 0) <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}
