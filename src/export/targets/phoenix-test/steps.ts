import { passwordFields } from "../../../analysis/accounts.ts";
import { EVENT } from "../../../analysis/conventions.ts";
import {
  differingParams,
  isEvent,
  isGet,
  type Message,
  messagesMatch,
  sameHandler,
  valuesIn,
} from "../../../analysis/messages/messages.ts";
import { decode } from "../../../analysis/messages/values.ts";
import { sameFieldIn } from "../../../analysis/pages/edits.ts";
import { allElements, only, select } from "../../../analysis/pages/select.ts";
import { pathAndQuery, type TestPage } from "../../../analysis/pages/test-page.ts";
import { referencesAt } from "../../../analysis/records/references.ts";
import { type AnalyzedStep, isEdit, sameForm } from "../../../analysis/steps.ts";
import { wasRejected } from "../../../analysis/submissions.ts";
import type { Element } from "../../../html/tree.ts";
import { fieldDefaults, triggeredForm } from "../../../libraries/live-view-test.ts";
import { triggeredSubmit } from "../../../libraries/phoenix-test/forms.ts";
import { defaultButton, fieldKind, isSubmitButton } from "../../../page/controls.ts";
import {
  type CallCandidate,
  clickCandidates,
  type PhoenixTestContext,
  submitCandidate,
} from "./calls.ts";
import { editCandidate } from "./edits.ts";

export interface StepCall {
  step: AnalyzedStep;
  candidate: CallCandidate;
  incidental?: boolean;
}

/** The library's own calls, in order, and how many of the recorded messages they send. */
interface StepCalls {
  calls: StepCall[];
  count: number;
}

/** The session as these calls leave it. */
function after(calls: StepCall[], context: PhoenixTestContext): PhoenixTestContext {
  return { ...context, active: calls.at(-1)?.candidate.active ?? context.active };
}

const editedField = ({ element }: AnalyzedStep, { root }: TestPage) =>
  element && sameFieldIn(root, element);

/** The calls for edits that have sent nothing so far. An edit that no call can make is left out. */
export function callsForEdits(context: PhoenixTestContext, edits: AnalyzedStep[]): StepCall[] {
  const calls: StepCall[] = [];
  for (const step of edits) {
    const field = editedField(step, context.page);
    const candidate = field && editCandidate(after(calls, context), field, step);
    if (candidate) calls.push({ step, candidate });
  }
  return calls;
}

/**
 * PhoenixTest's own calls for a step, if they send what the browser sent. The library remembers
 * one form at a time, so a form's unsent edits come just before the call that sends them.
 */
export function callsForStep(
  context: PhoenixTestContext,
  step: AnalyzedStep,
  messages: Message[],
): StepCalls | undefined {
  const waiting = context.test.planner.unsentEdits.filter(({ form }) => sameForm(form, step.form));
  const [first] = messages;
  // A click on a plain link ends the library's view, which a download leaves running.
  if (context.page.live && isGet(first) && first.recorded?.download) return undefined;
  if (!isEdit(step) || !(isEvent(first, "change") || isEvent(first, "click"))) {
    const withEdits = (edits: AnalyzedStep[]) =>
      callsForAction(context, step, messages, callsForEdits(context, edits));
    return withEdits(waiting) ?? withEdits(inPageOrder(waiting, context.page));
  }
  const others = waiting.filter((each) => each !== step);
  return callsForChange(context, step, messages, callsForEdits(context, others));
}

function callsForChange(
  context: PhoenixTestContext,
  step: AnalyzedStep,
  messages: Message[],
  edits: StepCall[],
  mayRetype = true,
): StepCalls | undefined {
  const now = after(edits, context);
  const candidate = step.element && editCandidate(now, step.element, step);
  if (!candidate) return undefined;
  const calls = [...edits, { step, candidate }];
  if (step.type === "upload") return { calls, count: 1 };
  const sent = withTrigger(candidate, step, messages, context);
  if (sent?.length && messagesMatch(sent, messages)) return { calls, count: sent.length };
  // Typing a field again sends an extra change, which is harmless only if it just validates.
  const [[simulated], [recorded]] = [candidate.sent, messages];
  if (!mayRetype || !simulated || !isEvent(recorded, "change")) return undefined;
  const names = EVENT.validates.test(recorded.event) && differingParams(simulated, recorded);
  const retyped = names && retypedFields(now, step, names, recorded);
  return retyped
    ? callsForChange(context, step, messages, [...edits, ...retyped], false)
    : undefined;
}

