import { ACCOUNT } from "../../analysis/conventions.ts";
import { memoizeAll } from "../../analysis/memo.ts";
import { type Message, request } from "../../analysis/messages/messages.ts";
import { decode, merged, type Values } from "../../analysis/messages/values.ts";
import { allElements, only, select } from "../../analysis/pages/select.ts";
import { appUrl, type TestPage } from "../../analysis/pages/test-page.ts";
import { attribute, childElements, type Element, hasAttribute } from "../../html/tree.ts";
import { optionsOf } from "../../page/controls.ts";
import { eventsOf, formValues } from "../live-view-test.ts";
import type { Features } from "../versions.ts";
import { identityOf, lookAlikes, type QueryScope, unscoped } from "./query.ts";
import { phoenixText } from "./text.ts";

/** By field name. Only a name that ends in `[]` keeps more than one value. */
export type FormData = Map<string, string[]>;

/** The one form whose typed values the session holds. */
export interface ActiveForm {
  identity: string;
  data: FormData;
}

export interface SessionState extends QueryScope {
  active?: ActiveForm;
}

const TEXT_TYPES =
  /^(date|datetime-local|email|month|number|password|range|search|tel|text|time|url|week)$/;

function withValue(data: FormData, name?: string, value?: string): FormData {
  if (name === undefined || value === undefined) return data;
  const kept = name.endsWith("[]") ? (data.get(name) ?? []) : [];
  return data.set(name, kept.includes(value) ? kept : [...kept, value]);
}

export function withButton(data: FormData, button?: Element): FormData {
  return withValue(new Map(data), button?.attribs.name, button?.attribs.value ?? "");
}

function firstButton(form: Element, { skipsPlainButtons }: Features): Element | undefined {
  return select(form, "button").find(
    ({ attribs }) => attribs.type !== "button" || !skipsPlainButtons,
  );
}

/** The values that the library reads from a form's markup. */
const markupData = memoizeAll((form: Element, features: Features): FormData => {
  const types = features.readsAllInputs ? TEXT_TYPES : /^(text|number)$/;
  const all = allElements(form);
  const enabled = all.filter((each) => !hasAttribute(each, "disabled"));
  const inputs = enabled.filter((each) => each.name === "input" && hasAttribute(each, "value"));
  const checked = (type: string) =>
    inputs.filter((each) => each.attribs.type === type && hasAttribute(each, "checked"));
  const fields = [
    ...all.filter(({ name, attribs }) => name === "input" && attribs.type === "hidden"),
    ...checked("radio"),
    ...checked("checkbox"),
    ...inputs.filter(({ attribs }) => types.test(attribs.type ?? "text")),
    ...enabled.filter(
      (each) => each.name === "textarea" && (features.lazySessions || phoenixText(each)),
    ),
  ];
  const data: FormData = new Map();
  const add = (field: Element, source = field) =>
    withValue(data, field.attribs.name, source.attribs.value ?? phoenixText(source));
  for (const field of fields) add(field);
  for (const field of enabled.filter(({ name }) => name === "select")) {
    const selected = optionsOf(field).filter((each) => hasAttribute(each, "selected"));
    const first = (selected.length > 0 ? selected : optionsOf(field)).slice(0, 1);
    for (const option of hasAttribute(field, "multiple") ? selected : first) add(field, option);
  }
  if (!features.keepsLists) for (const values of data.values()) values.reverse();
  return data;
});

/** What a submit sends: the markup's values, then the button's, then `data`. */
export function submitData(form: Element, features: Features, data: FormData, button?: Element) {
  const own = withButton(markupData(form, features), button ?? firstButton(form, features));
  return new Map([...own, ...data]);
}

export function typedInto(form: Element, { active, features }: SessionState): FormData {
  return active?.identity === identityOf(form, features) ? active.data : new Map();
}

export function currentData(form: Element, session: SessionState): FormData {
  return new Map([...markupData(form, session.features), ...typedInto(form, session)]);
}

function pairsOf(data: FormData): [string, string][] {
  // An Elixir map iterates in sorted key order.
  const sorted = [...data].sort(([one], [other]) => (one < other ? -1 : 1));
  return sorted.flatMap(([name, values]) => values.map((value): [string, string] => [name, value]));
}

export function payloadOf(data: FormData): Values {
  return decode(pairsOf(data));
}

/** The request for a form on a static page. */
export function httpSubmit(form: Element, data: FormData, page: TestPage): Message[] | undefined {
  const url = appUrl(attribute(form, "action"), page);
  const override = select(form, 'input[type="hidden"][name="_method"]')[0]?.attribs.value;
  const method = override ?? attribute(form, "method") ?? "get";
  const pairs = pairsOf(data).filter(([name]) => name !== "_method");
  return url && method ? [request(method, url, pairs)] : undefined;
}

/** The event for a form on a live page, which the library finds again by its rebuilt selector. */
export function liveFormEvent(
  form: Element,
  type: string,
  data: FormData,
  session: SessionState,
  extra?: FormData,
) {
  const { page, features } = session;
  if (only(lookAlikes(unscoped(session), form)) !== form) return undefined;
  const names = new Set(allElements(form).map((each) => each.attribs.name));
  const dropsGone =
    type === "submit" ? features.submitDropsGoneFields : features.changeDropsGoneFields;
  const kept = [...data].filter(([name]) => names.has(name) || !dropsGone);
  const values = formValues(form, payloadOf(new Map(kept)), features);
  return (
    values && eventsOf(form, type, page, { values: merged(values, payloadOf(extra ?? new Map())) })
  );
}

export function liveSubmit(form: Element, data: FormData, session: SessionState, button?: Element) {
  const { page, features } = session;
  const typed = features.forgetsShiftedRows ? withoutShiftedRows(data, form) : data;
  const all = new Map([...markupData(form, features), ...typed]);
  const buttons = withButton(withButton(new Map(), firstButton(form, features)), button);
  if (attribute(form, "phx-submit")) return liveFormEvent(form, "submit", all, session, buttons);
  // Without an event, the library submits the form as it stood in the last HTTP response.
  const [html] = page.document ? childElements(page.document) : [];
  const dead = html && only(lookAlikes({ ...session, root: html }, form));
  return dead && httpSubmit(dead, submitData(dead, features, all), page);
}

/** Once a row of a nested form is gone, the library forgets what was typed in the other rows. */
function withoutShiftedRows(data: FormData, form: Element): FormData {
  const names = new Set(allElements(form).map((each) => each.attribs.name));
  const group = (name: string) => name.replace(/\[\d+\]/g, "[]");
  const gone = [...data.keys()].filter((name) => !names.has(name)).map(group);
  return new Map([...data].filter(([name]) => !gone.includes(group(name))));
}

/** The request that follows an event whose answer sets `phx-trigger-action`. */
export function triggeredSubmit(form: Element, session: SessionState) {
  const { page, features } = session;
  if (!features.triggerAction) return undefined;
  // The library reads the form from the event's answer, where a registration's password is blank.
  const isTyped = ({ attribs }: Element) => typedInto(form, session).has(attribs.name ?? "");
  const registers = ACCOUNT.logsInAfterwards.test(form.attribs.action ?? "");
  if (registers && !select(form, 'input[type="password"]').every(isTyped)) return undefined;
  const data = new Map([
    ...withButton(new Map(), firstButton(form, features)),
    ...currentData(form, session),
  ]);
  return httpSubmit(form, data, page);
}
