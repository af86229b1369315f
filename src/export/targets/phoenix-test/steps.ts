import { without } from "es-toolkit";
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
import type { SendContext } from "../../elixir/params.ts";
import {
  type CallCandidate,
  clickCandidates,
  type PhoenixTestContext,
  submitCandidate,
} from "./calls.ts";
import { editCandidate } from "./edits.ts";

interface StepCall {
  step: AnalyzedStep;
  candidate: CallCandidate;
  incidental?: boolean;
}

/** Calls that are not written yet, and the session as they would leave it. */
export interface DraftCalls extends PhoenixTestContext {
  calls: StepCall[];
}

/** A draft whose calls send this many of the recorded messages. */
type Proven = DraftCalls & { count: number };

function withCall(draft: DraftCalls, added: StepCall): DraftCalls {
  return { ...draft, calls: [...draft.calls, added], active: added.candidate.active };
}

const editedField = ({ element }: AnalyzedStep, { root }: TestPage) =>
  element && sameFieldIn(root, element);

/** Adds the calls for edits that have sent nothing so far. An edit that no call can make is left out. */
export function withEdits(draft: DraftCalls, edits: AnalyzedStep[]): DraftCalls {
  for (const step of edits) {
    const field = editedField(step, draft.page);
    const candidate = field && editCandidate(draft, field, step);
    if (candidate) draft = withCall(draft, { step, candidate });
  }
  return draft;
}

/**
 * PhoenixTest's own calls for a step, if they send what the browser sent. The library remembers
 * one form at a time, so a form's unsent edits come just before the call that sends them.
 */
export function callsForStep(draft: DraftCalls, context: SendContext): Proven | undefined {
  const { test, step, message } = context;
  // Clicking a plain link would stop the library's view, but a download must not.
  if (draft.page.live && isGet(message) && message.recorded?.download) return undefined;
  const waiting = test.planContext.unsentEdits.filter(({ form }) => sameForm(form, step.form));
  if (isEdit(step) && (isEvent(message, "change") || isEvent(message, "click")))
    return callsForChange(withEdits(draft, without(waiting, step)), context);
  return (
    callsForAction(withEdits(draft, waiting), context) ??
    callsForAction(withEdits(draft, inPageOrder(waiting, draft.page)), context) ??
    linkCalls(draft, context)
  );
}

function callsForChange(
  draft: DraftCalls,
  context: SendContext,
  mayRetype = true,
): Proven | undefined {
  const { step, message, messages } = context;
  const candidate = step.element && editCandidate(draft, step.element, step);
  if (!candidate) return undefined;
  const done = withCall(draft, { step, candidate });
  if (step.type === "upload") return { ...done, count: 1 };
  const sent = withTrigger(candidate, draft, context);
  if (sent?.length && messagesMatch(sent, messages)) return { ...done, count: sent.length };
  // Typing a field again sends an extra change, which is harmless only if it just validates.
  const [simulated] = candidate.sent;
  const validates = isEvent(message, "change") && EVENT.validates.test(message.event);
  if (!mayRetype || !simulated || !validates) return undefined;
  const retyped = withRetyped(draft, step, differingParams(simulated, message), message);
  return retyped && callsForChange(retyped, context, false);
}

/** Reaches a path with an id by clicking a link to it, such as the row's "Show". */
function linkCalls(draft: DraftCalls, { step, message }: SendContext): Proven | undefined {
  if (!isGet(message) || referencesAt(message.url).length === 0) return undefined;
  const links = select(draft.page.root, "a:not([data-method], [phx-click])");
  const href = pathAndQuery(message.url);
  for (const link of links.filter(({ attribs }) => attribs.href === href).slice(0, 3)) {
    const [candidate] = clickCandidates(draft, link);
    if (candidate?.sent[0]?.kind === "request" && !candidate.locator?.fragile)
      return { ...withCall(draft, { step, candidate }), count: 1 };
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
  draft: DraftCalls,
  context: SendContext,
  mayRetype = true,
): Proven | undefined {
  const { step, messages } = context;
  for (const candidate of actionCandidates(draft, step)) {
    const sent = withTrigger(candidate, draft, context) ?? [];
    const [simulated, recorded] = [sent.at(-1), messages[sent.length - 1]];
    if (!simulated || !recorded || !sameHandler(simulated, recorded)) continue;
    if (!messagesMatch(sent.slice(0, -1), messages)) continue;
    const names = differingParams(simulated, recorded).filter(
      (name) => !isHarmless(name, simulated, recorded, step),
    );
    if (names.length === 0) return { ...withCall(draft, { step, candidate }), count: sent.length };

    const retyped = mayRetype && withRetyped(draft, step, names, recorded);
    const retried = retyped && callsForAction(retyped, context, false);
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

/** Adds the request for `phx-trigger-action`, which the library follows after any event. */
function withTrigger(
  { sent, active }: CallCandidate,
  { page, test: { features } }: DraftCalls,
  { step, messages }: SendContext,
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
 * Adds a `fill_in` for each untouched field that the library would send wrongly. It omits an empty
 * one, and joins the lines of a text area.
 */
function withRetyped(draft: DraftCalls, step: AnalyzedStep, names: string[], recorded: Message) {
  for (const name of names) {
    const field =
      step.form && only(allElements(step.form).filter(({ attribs }) => attribs.name === name));
    const value = valuesIn(recorded).get(name);
    const isUntouched =
      field &&
      fieldKind(field) === "text" &&
      (value === "" || value === decode(fieldDefaults(field)).get(name));
    const candidate =
      isUntouched && typeof value === "string" && editCandidate(draft, field, value);
    if (!candidate) return undefined;
    draft = withCall(draft, { step, candidate, incidental: true });
  }
  return draft;
}
