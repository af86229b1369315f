// Warnings that apply to every target. Their messages are in diagnostics.ts.

import { PATH } from "../analysis/conventions.ts";
import { memoize } from "../analysis/memo.ts";
import { downloadOf, lastLoadOf, wasNavigatedByServer } from "../analysis/messages/effects.ts";
import { isGet, valuesIn } from "../analysis/messages/messages.ts";
import { decode, differences } from "../analysis/messages/values.ts";
import { lettersAndDigits } from "../analysis/outcomes/stable-text.ts";
import { isMailbox, showsText, type TextRun, textRunsIn } from "../analysis/pages/content.ts";
import { pageWithEdits } from "../analysis/pages/edits.ts";
import { allElements, only, select } from "../analysis/pages/select.ts";
import type { TestPage } from "../analysis/pages/test-page.ts";
import { wholePage } from "../analysis/pages/whole-page.ts";
import { type AnalyzedStep, fieldName, isEdit, missesElement } from "../analysis/steps.ts";
import { submission } from "../analysis/submissions.ts";
import { type Document, type Element, elementsIn } from "../html/tree.ts";
import { controlsOf, fieldKind } from "../page/controls.ts";
import { textPairs } from "../page/encode.ts";
import { formEntries } from "../page/entries.ts";
import { closest } from "../page/lookup.ts";
import { isOlder } from "../project/libraries.ts";
import type { Request } from "../recording/format.ts";
import { finalUrl } from "../recording/journal/entries.ts";
import { isMasked } from "../recording/secrets/placeholders.ts";
import { looksRandom } from "../selector/parts/stability.ts";
import type { Capabilities } from "./capabilities.ts";
import type { PlanContext } from "./context.ts";
import type { Diagnostic } from "./diagnostics.ts";

/** Warnings that apply even to a step without code. */
export function* recordingWarnings(step: AnalyzedStep, can: Capabilities): Generator<Diagnostic> {
  if (step.type === "click" && step.closedRoot) yield { kind: "closed-root" };
  if (step.effect.interrupted) yield { kind: `interrupted-${step.effect.interrupted}` };
  // A browser test needs no recorded page: it uses the selector from the live page.
  if (step.pageFault && !can.scripts) yield step.pageFault;
}

/** Warnings for a step that has code. `sentValue` is what the browser sent for a filled field. */
export function* stepWarnings(
  step: AnalyzedStep,
  { analysis, can, edits }: PlanContext,
  sentValue?: string,
): Generator<Diagnostic> {
  const { from, page, after, effect, selector } = step;
  const { origin, steps } = analysis;
  if (step.unproven) yield { kind: "unproven", cause: step.unproven };
  if (selector && missesElement(step)) yield { kind: "selector-misses", selector };
  if (from && from.origin !== origin)
    yield { kind: "from-other-site", host: from.host || from.protocol };
  if (step.type !== "visit" && step.target.frame && !can.frames && !isMailbox(from))
    yield { kind: "frame-request" };
  if (effect.newTab && !effect.opened && step.sent.length > 0 && !downloadOf(step))
    yield { kind: "tab-not-recorded" };
  if (!can.tabs && returnsToChangedTab(step, steps)) yield { kind: "tab-reloaded" };
  if (isCopiedCode(step, steps)) yield { kind: "copied-code" };
  if (step.type === "upload") yield { kind: "sample-file" };

  if (can.scripts) {
    if (step.type !== "visit" && step.missed)
      yield { kind: "gesture-missed", gesture: step.missed };
    for (const name of unenteredFields(step, edits, steps))
      yield { kind: "value-not-entered", name };
  } else {
    if (isReloadByScript(step)) yield { kind: "script-reload" };
    if (step.index === 0 && isDrawnByScript(steps)) yield { kind: "drawn-by-script" };
    if (step.type === "fill" && sentValue !== undefined && sentValue !== step.value)
      yield { kind: isAdjusted(step.value, sentValue) ? "value-adjusted" : "value-differs" };
  }
  if (can.network) return;

  if (step.type === "visit" && step.cause === "history") yield { kind: "no-history" };
  if ((step.type === "visit" || !page?.live) && wasNavigatedByServer(step))
    yield { kind: "redirect-on-connect" };
  const isStrict = !isOlder(analysis.existing.facts?.libraries.phoenix_live_view, "1.1.0");
  const id = isStrict && after?.live && duplicateId(after.root);
  if (id && !(page?.live && duplicateId(page.root))) yield { kind: "duplicate-id", id };
}

