// What PhoenixTest's actions send. Where an action would raise, its function returns undefined.

import { type Message, request } from "../../analysis/messages/messages.ts";
import { allElements, only, select } from "../../analysis/pages/select.ts";
import { appUrl, type TestPage } from "../../analysis/pages/test-page.ts";
import { attribute, type Element, hasAttribute } from "../../html/tree.ts";
import { commandsOf, eventsOf, findInView, viewText } from "../live-view-test.ts";
import {
  type ActiveForm,
  currentData,
  httpSubmit,
  liveFormEvent,
  liveSubmit,
  payloadOf,
  type SessionState,
  submitData,
  typedInto,
  withButton,
} from "./forms.ts";
import {
  findAll,
  findButton,
  formHolding,
  identityOf,
  lookAlikes,
  textIn,
  unscoped,
} from "./query.ts";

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

function reachesServer(element: Element, binding: string, { features }: SessionState): boolean {
  return commandsOf(attribute(element, binding)).some(
    ([name]) => /^(push|navigate)$/.test(name) || (name === "patch" && features.jsPatch),
  );
}

/** Before 0.9, a click on a live page takes no notice of a `within`. */
const losesScope = ({ page, root, features }: SessionState) =>
  root !== page.root && !features.scopesClicks;

export function clickLink(session: SessionState, selector = "a", text = ""): Result | undefined {
  const { page, root, active, features } = session;
  const link = only(findAll(session, selector, text));
  if (link && attribute(link, "data-method")) {
    // On a live page the library applies a `within` twice to such a link, and misses it.
    const misses = page.live && (root !== page.root || !features.liveDataMethod);
    return misses ? undefined : result(link, dataMethod(link, page));
  }
  if (!page.live) {
    const url = link && appUrl(attribute(link, "href"), page);
    return url && result(link, [request("GET", url)]);
  }
  const element = losesScope(session) ? undefined : findInView(root, selector, text, features);
  if (!element || (attribute(element, "data-method") && !features.liveDataMethod)) return undefined;
  return result(element, eventsOf(element, "click", page), active);
}

export function clickButton(
  session: SessionState,
  selector: string | undefined,
  text: string,
): Result | undefined {
  const { page, root, active, features } = session;
  const button = selector ? only(findAll(session, selector, text)) : findButton(session, text);
  if (!button) return undefined;
  // The library finds the button again, by the caller's selector or a rebuilt one, and its full
  // text.
  const keepsSelector = selector && (selector !== "button" || !features.lazySessions);
  const again = keepsSelector ? select(root, selector) : lookAlikes(session, button);
  const whole = textIn(session)(button);
  const twins =
    "id" in button.attribs
      ? lookAlikes(session, button)
      : (features.lazySessions ? again : lookAlikes(session, button)).filter((each) =>
          textIn(session)(each).includes(whole),
        );
  const formId = attribute(button, "form");
  const form =
    formId === undefined
      ? formHolding(root, twins)
      : only(allElements(root).filter(({ attribs }) => attribs.id === formId));
  const hasMethod = !!attribute(button, "data-method");
  const isFoundAgain = features.lazySessions || !!selector || only(twins) === button;
  // In that second lookup, 0.7 looks for an `<input>` button's value in its text, and fails.
  const missesInput =
    page.live && features.refindsButtonsByText && !features.lazySessions && !whole.includes(text);
  if (!isFoundAgain || missesInput) return undefined;

  if (!page.live) {
    if (hasMethod) return result(button, dataMethod(button, page));
    const data = form && submitData(form, features, typedInto(form, session), button);
    return data && result(button, httpSubmit(form, data, page));
  }
  if (hasAttribute(button, "disabled")) return undefined;
  if (reachesServer(button, "phx-click", session)) {
    const keepsText = !features.lazySessions && (selector || features.refindsButtonsByText);
    const hasText = (each: Element) => viewText(features)(each).includes(keepsText ? text : whole);
    const found = only(again.filter((each) => each !== root && hasText(each)));
    const isHit = found === button && !losesScope(session);
    return isHit ? result(button, eventsOf(button, "click", page), active) : undefined;
  }
  const commands = commandsOf(attribute(button, "phx-click"));
  if (
    form &&
    commands.some(([name, options]) => name === "dispatch" && options?.event === "change")
  ) {
    const extra = withButton(currentData(form, session), button);
    return form === root || !features.fieldChanges
      ? undefined
      : result(button, liveFormEvent(form, "change", new Map(), session, extra), active);
  }
  if (form && (attribute(button, "type") ?? "submit") === "submit") {
    return result(button, liveSubmit(form, currentData(form, session), session, button));
  }
  return hasMethod && features.liveDataMethod
    ? result(button, dataMethod(button, page))
    : undefined;
}

