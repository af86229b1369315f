import { ancestors, attribute, type Element } from "../../../html/tree.ts";
import { isSubmitButton } from "../../../page/controls.ts";
import { attributeSelector } from "../../../selector/escape.ts";
import { isStableId } from "../../../selector/stability.ts";
import { paramsArgs, pathExpr, payloadExpr, type Writing } from "../../elixir/params.ts";
import { type Call, call, type Expr, string } from "../../elixir/syntax.ts";
import { plainText } from "../../evidence/content.ts";
import {
  agree,
  type EventMessage,
  isEvent,
  type Message,
  realDifferences,
  sameHandler,
} from "../../evidence/messages.ts";
import type { TestPage } from "../../evidence/pages.ts";
import { fieldName, isEdit, type Scene } from "../../evidence/scenes.ts";
import { decode, differences, merged, type Values } from "../../evidence/values.ts";
import { joined, type Locator, ladder, uniquely, wordsOf } from "../../ladder/index.ts";
import { ownSelectors } from "../../ladder/selectors.ts";
import { allElements, only, select } from "../../select.ts";
import {
  accepts,
  bindingOf,
  eventsOf,
  fieldDefaults,
  findElement,
  formDefaults,
  nestedViewOf,
} from "./model.ts";

/** Calls to pipe a view through, and how many of the recorded messages they send. */
export interface Sending {
  stages: Call[];
  count: number;
  /** The element that they name. */
  element?: Element;
}

/** A view, and the messages that are to be sent from it. */
export interface Occasion extends Writing {
  page: TestPage;
  messages: Message[];
}

/** LiveViewTest's way to send the first message: through its element, or else to the view itself. */
export function sendFromView(occasion: Occasion): Sending | undefined {
  const { messages, page, scene, script } = occasion;
  const [message] = messages;
  if (!message) return undefined;
  if (message.kind !== "event") {
    const patch = () => ({
      stages: [call("render_patch", pathExpr(message.url, occasion))],
      count: 1,
    });
    return (
      throughElement(occasion, "click", page.root) ??
      (message.kind === "patch" ? patch() : undefined)
    );
  }
  const root =
    (message.view && only(select(page.root, attributeSelector("id", message.view)))) || page.root;
  const views =
    root === page.root
      ? []
      : [root, ...ancestors(root)].filter(
          (each) => each !== page.root && "data-phx-session" in each.attribs,
        );
  const ids =
    views.length > 0
      ? views.map((each) => each.attribs.id ?? "").reverse()
      : [message.view ?? []].flat();
  if (!ids.every(isStableId)) {
    script.verdicts.warn(
      scene,
      "This step's nested LiveView has a generated id. Put the test's own in its place.",
    );
  }
  const isForm = message.type === "change" || message.type === "submit";
  const sending =
    (isForm
      ? throughForm(occasion, message, root)
      : throughElement(occasion, message.type, root)) ?? toView(occasion, message, root);
  return {
    ...sending,
    stages: [...ids.map((id) => call("find_live_child", string(id))), ...sending.stages],
  };
}

/** Nearest the target first: an event may come from an ancestor, or from the field that lost focus. */
function sourcesOf({ scene, page }: Occasion, type: string, root: Element): Element[] {
  const near =
    scene.element && scene.page === page ? [scene.element, ...ancestors(scene.element)] : [];
  const reachable = new Set(allElements(root));
  const bound = type === "click" ? [] : allElements(root).filter((each) => bindingOf(each, type));
  return [...new Set([...near, ...bound])].filter((each) => each !== root && reachable.has(each));
}

function throughElement(occasion: Occasion, type: string, root: Element): Sending | undefined {
  const { messages, page, script, scene } = occasion;
  const [message] = messages as [Message];
  const view = message.kind === "event" ? message.view : undefined;
  for (const element of type === "hook" ? [] : sourcesOf(occasion, type, root)) {
    const [plain] = eventsOf(element, type, page, { view }) ?? [];
    if (!plain || !sameHandler(plain, message) || attribute(element, "data-method")) continue;
    if ((nestedViewOf(element, page) ?? page.root) !== root && message.kind === "event") continue;
    const lacking = realDifferences(plain, message);
    const extra = new Map(
      "values" in message ? [...message.values].filter(([name]) => lacking.includes(name)) : [],
    );
    const simulated = eventsOf(element, type, page, { view, extra }) ?? [];
    const locator = agree(simulated, messages) && locate(element, occasion, root);
    if (!locator) continue;
    script.judge(scene, locator, element === scene.element);
    const render = call(
      `render_${type}`,
      ...(extra.size > 0 ? [payloadExpr(extra, occasion)] : []),
    );
    return { stages: [elementCall(locator, element), render], count: simulated.length, element };
  }
  return undefined;
}