/** Warns of a disabled or hidden element in the inspector. "hidden" matters only in a browser. */
export function stateWarnings(
  state: "disabled" | "hidden" | undefined,
  can: Capabilities,
): Diagnostic[] {
  return state === "disabled" || (state && can.scripts) ? [{ kind: "not-actionable", state }] : [];
}

/** Whether the step returns to a tab with state, which a one-tab test loses when it reloads. */
function returnsToChangedTab(step: AnalyzedStep, steps: AnalyzedStep[]): boolean {
  if (step.type !== "visit" || step.cause !== "tab") return false;
  for (const earlier of steps.slice(0, step.index).reverse()) {
    const { tab, effect } = earlier;
    if ((effect.opened ?? tab) !== step.tab) continue;
    const load = lastLoadOf(earlier);
    if (load) return load.method !== "GET" && load.redirects.length === 0;
    if (isEdit(earlier) || effect.events.some(({ kind }) => kind === "event")) return true;
  }
  return false;
}

/** How many steps back a code may have been read from a page. */
const COPY_DISTANCE = 10;

function isCopiedCode(step: AnalyzedStep, steps: AnalyzedStep[]): boolean {
  if (step.type !== "fill" || !step.page || isMasked(step.value)) return false;
  const { value } = step;
  const isCode = /^\d{6,}$/.test(value) || (/^[\w-]{6,}$/.test(value) && looksRandom(value));
  if (!isCode) return false;
  const recent = steps.slice(Math.max(0, step.index - COPY_DISTANCE), step.index + 1);
  const wasShown =
    showsText(step.page.root, value) || recent.some(({ page }) => page && showsCode(page, value));
  if (!wasShown) return false;
  return steps.find((each) => each.type === "fill" && each.value.includes(value)) === step;
}

/** As a whole word outside a table, where it would be a price or an SKU, or in a read-only field. */
function showsCode({ root }: TestPage, code: string): boolean {
  const isCode = ({ element, text }: TextRun) =>
    text.includes(code) && text.split(/[^\w-]+/).includes(code) && !closest(element, "tr");
  const fields = select(root, "input[readonly]");
  return textRunsIn(root).some(isCode) || fields.some(({ attribs }) => attribs.value === code);
}

function isReloadByScript({ type, sent, page, element, form }: AnalyzedStep): boolean {
  const message = only(sent);
  if (type === "visit" || form || element?.attribs.href !== undefined || page?.live) return false;
  return (
    isGet(message) && message.recorded?.kind === "document" && message.url.href === page?.url.href
  );
}

function isDrawnByScript([, ...rest]: AnalyzedStep[]): boolean {
  const isUnseen = ({ element, sent, pageFault, unproven }: AnalyzedStep) =>
    !element && !pageFault && !unproven && sent.length === 0;
  return rest.length > 0 && rest.every(isUnseen);
}

/** Whether a script may have trimmed, completed or reordered it. If not, suspect an edited file. */
function isAdjusted(typed: string, sent: string): boolean {
  if (isMasked(sent) || isMasked(typed)) return true;
  const [one, other] = [lettersAndDigits(typed), lettersAndDigits(sent)];
  const sorted = (text: string) => [...text].sort().join("");
  return one.includes(other) || other.includes(one) || sorted(one) === sorted(other);
}

/** The visible fields of a submitted form whose values came from neither the server nor a step. */
function unenteredFields(
  step: AnalyzedStep,
  edits: AnalyzedStep[],
  steps: AnalyzedStep[],
): string[] {
  const sent = valuesIn(submission(step));
  const form =
    sent.size > 0 && step.page && step.form && wholePage(step.page).counterpart(step.form);
  if (!form || !step.page) return [];
  const expected = decode(textPairs(formEntries(pageWithEdits(edits, wholePage(step.page)), form)));
  const edited = new Set(edits.map(fieldName));
  const typed = edits.flatMap((edit) => (edit.type === "fill" && edit.value) || []);
  const names = controlsOf(form).flatMap((field) => {
    const { name = "", readonly } = field.attribs;
    const [value, kind] = [sent.get(name), fieldKind(field)];
    const isDerived =
      typeof value === "string" && typed.some((text) => value && isAdjusted(text, value));
    return kind && kind !== "file" && readonly === undefined && !edited.has(name) && !isDerived
      ? name
      : [];
  });
  const unentered = differences(expected, sent).filter((name) => names.includes(name));
  // A widget fills its field in answer to gestures that the test repeats.
  const isWidgetGesture = (each: AnalyzedStep) =>
    each.exit === step.exit &&
    each.index < step.index &&
    each.sent.length === 0 &&
    !(isEdit(each) && each.element);
  return unentered.length > 0 && !steps.some(isWidgetGesture) ? unentered : [];
}

