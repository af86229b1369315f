import { ancestors, type Element } from "../../../html/tree.ts";
import { isSubmitButton } from "../../../page/controls.ts";
import { paramsExpr } from "../../elixir/params.ts";
import { asKeywords, type Call, call, type Expr, string } from "../../elixir/syntax.ts";
import { agree, anyLeaves, isEvent, type Message } from "../../evidence/messages.ts";
import type { TestPage } from "../../evidence/pages.ts";
import { differences, merged, type Values, withoutPlumbing } from "../../evidence/values.ts";
import { counterpart, flokiPage } from "../../floki/tree.ts";
import { flokiWords } from "../../http/links.ts";
import { sends } from "../../http/occasion.ts";
import { joined, type Locator, ladder, uniquely } from "../../ladder/index.ts";
import { only } from "../../select.ts";
import { eventsOf, findElement, formDefaults, formValues } from "../live-view-test/model.ts";
import type { ViewOccasion } from "../live-view-test/occasion.ts";
import {
  buttonValues,
  clashes,
  find,
  formOfButton,
  lookAlikes,
  prefilledValues,
  validates,
} from "./model.ts";

export interface Context extends ViewOccasion {
  /** The names of the fields that the person has edited since the form was last submitted. */
  edited: Set<string | undefined>;
  /** What `fill_form` has left in the session for this form. */
  filled?: Values;
}

/** Calls in the library's own words, and how many of the recorded messages they send. */
export interface Plan {
  calls: Call[];
  count: number;
  filled?: Values;
}

/** An element in the test's page, and in Floki's tree of it. */
interface Seen {
  element: Element;
  twin: Element;
  parsed: TestPage;
}

function seen(element: Element | undefined, page: TestPage): Seen | undefined {
  const parsed = element && flokiPage(page);
  const twin = parsed && counterpart(element, parsed);
  return twin && { element, twin, parsed };
}

export function planStep(context: Context): Plan | undefined {
  const { scene, page, messages } = context;
  const { step, element } = scene;
  const clicked = step.type === "click" && element ? [element, ...ancestors(element)] : [];
  const source = clicked.find(
    ({ name, attribs }) => /^(a|button)$/.test(name) || (page.live && attribs["phx-click"]),
  );
  const direct = seen(source, page);
  const form = seen(scene.form, page);
  if (form && isEvent(messages[0], "change") && step.type !== "upload")
    return change(form, context);
  return (direct && click(direct, context)) ?? (form && submit(form, context));
}

/** The best rung on which both the library and LiveViewTest find the element alone. */
function locate({ element, twin, parsed }: Seen, context: Context): Locator | undefined {
  const { page, script } = context;
  const [own, within] = page.live ? [element, page] : [twin, parsed];
  for (const locator of ladder(own, flokiWords(twin, context), within, script.evidence)) {
    const selector = joined(locator, element.name);
    const inView = !page.live || findElement(page.root, selector, locator.text) === element;
    if (inView && find(parsed, selector, locator.text) === twin) return locator;
  }
  return undefined;
}

function clickCall({ name }: Element, locator: Locator, { script, scene }: Context): Call {
  script.judge(scene, locator, true);
  const selector = joined(locator, name);
  const isDefault = selector === "a" || selector === "button";
  const args = [...(isDefault ? [] : [selector]), locator.text].map(string);
  return call(/^(button|input)$/.test(name) ? "click_button" : "click_link", ...args);
}

/** A link, or an element that has `data-method` or `phx-click`. */
function click(target: Seen, context: Context): Plan | undefined {
  const { page, messages } = context;
  const { name, attribs } = target.element;
  const [message] = messages as [Message];
  const method = attribs["data-method"];
  let count = 1;
  if (page.live) {
    const sent = !method && eventsOf(target.element, "click", page);
    if (!sent || !agree(sent, messages)) return undefined;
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

/** The values to give, so that with `defaults` they are the recorded ones. */
function toGive(
  { messages: [message], edited }: Context,
  defaults: Values,
  button: Values,
): Values {
  const sent: Values = message && "values" in message ? message.values : new Map();
  const differing = new Set(differences(merged(withoutPlumbing(defaults), button), sent));
  const given = new Map([...sent].filter(([name]) => differing.has(name) || edited.has(name)));
  for (const name of differing) if (name.endsWith("[]") && !sent.has(name)) given.set(name, []);
  return given;
}

function formArgs(form: Seen, given: Values, context: Context): Expr[] | undefined {
  const { page, script, scene } = context;
  const found = page.live
    ? uniquely(form.element, page, script.evidence)
    : uniquely(form.twin, form.parsed, script.evidence);
  if (!found || find(form.parsed, found.selector) !== form.twin) return undefined;
  script.judge(scene, found);
  const keys = clashes(form.twin, given) ? "strings" : undefined;
  return [string(found.selector), ...asKeywords(paramsExpr(given, context, keys))];
}

/** How many of the recorded messages a LiveView's form sends, with these values on top of its own. */
function liveCount(form: Seen, type: string, data: Values, button: Values, context: Context) {
  const { page, messages } = context;
  const values = formValues(form.element, withoutPlumbing(data));
  const sent = values && eventsOf(form.element, type, page, { values: merged(values, button) });
  return sent && agree(sent, messages) ? sent.length : 0;
}

function change(form: Seen, context: Context): Plan | undefined {
  const defaults = prefilledValues(form.twin);
  // The library does not look at the answer to a change.
  if (!defaults || anyLeaves(context.messages)) return undefined;
  const given = toGive(context, merged(formDefaults(form.element), defaults), new Map());
  const filled = merged(defaults, given);
  const count = liveCount(form, "change", filled, new Map(), context);
  const args = count > 0 && formArgs(form, given, context);
  return args ? { calls: [call("fill_form", ...args)], count, filled } : undefined;
}

function submit(form: Seen, context: Context): Plan | undefined {
  const { page, scene, messages, filled } = context;
  const [message] = messages as [Message];
  const defaults = prefilledValues(form.twin);
  const { action, method = "get", "phx-change": changes } = form.element.attribs;
  if (!defaults || page.live !== (message.kind === "event")) return undefined;
  const base = page.live ? merged(formDefaults(form.element), defaults) : defaults;
  const countFor = (given: Values, button: Values): number => {
    if (message.kind !== "request")
      return liveCount(form, "submit", merged(defaults, given), button, context);
    const verb = String(defaults.get("_method") ?? method);
    const values = withoutPlumbing(merged(button, defaults, given));
    return Number(
      validates(form.twin, given.keys()) && sends({ message, page }, verb, action, values),
    );
  };

  const isButton = scene.step.type === "click" && scene.element && isSubmitButton(scene.element);
  const button = isButton && !scene.element?.attribs["phx-click"] && seen(scene.element, page);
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
  const given = toGive(context, base, new Map());
  const count = countFor(given, new Map());
  const args = count > 0 && formArgs(form, given, context);
  return args ? { calls: [call("submit_form", ...args)], count } : undefined;
}
