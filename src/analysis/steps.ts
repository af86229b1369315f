import { attribute, type Document, type Element, rootOf } from "../html/tree.ts";
import { formOf } from "../page/controls.ts";
import { closest } from "../page/lookup.ts";
import type { GestureStep, Recording, Step } from "../recording/format.ts";
import { elementAt } from "../recording/pages/address.ts";
import { memoizeAll } from "./memo.ts";
import { clearsFlash, lateNavigationOf, sentBy } from "./messages/effects.ts";
import { gatherLiveSelects } from "./messages/live-select.ts";
import {
  anyLeavesPage,
  isEvent,
  isFetch,
  isGet,
  type Message,
  request,
  valuesIn,
} from "./messages/messages.ts";
import { pollsIn } from "./messages/polls.ts";
import { isMailbox } from "./pages/content.ts";
import { iterateSteps, pinElements } from "./pages/folding.ts";
import { inputsOfType, select } from "./pages/select.ts";
import { type PageOptions, pageReader, type TestPage } from "./pages/test-page.ts";

/** A recorded step with its pages parsed. */
export type AnalyzedStep = Step & {
  index: number;
  /** The URL where a gesture was made, even if the test cannot reach it. */
  from?: URL;
  /** The page that the step was made on. */
  page?: TestPage;
  /** The target and its form, if the test's view of that page has them. */
  element?: Element;
  form?: Element;
  /** Why the recorded page cannot be trusted. */
  pageFault?: PageFault;
  /** What the browser sent to the server. */
  sent: Message[];
  after?: TestPage;
  /** The page after the server's first reply, if more content arrived later. */
  afterFirstReply?: TestPage;
  /** The step that navigates away from this step's page: this one, or a later one. */
  exit?: AnalyzedStep;
  /** Set if it only prepares a live_select choice that a later step sends. */
  partOfChoice?: boolean;
};

export type AnalyzedGesture = AnalyzedStep & GestureStep;
type PageFault =
  | { kind: "missing-page" | "never-connected" | "page-from-dom" }
  | { kind: "missing-element"; tag: string; address: string };
type Located = Pick<AnalyzedStep, "element" | "form" | "pageFault">;

/** Whether the step changes a field. */
export function isEdit({ type }: Step): boolean {
  return ["fill", "select", "check", "choose", "upload"].includes(type);
}

export function fieldName({ element }: AnalyzedStep): string | undefined {
  return element && attribute(element, "name");
}