const duplicateId = memoize((root: Element): string | undefined => {
  const seen = new Set<string>();
  const ids = allElements(root).flatMap(({ attribs }) => attribs.id ?? []);
  return ids.find((id) => seen.has(id) || !seen.add(id));
});

/** Warnings for the responses that the test will get, including a redirect by the server. */
export function requestWarnings(
  step: AnalyzedStep,
  context: PlanContext,
  isExpected: (request: Request) => boolean | undefined,
): Diagnostic[] {
  const sent = step.sent.map((each) => (each.kind === "request" ? each.recorded : undefined));
  return [...new Set([...sent, lastLoadOf(step)])].flatMap(
    (request) => (request && !isExpected(request) && requestWarning(request, step, context)) || [],
  );
}

function requestWarning(
  request: Request,
  step: AnalyzedStep,
  { analysis, can }: PlanContext,
): Diagnostic | undefined {
  const { status, error, kind } = request;
  const path = new URL(finalUrl(request)).pathname;
  const inProcess = !can.network && inProcessWarning(request, path, analysis.origin);
  if (inProcess) return inProcess;
  // A test with a database of its own runs in the test environment.
  if (can.database && kind === "document" && PATH.developmentOnly.test(path))
    return { kind: "development-route", path };
  if (request.bodyUnknown && !can.scripts) return { kind: "body-unknown" };
  if (request.download) return undefined;
  if (request.serviceWorker) return can.scripts ? undefined : { kind: "service-worker" };
  // Chromium gives up after twenty redirects, and says only that the request was aborted.
  const loops = /REDIRECT/.test(error ?? "") || request.redirects.length >= 19;
  if (error) return loops ? { kind: "redirect-loop" } : { kind: "request-failed", error };
  if (kind === "document" && status === undefined) return { kind: "no-response" };
  if (
    status &&
    status >= 400 &&
    (status >= 500 || !(can.network || isOrdinaryRefusal(request, step)))
  )
    return { kind: "error-status", status };
  return kind === "document" && !can.network ? charsetWarning(request, step) : undefined;
}

/** Warnings for a test that calls the endpoint directly. */
function inProcessWarning(request: Request, path: string, origin: string): Diagnostic | undefined {
  const { redirects, method, body, kind } = request;
  const away = redirects.map(({ url }) => new URL(url)).find((url) => url.origin !== origin);
  if (away) return { kind: "redirect-to-other-site", host: away.host };
  if (method !== "GET" && (redirects[0]?.status ?? 0) > 306)
    return { kind: "redirect-keeps-method" };
  if (kind === "document" && PATH.staticFile.test(path)) return { kind: "static-file", path };
  return body && !/^\s*[{[]/.test(body) ? { kind: "body-left-out" } : undefined;
}

/** Whether a 4xx is rendered without raising, like a form with errors or an access refusal. */
function isOrdinaryRefusal({ kind, status = 0 }: Request, { after }: AnalyzedStep): boolean {
  if (status === 400) return !!after && select(after.root, "form").length > 0;
  return kind === "document" && [401, 403, 409, 422, 429].includes(status);
}

function charsetWarning(
  { contentType }: Request,
  { effect, after }: AnalyzedStep,
): Diagnostic | undefined {
  const declared = charsetIn(contentType) ?? (after?.document && metaCharset(after.document));
  const charset =
    declared?.toLowerCase() === effect.after?.charset?.toLowerCase()
      ? declared
      : (effect.after?.charset ?? declared);
  if (!charset || /^utf-?8$/i.test(charset)) return undefined;
  if (/^utf-16/i.test(charset)) return { kind: "not-utf-8", charset };
  if (!/\P{ASCII}/u.test(after?.html ?? "")) return undefined;
  return { kind: declared ? "not-utf-8" : "no-charset", charset };
}

const charsetIn = (contentType = "") => /charset="?([\w-]+)/i.exec(contentType)?.[1];

const metaCharset = memoize((document: Document) =>
  elementsIn(document, ({ name }) => name === "meta")
    .map(
      ({ attribs }) => attribs.charset ?? ("http-equiv" in attribs && charsetIn(attribs.content)),
    )
    .find((charset): charset is string => !!charset),
);
