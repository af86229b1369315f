import { type Secret, UNNAMED_SECRET } from "../../analysis/secrets.ts";
import type { SampleFile } from "../../analysis/uploads.ts";
import type { TextQuery } from "../../locators/queries.ts";
import { callsOf, type Plan, type PlannedStep } from "../../plan/index.ts";
import type { RecordId } from "../../plan/record-ids.ts";
import type { Position, ScrollDirection } from "../../recording/format.ts";
import type { Modifier } from "../../recording/modifiers.ts";
import { splitAtSecrets } from "../../recording/secrets/placeholders.ts";

/**
 * A call of a library that repeats the person's gestures. The verbs are the session API's, and
 * `Query` is the library's way to name an element. Text may hold placeholders for secrets and ids.
 */
export type SessionCall<Query> = Navigation | GestureCall<Query> | AssertionCall;

export type Navigation =
  | { verb: "visit"; url: string }
  | { verb: "goBack" | "reload" }
  | { verb: "request"; method: string; url: string; options: RequestData }
  /** Always followed by a click on the emailed link. */
  | { verb: "receiveMail"; prefix: string };

export type GestureCall<Query> = { query: Query } & (
  | { verb: "clickLink" | "clickButton" | "click"; options: ClickData }
  | { verb: "hover" | "check" | "uncheck" | "choose" }
  | { verb: "drag"; to: Query }
  | { verb: "dragAlong"; path: Position[] }
  /** Scrolls the element until `to` is in the page. */
  | { verb: "scroll"; to: Query; direction: ScrollDirection }
  | { verb: "selectText"; start: number; end: number }
  /** Types key by key, at the caret. */
  | { verb: "type"; value: string; clear?: true }
  | { verb: "press"; key: string }
  | { verb: "fillIn"; value: string }
  | { verb: "select"; options: (string | { value: string })[] }
  | { verb: "upload"; files: SampleFile[]; dropped: boolean }
  | { verb: "fillForm"; values: Record<string, string> }
);

/** A `routine` call only confirms a navigation. Replay runs it, but exported tests may omit it. */
export type AssertionCall =
  | { verb: "assertHas"; selector: string; options: HasData }
  | { verb: "assertPath" | "refutePath"; path: string; routine: boolean }
  | { verb: "assertStatus"; status: number; routine: boolean }
  /** `segment` is the id's index in `path.split("/")`. */
  | { verb: "readId"; id: RecordId; segment: number };

export interface ClickData {
  /** For a dialog, or for each of several. The default is to accept it. */
  answer?: false | string | (boolean | string)[];
  button?: "right";
  position?: { x: number; y: number };
  /** For the file chooser that the click opens. */
  files?: SampleFile[];
  double?: true;
  modifiers?: Modifier[];
}

export interface RequestData {
  form?: Record<string, string> | [string, string][];
  json?: unknown;
  body?: string;
  /** The session stays on its page. */
  background?: true;
}

export interface HasData {
  text?: string;
  /** Absent for "at least one". The session has `refuteHas` for zero. */
  count?: number;
  value?: string;
  checked?: boolean;
  wait?: number;
}

/** One scroll, as fractions of the list's width and height. Below 1, so that no row is skipped. */
export const SCROLL_BY: Record<ScrollDirection, { x: number; y: number }> = {
  down: { x: 0, y: 0.8 },
  up: { x: 0, y: -0.8 },
  right: { x: 0.8, y: 0 },
  left: { x: -0.8, y: 0 },
};

export function isAssertion<Query>(call: SessionCall<Query>): call is AssertionCall {
  return /^(assert|refute|readId)/.test(call.verb);
}

export function isRoutine(call: SessionCall<unknown>): boolean {
  return "routine" in call && call.routine;
}

/** A step's calls. The path is checked once and first, as the page's text arrives only after it. */
export function orderedCalls<Query>(
  planned: PlannedStep<SessionCall<Query>>,
): SessionCall<Query>[] {
  const calls = callsOf(planned);
  const paths = calls.filter((call) => "routine" in call && "path" in call);
  const asserted = paths.filter((call) => !isRoutine(call));
  return calls.flatMap((call) => {
    if (call === paths[0]) return asserted.length > 0 ? asserted : call;
    return asserted.some((each) => each === call) ? [] : call;
  });
}

/** A deep copy with `change` applied to each string. `key` is the string's property name. */
export function mapStrings<Data>(
  data: Data,
  change: (text: string, key: string) => string,
  key = "",
): Data {
  if (typeof data === "string") return change(data, key) as Data;
  if (Array.isArray(data)) return data.map((item) => mapStrings(item, change, key)) as Data;
  if (typeof data !== "object" || data === null) return data;
  const entries = Object.entries(data).map(([name, item]) => [
    name,
    mapStrings(item, change, name),
  ]);
  return Object.fromEntries(entries);
}

/** The secrets that a plan's calls use, by placeholder. */
export function secretsUsedBy({ steps, context }: Plan<SessionCall<unknown>>): Map<string, Secret> {
  const calls = steps.flatMap(callsOf).filter(({ verb }) => verb !== "readId");
  const written = JSON.stringify(calls, (key, value) =>
    key === "query" || key === "to" ? undefined : value,
  );
  const used = splitAtSecrets(written).filter((_, index) => index % 2);
  return new Map(used.map((each) => [each, context.analysis.secrets.get(each) ?? UNNAMED_SECRET]));
}

const TAKES_SELECTOR: GestureCall<TextQuery>["verb"][] = [
  "click",
  "hover",
  "drag",
  "dragAlong",
  "scroll",
  "selectText",
  "press",
  "fillForm",
];

export function queryArgument({ verb, query }: GestureCall<TextQuery>) {
  return shortQuery(query, TAKES_SELECTOR.includes(verb) ? "selector" : "text");
}

/** A query as the session's verbs take it. A plain string is a text, or for some verbs a selector. */
export function shortQuery({ selector, text }: TextQuery, plain: "text" | "selector") {
  if (plain === "text") return selector === undefined ? (text as string) : { selector, text };
  return text === undefined ? (selector as string) : { selector, text };
}
