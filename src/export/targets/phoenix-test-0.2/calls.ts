import { anyLeavesPage, isEvent, messagesMatch } from "../../../analysis/messages/messages.ts";
import { merged, type Values, withoutInternals } from "../../../analysis/messages/values.ts";
import { only } from "../../../analysis/pages/select.ts";
import type { TestPage } from "../../../analysis/pages/test-page.ts";
import { ancestors, type Element } from "../../../html/tree.ts";
import { flokiCounterpart, flokiPage, flokiWords } from "../../../libraries/floki/tree.ts";
import {
  eventsOf,
  findInView,
  formDefaults,
  formValues,
} from "../../../libraries/live-view-test.ts";
import {
  buttonValues,
  clashes,
  find,
  formOfButton,
  lookAlikes,
  prefilledValues,
  validates,
} from "../../../libraries/phoenix-test-0.2.ts";
import { findLocator, selectorOf, uniqueLocator } from "../../../locators/index.ts";
import type { CandidateLocator } from "../../../locators/locator.ts";
import { isSubmitButton } from "../../../page/controls.ts";
import { sends } from "../../elixir/http/requests.ts";
import type { ViewContext } from "../../elixir/live-view/context.ts";
import { type MessageCalls, paramsExpr, valuesToGive } from "../../elixir/params.ts";
import { asKeywords, type Call, call, type Expr, string } from "../../elixir/syntax/nodes.ts";

interface FormContext extends ViewContext {
  /** The names of the fields that the person has edited since the form was last submitted. */
  edited: Set<string | undefined>;
  /** What `fill_form` has left in the session for this form. */
  filled?: Values;
}

/** The library's own calls, and what they leave in the session. */
type OwnCalls = MessageCalls & { filled?: Values };

/** An element of the test's page, and its `twin`: the same element in Floki's tree, `parsed`. */
interface InBothTrees {
  element: Element;
  twin: Element;
  parsed: TestPage;
}

function inBothTrees(element: Element | undefined, page: TestPage): InBothTrees | undefined {
  const parsed = element && flokiPage(page);
  const twin = parsed && flokiCounterpart(element, parsed);
  return twin && { element, twin, parsed };
}

export function ownCalls(context: FormContext): OwnCalls | undefined {
  const { step, page, message } = context;
  const { element } = step;
  const clicked = step.type === "click" && element ? [element, ...ancestors(element)] : [];
  const source = clicked.find(
    ({ name, attribs }) => /^(a|button)$/.test(name) || (page.live && attribs["phx-click"]),
  );
  const direct = inBothTrees(source, page);
  const form = inBothTrees(step.form, page);
  if (form && isEvent(message, "change") && step.type !== "upload") return change(form, context);
  return (direct && click(direct, context)) ?? (form && submit(form, context));
}

/** The best locator that matches only the element, in both the library and LiveViewTest. */
function locate({ element, twin, parsed }: InBothTrees, { page, test }: FormContext) {
  const [own, within] = page.live ? [element, page] : [twin, parsed];
  return findLocator(own, flokiWords(twin, test.analysis), within, test.analysis, (locator) => {
    const selector = selectorOf(locator, element.name);
    const inView = !page.live || findInView(page.root, selector, locator.text) === element;
    return inView && find(parsed, selector, locator.text) === twin;
  });
}

function clickCall(
  { name }: Element,
  locator: CandidateLocator,
  { test, step }: FormContext,
): Call {
  test.planContext.reportLocator(step, locator);
  const selector = selectorOf(locator, name);
  const isDefault = selector === "a" || selector === "button";
  const args = [...(isDefault ? [] : [selector]), locator.text].map(string);
  return call(/^(button|input)$/.test(name) ? "click_button" : "click_link", ...args);
}

/** A link, or an element that has `data-method` or `phx-click`. */
function click(target: InBothTrees, context: FormContext): OwnCalls | undefined {
  const { page, message, messages } = context;
  const { name, attribs } = target.element;
  const method = attribs["data-method"];
  let count = 1;
  if (page.live) {
    const sent = !method && eventsOf(target.element, "click", page);
    if (!sent || !messagesMatch(sent, messages)) return undefined;
    count = sent.length;
  } else {
    const href = method ? attribs["data-csrf"] && attribs["data-to"] : name === "a" && attribs.href;
    if (message.kind !== "request" || !href || !sends({ message, page }, method ?? "get", href))
      return undefined;
  }
  const locator = locate(target, context);
  // A request to the address is sturdier than a position.
  if (!locator || (locator.fragile && message.kind === "request")) return undefined;
  return { calls: [clickCall(target.element, locator, context)], count };
}