/** A path with an id is better reached by a link to it, such as the row's "Show". */
export function linkCalls(
  context: PhoenixTestContext,
  step: AnalyzedStep,
  message: Message,
): StepCalls | undefined {
  if (!isGet(message) || referencesAt(message.url).length === 0) return undefined;
  if (context.page.live && message.recorded?.download) return undefined;
  const links = select(context.page.root, "a:not([data-method], [phx-click])");
  const href = pathAndQuery(message.url);
  for (const link of links.filter(({ attribs }) => attribs.href === href).slice(0, 3)) {
    const [candidate] = clickCandidates(context, link);
    if (candidate?.sent[0]?.kind === "request" && !candidate.locator?.fragile)
      return { calls: [{ step, candidate }], count: 1 };
  }
  return undefined;
}

/** A browser sends a list's values in the page's order, and the library in the order of the calls. */
function inPageOrder(edits: AnalyzedStep[], page: TestPage): AnalyzedStep[] {
  const position = (edit: AnalyzedStep) =>
    allElements(page.root).indexOf(editedField(edit, page) as Element);
  return edits.toSorted((one, other) => position(one) - position(other));
}

function callsForAction(
  context: PhoenixTestContext,
  step: AnalyzedStep,
  messages: Message[],
  edits: StepCall[],
  mayRetype = true,
): StepCalls | undefined {
  const now = after(edits, context);
  for (const candidate of actionCandidates(now, step)) {
    const sent = withTrigger(candidate, step, messages, context) ?? [];
    const [simulated, recorded] = [sent.at(-1), messages[sent.length - 1]];
    if (!simulated || !recorded || !sameHandler(simulated, recorded)) continue;
    if (!messagesMatch(sent.slice(0, -1), messages)) continue;
    const names = differingParams(simulated, recorded).filter(
      (name) => !isHarmless(name, simulated, recorded, step),
    );
    if (names.length === 0) return { calls: [...edits, { step, candidate }], count: sent.length };

    const retyped = mayRetype && retypedFields(now, step, names, recorded);
    const retried =
      retyped && callsForAction(context, step, messages, [...edits, ...retyped], false);
    if (retried) return retried;
  }
  return undefined;
}

function* actionCandidates(
  context: PhoenixTestContext,
  { type, element, form }: AnalyzedStep,
): Generator<CallCandidate> {
  if (type === "click" && element) yield* clickCandidates(context, element);
  if (!form || (type === "click" && element && !isSubmitButton(element))) return;
  const submit = submitCandidate(context, form);
  if (submit) yield submit;
  const button = type === "submit" && defaultButton(form);
  if (button) yield* clickCandidates(context, button);
}

/** The library follows `phx-trigger-action` on its own, whatever the event was. */
function withTrigger(
  { sent, active }: CallCandidate,
  step: AnalyzedStep,
  messages: Message[],
  { page, test: { features } }: PhoenixTestContext,
) {
  const form = sent.length > 0 && triggeredForm(messages.slice(sent.length - 1), page, step.form);
  if (!form) return sent;
  const request = triggeredSubmit(form, { page, root: page.root, features, active });
  return request && [...sent, ...request];
}

/**
 * PhoenixTest omits an empty field that was not touched. That is harmless only in an accepted POST
 * with no password: a refusal or a login would notice the missing key.
 */
function isHarmless(
  name: string,
  simulated: Message,
  recorded: Message,
  step: AnalyzedStep,
): boolean {
  if (simulated.kind !== "request" || recorded.kind !== "request" || !step.form) return false;
  if (simulated.values.has(name) || recorded.values.get(name) !== "") return false;
  const parent = /^(.+\[)[^[]+\]$/.exec(name)?.[1];
  const hasSibling =
    !!parent && [...simulated.values.keys()].some((each) => each.startsWith(parent));
  const accepted = !!recorded.recorded?.redirects.length && !wasRejected(step);
  return hasSibling && accepted && !isGet(recorded) && passwordFields(step.form).length === 0;
}

/**
 * A `fill_in` for each untouched field that the library would send wrongly. It omits an empty one,
 * and joins the lines of a text area.
 */
function retypedFields(
  context: PhoenixTestContext,
  step: AnalyzedStep,
  names: string[],
  recorded: Message,
) {
  const calls: StepCall[] = [];
  for (const name of names) {
    const field =
      step.form && only(allElements(step.form).filter(({ attribs }) => attribs.name === name));
    const value = valuesIn(recorded).get(name);
    const isUntouched =
      field &&
      fieldKind(field) === "text" &&
      (value === "" || value === decode(fieldDefaults(field)).get(name));
    const candidate =
      isUntouched &&
      typeof value === "string" &&
      editCandidate(after(calls, context), field, value);
    if (!candidate) return undefined;
    calls.push({ step, candidate, incidental: true });
  }
  return calls;
}