/** The field's name from the step's selectors, for a step that has no page. */
export function guessedName({ target }: GestureStep): string | undefined {
  return target.selectors.map((each) => /\[name=["'](.*?)["']\]/.exec(each)?.[1]).find(Boolean);
}

/** Whether two renders of a page show the same form. */
export function sameForm(one?: Element, other?: Element): boolean {
  if (!one || !other) return false;
  if (rootOf(one) === rootOf(other)) return one === other;
  const keys = ["id", "action", "phx-submit", "phx-change"];
  return keys.every((key) => attribute(one, key) === attribute(other, key));
}

/** Whether the step's page is left by submitting the step's form. */
export function isSubmittedLater({ form, exit }: AnalyzedStep): boolean {
  const sent = exit?.sent.find(({ leavesPage }) => leavesPage);
  return valuesIn(sent).size > 0 && sameForm(form, exit?.form);
}

/** Whether the step's first destination is a LiveView. A late navigation implies that it is. */
export function landsLive(step: AnalyzedStep): boolean {
  return !!lateNavigationOf(step) || !!step.after?.live;
}

/** Whether the link has `download`, which saves a file even if the server did not ask for that. */
export function isDownloadLink({ element }: AnalyzedStep): boolean {
  return !!element && !!closest(element, ({ attribs }) => "download" in attribs);
}

/** The origin of the app under test. */
export function originOf({ steps: [first] }: Recording): string {
  if (!first) return "";
  const url = first.type === "visit" ? first.url : first.before.url;
  const landed = first.effect.after?.url ?? url;
  // A redirect to https or to www is still the same app.
  const site = (href: string) => new URL(href).hostname.replace(/^www\./, "");
  return new URL(site(landed) === site(url) ? landed : url).origin;
}

export function analyzeSteps(recording: Recording, options?: PageOptions): AnalyzedStep[] {
  const read = pageReader(recording, options);
  const origin = originOf(recording);
  const isPoll = pollsIn(recording.steps);
  const steps: AnalyzedStep[] = [];
  const fileFields: string[][] = [];
  // A step usually starts on the previous step's last page, so keep that page unfolded.
  const drafts = recording.steps.map((recorded, index) => ({
    recorded,
    index,
    get page() {
      return steps[index - 1]?.after;
    },
  }));
  for (const { index, recorded: step } of iterateSteps("Reading the pages", drafts)) {
    const isVisit = step.type === "visit";
    const shown = isVisit ? steps.at(-1)?.after : read(step.before, step.selector);
    const from = isVisit ? undefined : (shown?.url ?? new URL(step.before.url));
    const isAway = !!from && (from.origin !== origin || isMailbox(from));
    const page = isAway ? undefined : shown;
    const sent = sentBy(step, page?.live ?? false).filter(
      (each) => !(each.kind === "request" && each.recorded && isPoll(each.recorded)),
    );
    const located = isVisit || isAway ? {} : locate(step, page);
    pinElements(located.element, located.form);
    fileFields.push(located.form ? fileFieldsOf(located.form) : []);
    steps.push({
      ...step,
      index,
      from,
      page,
      ...located,
      sent: withoutNoise(step, sent, origin),
      after: read(step.effect.after),
      afterFirstReply: read(step.effect.late?.first),
    });
  }
  gatherLiveSelects(steps);
  returnDebouncedChanges(steps);
  for (const step of steps) dropEmptyFiles(step, fileFields[step.index] as string[]);
  for (const step of steps.toReversed())
    step.exit = anyLeavesPage(step.sent) ? step : steps[step.index + 1]?.exit;
  // Drop read-only fetches made while filling a form, such as a check that a name is free.
  for (const step of steps.filter(isEdit)) {
    const onlyReads = step.sent.every(isScriptRead) && step.after?.root === step.page?.root;
    if (onlyReads && isSubmittedLater(step)) step.sent = [];
  }
  return steps;
}

function locate({ before, target, unproven }: GestureStep, page?: TestPage): Located {
  if (target.frame || unproven === "imported") return {};
  if (!page || (before.view && !page.view)) return { pageFault: { kind: "missing-page" } };
  const [tree, address] = page.view ? [page.view, target.viewNode] : [page.document, target.node];
  const found = tree && address ? foundAt(tree, address) : {};
  if (address && found.element?.name.toLowerCase() !== target.tag.toLowerCase())
    return { pageFault: { kind: "missing-element", tag: target.tag, address } };
  if (page.live && !page.view) return { ...found, pageFault: { kind: "never-connected" } };
  return before.fromDom ? { ...found, pageFault: { kind: "page-from-dom" } } : found;
}

/** The element at an address, and its form. */
export const foundAt = memoizeAll((tree: Document, address: string): Located => {
  const element = elementAt(tree, address);
  return { element, form: element && formOf(element) };
});

const isScriptRead = (message: Message) => isFetch(message) && isGet(message);

/** Leaves out analytics, flash clearing and incidental GET fetches. */
function withoutNoise(step: Step, sent: Message[], origin: string): Message[] {
  const own = sent.filter((each) =>
    each.kind === "event" ? !clearsFlash(each) : !isFetch(each) || each.url.origin === origin,
  );
  const kept = own.filter((each) => !isScriptRead(each));
  if (step.type !== "visit") return kept.length > 0 ? kept : own.slice(-1);
  // Back and forward may be answered from the browser's cache.
  const loaded = kept.some((each) => each.kind !== "event" && !isFetch(each));
  return loaded ? kept : [{ ...request("GET", new URL(step.url)), leavesPage: true }, ...kept];
}

/** Reassigns a debounced change, which is sent during the next step, to the step that typed it. */
function returnDebouncedChanges(steps: AnalyzedStep[]): void {
  const typed = new Map<string | undefined, AnalyzedStep>();
  for (const step of steps) {
    const name = fieldName(step);
    if (isEdit(step) && name) typed.set(name, step);
    step.sent = step.sent.filter((message) => {
      const owner = isEvent(message, "change") && typed.get(message.field);
      if (!owner || owner === step || owner.index < step.index - 1) return true;
      owner.sent = [message, ...owner.sent.filter((each) => !isEvent(each, "change"))];
      return false;
    });
  }
}

const fileFieldsOf = (form: Element) =>
  inputsOfType(form, "file").map(({ attribs }) => attribs.name ?? "");

/** Plug does not pass on a file input that was left empty. */
function dropEmptyFiles({ sent }: AnalyzedStep, fileFields: string[]): void {
  for (const name of fileFields) {
    for (const values of sent.map(valuesIn))
      if (String(values.get(name)) === "") values.delete(name);
  }
}

/** Whether the selector that the person chose does not find the step's element. */
export function missesElement({ selector = "", page, element }: AnalyzedStep): boolean {
  return !!page && !!element && !select(page.root, selector).includes(element);
}