function locate(element: Element, { page, script }: Occasion, root: Element): Locator | undefined {
  const texts = wordsOf(element, plainText, script.evidence);
  for (const locator of ladder(element, texts, page, script.evidence)) {
    const within = locator.scope?.element ?? root;
    const inView = within === root || ancestors(within).includes(root);
    if (inView && findElement(within, locator.selector ?? element.name, locator.text) === element)
      return locator;
  }
  return undefined;
}

function elementCall(locator: Locator, element: Element): Call {
  return call(
    "element",
    string(joined(locator, element.name)),
    ...(locator.text ? [string(locator.text)] : []),
  );
}

function throughForm(
  occasion: Occasion,
  message: EventMessage,
  root: Element,
): Sending | undefined {
  const { page, scene, script } = occasion;
  const { type, values, view, field } = message;
  const near =
    scene.form && scene.page === page && allElements(root).includes(scene.form) ? [scene.form] : [];
  const sources = sourcesOf(occasion, type, root);
  const ownField = sources.filter((each) => each.name !== "form" && each.attribs.name === field);
  const source = [...ownField, ...near, ...sources.filter(({ name }) => name === "form")].find(
    (each) => {
      const [first] = eventsOf(each, type, page, { view }) ?? [];
      return first && sameHandler(first, message);
    },
  );
  const found = source && uniquely(source, page, script.evidence, root);
  if (!source || !found) return undefined;

  const isForm = source.name === "form";
  const defaults = isForm ? formDefaults(source) : decode(fieldDefaults(source));
  const { given, extra } = split(occasion, message, defaults, isForm ? source : undefined);
  const simulated =
    eventsOf(source, type, page, { values: merged(defaults, given, extra), view }) ?? [];
  if (!agree(simulated, occasion.messages)) return undefined;

  script.judge(scene, found);
  const params = paramsArgs(given, occasion);
  const submitter = type === "submit" ? submitterCall(scene, source, values, extra) : [];
  const stages = [
    call(isForm ? "form" : "element", string(found.selector), ...params),
    ...submitter,
    call(`render_${type}`, ...extraArgs(extra, message, occasion)),
  ];
  return { stages, count: simulated.length, element: source };
}

/** The values to pass: those that `form/3` checks against the markup, and those it would refuse. */
function split(
  { scene, script }: Occasion,
  message: EventMessage,
  defaults: Values,
  form?: Element,
) {
  const typed =
    message.type === "submit"
      ? typedOnPage(scene, script.evidence.scenes)
      : [message.field, ...script.unsent.map(fieldName)];
  const names = new Set([...differences(defaults, message.values), ...typed]);
  const given: Values = new Map();
  const extra: Values = new Map();
  for (const name of new Set([...message.values.keys(), ...defaults.keys()])) {
    const value = message.values.get(name) ?? (name.endsWith("[]") ? [] : undefined);
    // A hidden field that gave way to its list is no loss.
    if (!names.has(name) || value === undefined) continue;
    (form && accepts(form, name, value) ? given : extra).set(name, value);
  }
  return { given, extra };
}

/** The fields that the person edited since arriving on this page or last submitting. */
function typedOnPage(scene: Scene, scenes: Scene[]): (string | undefined)[] {
  const names = [];
  for (let index = scene.index - 1; index >= 0; index--) {
    const earlier = scenes[index] as Scene;
    if (earlier.sent.some((each) => each.leaves || isEvent(each, "submit"))) break;
    if (isEdit(earlier)) names.push(fieldName(earlier));
  }
  return names;
}

/** Moves the clicked button's value out of `extra`, if it can be named as the submitter. */
function submitterCall({ element }: Scene, form: Element, values: Values, extra: Values): Call[] {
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

function extraArgs(extra: Values, { type, field }: EventMessage, writing: Writing): Expr[] {
  const all = new Map(type === "change" && field ? [["_target", field], ...extra] : extra);
  return paramsArgs(all, writing);
}

/** For what no element can send: portal content, hooks, a key that must be left out. */
function toView(occasion: Occasion, message: EventMessage, root: Element): Sending {
  const { type, event, values, component } = message;
  const { page, script, scene } = occasion;
  const stages: Call[] = [];
  if (component !== undefined) {
    const selector = attributeSelector("data-phx-component", String(component));
    const [target] = select(root, selector);
    const found = target && uniquely(target, page, script.evidence, root);
    if (!found)
      script.verdicts.warn(
        scene,
        "The test cannot name this step's component, and its number may differ. Give its root element an id.",
      );
    stages.push(call("with_target", found ? string(found.selector) : String(component)));
  }
  const isForm = type === "change" || type === "submit";
  const args = isForm ? extraArgs(values, message, occasion) : [payloadExpr(values, occasion)];
  const known = /^(click|change|submit|keydown|keyup|blur|focus)$/.test(type);
  stages.push(call(`render_${known ? type : "hook"}`, string(event), ...args));
  script.verdicts.note(
    scene,
    "No element that the test can see sends this event, so it goes straight to the view.",
  );
  return { stages, count: 1 };
}