/** The values to pass so that, with the defaults and the button's, they match the recording. */
function toGive(context: FormContext, defaults: Values, button: Values = new Map()): Values {
  return valuesToGive(context, merged(withoutInternals(defaults), button));
}

function formArgs(form: InBothTrees, given: Values, context: FormContext): Expr[] | undefined {
  const { page, test, step } = context;
  const found = page.live
    ? uniqueLocator(form.element, page, test.analysis)
    : uniqueLocator(form.twin, form.parsed, test.analysis);
  if (!found || find(form.parsed, found.selector) !== form.twin) return undefined;
  test.planContext.reportLocator(step, found, false);
  const keys = clashes(form.twin, given) ? "strings" : undefined;
  return [string(found.selector), ...asKeywords(paramsExpr(given, context, keys))];
}

/** How many of the recorded messages a LiveView's form sends, with these values on top of its own. */
function liveCount(
  form: InBothTrees,
  type: string,
  data: Values,
  button: Values,
  context: FormContext,
) {
  const { page, messages } = context;
  const values = formValues(form.element, withoutInternals(data));
  const sent = values && eventsOf(form.element, type, page, { values: merged(values, button) });
  return sent && messagesMatch(sent, messages) ? sent.length : 0;
}

function change(form: InBothTrees, context: FormContext): OwnCalls | undefined {
  const defaults = prefilledValues(form.twin);
  // The library ignores the reply to a change, so it cannot follow a navigation from one.
  if (!defaults || anyLeavesPage(context.messages)) return undefined;
  const given = toGive(context, merged(formDefaults(form.element), defaults));
  const filled = merged(defaults, given);
  const count = liveCount(form, "change", filled, new Map(), context);
  const args = count > 0 && formArgs(form, given, context);
  return args ? { calls: [call("fill_form", ...args)], count, filled } : undefined;
}

function submit(form: InBothTrees, context: FormContext): OwnCalls | undefined {
  const { page, step, message, filled } = context;
  const defaults = prefilledValues(form.twin);
  const { action, method = "get", "phx-change": changes } = form.element.attribs;
  if (!defaults || page.live !== (message.kind === "event")) return undefined;
  const base = page.live ? merged(formDefaults(form.element), defaults) : defaults;
  const countFor = (given: Values, button: Values): number => {
    if (message.kind !== "request")
      return liveCount(form, "submit", merged(defaults, given), button, context);
    const verb = String(defaults.get("_method") ?? method);
    const values = withoutInternals(merged(button, defaults, given));
    return Number(
      validates(form.twin, given.keys()) && sends({ message, page }, verb, action, values),
    );
  };

  const isButton = step.type === "click" && step.element && isSubmitButton(step.element);
  const button = isButton && !step.element?.attribs["phx-click"] && inBothTrees(step.element, page);
  const isOwn = button && formOfButton(button.twin, form.parsed) === form.twin;
  const refound = !page.live || only(lookAlikes(form.twin, form.parsed)) === form.twin;
  const locator = isOwn && refound && locate(button, context);
  if (button && locator) {
    const value = buttonValues(button.twin, page.live ? undefined : defaults);
    // Filling the form once more would send a change that the browser did not.
    const given = page.live && changes ? new Map() : toGive(context, base, value);
    const count = countFor(given.size > 0 ? given : (filled ?? given), value);
    const fills = given.size > 0 && count > 0 && validates(form.twin, given.keys());
    const args = fills && formArgs(form, given, context);
    if (count > 0 && (args || given.size === 0)) {
      const clicks = clickCall(button.element, locator, context);
      return { calls: [...(args ? [call("fill_form", ...args)] : []), clicks], count };
    }
  }
  const given = toGive(context, base);
  const count = countFor(given, new Map());
  const args = count > 0 && formArgs(form, given, context);
  return args ? { calls: [call("submit_form", ...args)], count } : undefined;
}
