// What PhoenixTest 0.11's actions send. Where one would raise, these give nothing.

import { type Message, request } from "../../analysis/messages/messages.ts";
import { plainText } from "../../analysis/pages/content.ts";
import { allElements, only, select } from "../../analysis/pages/select.ts";
import { appUrl, type TestPage } from "../../analysis/pages/test-page.ts";
import { attribute, type Element, hasAttribute } from "../../html/tree.ts";
import { commandsOf, eventsOf, findInView } from "../live-view-test.ts";
import {
  type ActiveForm,
  currentData,
  firstButton,
  httpSubmit,
  liveFormEvent,
  liveSubmit,
  markupData,
  payloadOf,
  typedInto,
  withButton,
} from "./forms.ts";
import { findAll, findButton, formHolding, identityOf, lookAlikes, phoenixText } from "./query.ts";

export interface Session {
  page: TestPage;
  /** The page's root, or the element of a `within`. */
  root: Element;
  active?: ActiveForm;
}

export interface Result {
  /** The element that the call found. */
  element: Element;
  sent: Message[];
  /** What the session remembers afterwards. */
  active?: ActiveForm;
}

const result = (element: Element, sent?: Message[], active?: ActiveForm) =>
  sent && { element, sent, active };

function dataMethod(element: Element, page: TestPage): Message[] | undefined {
  const url = hasAttribute(element, "data-csrf") && appUrl(attribute(element, "data-to"), page);
  return url ? [request(attribute(element, "data-method") ?? "", url)] : undefined;
}

function reachesServer(element: Element, binding: string): boolean {
  return commandsOf(attribute(element, binding)).some(([name]) =>
    /^(push|patch|navigate)$/.test(name),
  );
}

export function clickLink(
  { page, root, active }: Session,
  selector = "a",
  text = "",
): Result | undefined {
  const link = only(findAll(root, selector, text));
  if (link && attribute(link, "data-method")) {
    // On a live page the library applies a `within` twice to such a link, and misses it.
    return page.live && root !== page.root ? undefined : result(link, dataMethod(link, page));
  }
  if (!page.live) {
    const url = link && appUrl(attribute(link, "href"), page);
    return url && result(link, [request("GET", url)]);
  }
  const element = findInView(root, selector, text);
  return element && result(element, eventsOf(element, "click", page), active);
}

export function clickButton(
  session: Session,
  selector: string | undefined,
  text: string,
): Result | undefined {
  const { page, root, active } = session;
  const button = selector ? only(findAll(root, selector, text)) : findButton(root, text);
  if (!button) return undefined;
  // It is found again by the caller's selector or by a rebuilt one, with all of its text.
  const again =
    selector && selector !== "button" ? select(root, selector) : lookAlikes(root, button);
  const whole = phoenixText(button);
  const twins =
    "id" in button.attribs
      ? lookAlikes(root, button)
      : again.filter((each) => phoenixText(each).includes(whole));
  const formId = attribute(button, "form");
  const form =
    formId === undefined
      ? formHolding(root, twins)
      : only(allElements(root).filter(({ attribs }) => attribs.id === formId));
  const hasMethod = !!attribute(button, "data-method");

  if (!page.live) {
    if (hasMethod) return result(button, dataMethod(button, page));
    const data =
      form && new Map([...withButton(markupData(form), button), ...typedInto(form, active)]);
    return form && data && result(button, httpSubmit(form, data, page));
  }
  if (hasAttribute(button, "disabled")) return undefined;
  if (reachesServer(button, "phx-click")) {
    const found = only(again.filter((each) => each !== root && plainText(each).includes(whole)));
    return found === button ? result(button, eventsOf(button, "click", page), active) : undefined;
  }
  const commands = commandsOf(attribute(button, "phx-click"));
  if (
    form &&
    commands.some(([name, options]) => name === "dispatch" && options?.event === "change")
  ) {
    const extra = withButton(currentData(form, active), button);
    return form === root
      ? undefined
      : result(button, liveFormEvent(form, "change", new Map(), page, extra), active);
  }
  if (form && (attribute(button, "type") ?? "submit") === "submit") {
    return result(button, liveSubmit(form, currentData(form, active), page, button));
  }
  return hasMethod ? result(button, dataMethod(button, page)) : undefined;
}

/** `submit(session)`, if the active form is this one. */
export function submit({ page, active }: Session, form: Element): Result | undefined {
  const data = typedInto(form, active);
  if (data.size === 0 || only(lookAlikes(page.root, form)) !== form) return undefined;
  if (page.live) return result(form, liveSubmit(form, data, page), active);
  return result(
    form,
    httpSubmit(form, new Map([...withButton(markupData(form), firstButton(form)), ...data]), page),
  );
}

export interface FieldAction {
  verb: "fill_in" | "select" | "upload" | "check" | "uncheck" | "choose";
  /** What is typed, selected or uploaded. */
  values?: string[];
}

/** `fill_in` and its kin, once the label has led to `field`. */
export function enter(
  { page, root, active }: Session,
  field: Element,
  entry: FieldAction,
): Result | undefined {
  const twins = lookAlikes(root, field);
  if (page.live && !entry.values && reachesServer(field, "phx-click")) {
    const sent = only(twins) === field ? eventsOf(field, "click", page) : undefined;
    return result(field, entry.verb === "uncheck" ? uncheckEvent(field, sent) : sent, active);
  }
  const name = attribute(field, "name");
  const form = formHolding(root, twins);
  if (name === undefined || !form) return undefined;
  if (page.live && entry.verb === "upload") return result(field, [], active);
  const values = valuesAfter(entry, field, currentData(form, active).get(name) ?? [], root);
  if (!values) return undefined;
  const next = {
    identity: identityOf(form),
    data: new Map(typedInto(form, active)).set(name, values),
  };

  if (page.live && reachesServer(field, "phx-change")) {
    const own = payloadOf(new Map([[name, values]]));
    return result(field, only(twins) && eventsOf(field, "change", page, { values: own }), next);
  }
  if (!page.live || !attribute(form, "phx-change")) return result(field, [], next);
  return result(field, liveFormEvent(form, "change", currentData(form, next), page), next);
}

/** With no value to send, the library pushes the attribute's text to the view as an event name. */
function uncheckEvent(field: Element, sent?: Message[]): Message[] | undefined {
  const binding = attribute(field, "phx-click") ?? "";
  const pushesValue = commandsOf(binding).find(([name]) => name === "push")?.[1]?.value;
  if (pushesValue || Object.keys(field.attribs).some((name) => name.startsWith("phx-value-")))
    return sent;
  return [{ kind: "event", type: "click", event: binding, values: new Map() }];
}

function valuesAfter(
  entry: FieldAction,
  field: Element,
  current: string[],
  root: Element,
): string[] | undefined {
  const { name = "", value } = field.attribs;
  const isList = name.endsWith("[]");
  const added = (values: string[]) => (isList ? [...new Set([...current, ...values])] : values);
  switch (entry.verb) {
    case "fill_in":
      return entry.values;
    case "select":
    case "upload":
      return added(entry.values ?? []);
    case "check":
      return added([value ?? "on"]);
    case "choose":
      return value === undefined ? current : [value];
    case "uncheck": {
      const isPartner = ({ attribs }: Element) =>
        attribs.type === "hidden" && attribs.name === name;
      const partner = name.includes("'") ? undefined : only(allElements(root).filter(isPartner));
      if (!partner) return undefined;
      if (isList) return current.filter((each) => each !== (value ?? "on"));
      return partner.attribs.value === undefined ? current : [partner.attribs.value];
    }
  }
}
