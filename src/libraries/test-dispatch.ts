// What TestDispatch 0.3 finds and sends. Where it would raise, these functions return nothing.

import type { Values } from "../analysis/messages/values.ts";
import { allElements, select } from "../analysis/pages/select.ts";
import type { TestPage } from "../analysis/pages/test-page.ts";
import { type Element, hasAttribute } from "../html/tree.ts";
import { collapsedText, flokiText } from "./floki/tree.ts";

/** The library puts test selectors, test values and entities into selectors without quotes. */
export const isWord = (text: string | undefined): text is string => /^[\w-]+$/.test(text ?? "");

const hasSelector = (name: string) => (element: Element) =>
  element.attribs["test-selector"] === name;
const ofEntity = (entity: string) => (element: Element) =>
  !!element.attribs.id?.startsWith(`${entity}_`);
const isRadio = ({ name, attribs }: Element) => name === "input" && attribs.type === "radio";

/** The library uses the first match. */
export function findLinks({ root }: TestPage, selector: string, value?: string): Element[] {
  const marked = select(root, "a").flatMap(allElements).filter(hasSelector(selector));
  if (value === undefined) return marked;
  return marked.flatMap(allElements).filter(({ attribs }) => attribs["test-value"] === value);
}

/** How a call identifies its form. With none of these, the library uses the page's last form. */
export interface Naming {
  entity?: string;
  selector?: string;
  button?: string;
}

function buttonIn(form: Element, text: string): Element | undefined {
  const buttons = allElements(form).filter(
    ({ name, attribs }) => /^(button|input)$/.test(name) && attribs.type === "submit",
  );
  return buttons.find((each) => collapsedText(each) === text);
}

export function findForm({ root }: TestPage, { entity, selector, button }: Naming) {
  const forms = select(root, "form");
  if (button) return forms.find((form) => buttonIn(form, button));
  const name = selector ?? entity;
  if (!name) return forms.at(-1);
  const marked = forms.find((form) => allElements(form).some(hasSelector(name)));
  // If an entity is also a test selector, the library treats it as one and reads other fields.
  if (marked) return selector ? marked : undefined;
  return selector ? undefined : forms.find((form) => allElements(form).some(ofEntity(name)));
}

/** Checked buttons first. The library sends a group's checked button, or else its first. */
function radiosIn(form: Element): Element[] {
  const radios = allElements(form).filter(isRadio);
  return [...radios.filter((each) => hasAttribute(each, "checked")), ...radios];
}

function fieldsOf(form: Element, { entity, button }: Naming): Element[] {
  const others = allElements(form).filter((each) => !isRadio(each));
  if (entity) return [...others.filter(ofEntity(entity)), ...radiosIn(form)];
  const inputs = others.filter(
    ({ name, attribs }) => name === "input" && attribs.type !== "hidden",
  );
  const pressed = button ? [buttonIn(form, button) ?? []].flat() : [];
  return [...pressed, ...inputs, ...select(form, "select, textarea"), ...radiosIn(form)];
}

/**
 * The values that the library sends for a form as rendered. A field without a value is null, and a
 * checkbox is sent even if unchecked. A list is correct only if the test passes it explicitly.
 */
export function dispatchedValues(form: Element, naming: Naming): Values | undefined {
  const values: Values = new Map();
  for (const field of fieldsOf(form, naming)) {
    const { name, value = null } = field.attribs;
    if (name === undefined && !naming.entity && !isRadio(field)) continue;
    const prefix = naming.entity ? `${naming.entity}[` : "";
    if (!name?.startsWith(prefix) || !/^[^[\]]+(\[[^[\]]+\])*(\[\])?$/.test(name)) return undefined;
    if (!/^(input|select|textarea|button)$/.test(field.name)) return undefined;
    if (values.has(name)) continue;
    const chosen = select(field, 'option[selected="selected"][value]')[0]?.attribs.value ?? null;
    const own =
      field.name === "input" ? value : field.name === "select" ? chosen : flokiText(field);
    values.set(name, own);
  }
  return values;
}

/** The library does not support PATCH, and posts such a form without the method override. */
export function methodOf(form: Element): string {
  const override = select(form, 'input[name="_method"][value]')[0]?.attribs.value ?? "";
  return /^(post|put|delete|get)$/i.test(override) ? override : (form.attribs.method ?? "post");
}