/** `submit(session)`, if the active form is this one. */
export function submit(session: SessionState, form: Element): Result | undefined {
  const { page, active, features } = session;
  const data = typedInto(form, session);
  if (data.size === 0 || only(lookAlikes(unscoped(session), form)) !== form) return undefined;
  if (page.live) return result(form, liveSubmit(form, data, session), active);
  return result(form, httpSubmit(form, submitData(form, features, data), page));
}

export interface FieldAction {
  verb: "fill_in" | "select" | "upload" | "check" | "uncheck" | "choose";
  /** What is typed, selected or uploaded. */
  values?: string[];
}

/** `fill_in` and the other field actions, after `field` was found by its label. */
export function enter(
  session: SessionState,
  field: Element,
  entry: FieldAction,
): Result | undefined {
  const { page, root, active, features } = session;
  const twins = lookAlikes(session, field);
  if (page.live && !entry.values && reachesServer(field, "phx-click", session)) {
    const clicked = losesScope(session) ? lookAlikes(unscoped(session), field) : twins;
    const sent = only(clicked) === field ? eventsOf(field, "click", page) : undefined;
    const own = entry.verb === "uncheck" ? uncheckEvent(field, session, sent) : sent;
    return result(field, own, active);
  }
  const name = attribute(field, "name");
  const form = formHolding(root, twins);
  if (name === undefined || !form) return undefined;
  if (page.live && entry.verb === "upload") return result(field, [], active);
  const values = valuesAfter(entry, field, currentData(form, session).get(name) ?? [], root);
  if (!values || (name.endsWith("[]") && !editsList(entry, values, session))) return undefined;
  const next = {
    identity: identityOf(form, features),
    data: new Map(typedInto(form, session)).set(name, values),
  };

  if (page.live && features.fieldChanges && reachesServer(field, "phx-change", session)) {
    const own = payloadOf(new Map([[name, values]]));
    return result(field, only(twins) && eventsOf(field, "change", page, { values: own }), next);
  }
  if (!page.live || !attribute(form, "phx-change")) return result(field, [], next);
  const changed = currentData(form, { ...session, active: next });
  return result(field, liveFormEvent(form, "change", changed, session), next);
}

/** Older releases cannot remove a value from a list, and the oldest misorder several values. */
function editsList({ verb }: FieldAction, values: string[], { features }: SessionState): boolean {
  if (verb === "uncheck") return features.unchecksInLists;
  return features.keepsLists || values.length === 1;
}

/** With no value to send, the library pushes the attribute's text to the view as an event name. */
function uncheckEvent(
  field: Element,
  { features }: SessionState,
  sent?: Message[],
): Message[] | undefined {
  const binding = attribute(field, "phx-click") ?? "";
  const pushesValue = commandsOf(binding).find(([name]) => name === "push")?.[1]?.value;
  const hasValue =
    pushesValue || Object.keys(field.attribs).some((name) => name.startsWith("phx-value-"));
  if (hasValue && features.lazySessions) return sent;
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
