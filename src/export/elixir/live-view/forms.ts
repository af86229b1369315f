import {
  type EventMessage,
  isEvent,
  messagesMatch,
  sameHandler,
} from "../../../analysis/messages/messages.ts";
import { decode, merged, type Values } from "../../../analysis/messages/values.ts";
import { allElements, only, select } from "../../../analysis/pages/select.ts";
import { type AnalyzedStep, fieldName, isEdit } from "../../../analysis/steps.ts";
import type { Element } from "../../../html/tree.ts";
import {
  eventDefaults,
  eventsOf,
  fieldDefaults,
  formAccepts,
} from "../../../libraries/live-view-test.ts";
import { uniqueLocator } from "../../../locators/index.ts";
import { ownSelectors } from "../../../locators/selectors.ts";
import { isSubmitButton } from "../../../page/controls.ts";
import { type CodeContext, type MessageCalls, paramsArgs, valuesToGive } from "../params.ts";
import { type Call, call, type Expr, string } from "../syntax/nodes.ts";
import { sourcesOf, type ViewContext } from "./context.ts";

export function formCalls(
  context: ViewContext,
  message: EventMessage,
  root: Element,
): MessageCalls | undefined {
  const { page, step, test } = context;
  const { type, values, view, field } = message;
  const near =
    step.form && step.page === page && allElements(root).includes(step.form) ? [step.form] : [];
  const sources = sourcesOf(context, type, root);
  const ownField = sources.filter((each) => each.name !== "form" && each.attribs.name === field);
  const source = [...ownField, ...near, ...sources.filter(({ name }) => name === "form")].find(
    (each) => {
      const [first] = eventsOf(each, type, page, { view }) ?? [];
      return first && sameHandler(first, message);
    },
  );
  const found = source && uniqueLocator(source, page, test.analysis, root);
  if (!source || !found) return undefined;

  const isForm = source.name === "form";
  const defaults = isForm
    ? eventDefaults(source, test.features)
    : decode(fieldDefaults(source, test.features));
  const { given, extra } = split(context, message, defaults, isForm ? source : undefined);
  const simulated =
    eventsOf(source, type, page, { values: merged(defaults, given, extra), view }) ?? [];
  if (!messagesMatch(simulated, context.messages)) return undefined;

  test.planContext.reportLocator(step, found, false);
  const params = paramsArgs(given, context);
  const submitter = type === "submit" ? submitterCall(step, source, values, extra) : [];
  const calls = [
    call(isForm ? "form" : "element", string(found.selector), ...params),
    ...submitter,
    call(`render_${type}`, ...extraArgs(extra, message, context)),
  ];
  return { calls, count: simulated.length };
}

/** Splits the values into those that `form/3` accepts (`given`) and those it refuses (`extra`). */
function split(
  { step, test }: ViewContext,
  message: EventMessage,
  defaults: Values,
  form?: Element,
) {
  const typed =
    message.type === "submit"
      ? typedOnPage(step, test.analysis.steps)
      : [message.field, ...test.planContext.unsentEdits.map(fieldName)];
  const given: Values = new Map();
  const extra: Values = new Map();
  for (const [name, value] of valuesToGive({ message, edited: new Set(typed) }, defaults)) {
    (form && formAccepts(form, name, value, test.features) ? given : extra).set(name, value);
  }
  return { given, extra };
}

/** The fields that the person edited since arriving on this page or last submitting. */
function typedOnPage(step: AnalyzedStep, steps: AnalyzedStep[]): (string | undefined)[] {
  const names = [];
  for (let index = step.index - 1; index >= 0; index--) {
    const earlier = steps[index] as AnalyzedStep;
    if (earlier.sent.some((each) => each.leavesPage || isEvent(each, "submit"))) break;
    if (isEdit(earlier) && !earlier.partOfChoice) names.push(fieldName(earlier));
  }
  return names;
}

/** Moves the clicked button's value out of `extra`, if it can be named as the submitter. */
function submitterCall(
  { element }: AnalyzedStep,
  form: Element,
  values: Values,
  extra: Values,
): Call[] {
  const { name, value } = element?.attribs ?? {};
  if (!element || !isSubmitButton(element) || !name || !value || !extra.has(name)) return [];
  const selectors = ownSelectors(element).filter((each) => each.includes("[name="));
  const selector = selectors.find((each) => only(select(form, each)) === element);
  // The library finds the form's buttons by `#id`, which it does not escape.
  if (!selector || values.get(name) !== value || !/^[a-z][\w-]*$/i.test(form.attribs.id ?? "a"))
    return [];
  extra.delete(name);
  return [call("put_submitter", string(selector))];
}

export function extraArgs(
  extra: Values,
  { type, field }: EventMessage,
  context: CodeContext,
): Expr[] {
  const all = new Map(type === "change" && field ? [["_target", field], ...extra] : extra);
  return paramsArgs(all, context);
}
