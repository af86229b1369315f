import { attribute, type Element, elementsIn } from "../../html/tree.ts";
import {
  controlsOf,
  controlType,
  defaultButton,
  fieldKind,
  isDisabled,
} from "../../page/controls.ts";
import { findOption } from "../../page/find.ts";
import { fieldNamer } from "../../page/names.ts";
import { closest } from "../../page/page.ts";
import { describeElement, list, Mismatch, nearestFirst, quote } from "../errors/explain.ts";
import type { Scope } from "../scope.ts";
import { enter, type FileSource, selection, typed, uploads } from "./fields.ts";
import { type ElementLocator, enabled, locateElement } from "./locate.ts";

type FieldValue = string | number | boolean | Exclude<FileSource, string>;

/** Values by field name. `{ user: { name } }` stands for the field `user[name]`. */
export interface FormValues {
  [name: string]: FieldValue | FieldValue[] | FormValues | FormValues[] | undefined;
}

/** Turns nested values into pairs of a field name and its value or values. */
export function flatten(
  values: FormValues | FormValues[],
  prefix = "",
): [string, FieldValue | FieldValue[]][] {
  return Object.entries(values).flatMap(([key, value]): [string, FieldValue | FieldValue[]][] => {
    const name = prefix ? `${prefix}[${key}]` : key;
    if (value === undefined) return [];
    if (value === null)
      throw new Error(`The value of ${quote(name)} is null. Use "" for an empty field.`);
    return [value].flat().every(isFieldValue)
      ? [[name, value as FieldValue]]
      : flatten(value as FormValues, name);
  });
}

function isFieldValue(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return true;
  // An object with a `content` key is a file only if the content is bytes.
  return "content" in value && value.content instanceof Uint8Array;
}

export async function fillForm(
  scope: Scope,
  locator: ElementLocator,
  values: FormValues,
): Promise<void> {
  await scope.until(() => locateForm(scope, locator));
  for (const [name, value] of flatten(values)) {
    // Each change may re-render a live page, so look the fields up again each time.
    const group = () => fieldsNamed(locateForm(scope, locator), name);
    let size = 1;
    for (let index = 0; index < size; index++) {
      await scope.until(async () => {
        const fields = group();
        size = fields.length;
        await fillField(scope, fields, index, [value].flat());
      });
    }
  }
}

async function fillField(scope: Scope, group: Element[], index: number, values: FieldValue[]) {
  const field = group[index];
  if (!field) return;
  const kind = fieldKind(field);
  if (kind === "checkbox" || kind === "radio") {
    const checked = boxesFor(scope, group, values).includes(field);
    if (checked || kind === "checkbox") await enter(scope, field, { checked });
    return;
  }
  if (group.length > 1 && values.length !== group.length) {
    const name = quote(attribute(field, "name") ?? "");
    throw new Mismatch(
      `${group.length} fields are named ${name}. Give a list with a value for each.`,
    );
  }
  const own = group.length > 1 ? values.slice(index, index + 1) : values;
  if (kind === "file") return enter(scope, field, await uploads(field, own as FileSource[]));
  if (kind === "select") {
    const options = own
      .map(String)
      .map((value) => (findOption(field, { value }).matches.length > 0 ? { value } : value));
    return enter(scope, field, selection(field, options));
  }
  if (own.length !== 1)
    throw new Mismatch(`${describeElement(field, "")} takes one value, not ${own.length}.`);
  await enter(scope, field, typed(field, String(own[0])));
}

/** The boxes whose value or label is in `values`. A single box also takes true or false. */
function boxesFor({ page }: Scope, boxes: Element[], values: FieldValue[]): Element[] {
  const namesOf = fieldNamer(page.tree);
  return values.flatMap((value) => {
    const text = String(value);
    const box =
      boxes.find((box) => page.fields.value(box) === text) ??
      boxes.find((box) => namesOf(box).shown.includes(text));
    if (box) return [box];
    if (text === "false") return [];
    if (text === "true" && boxes.length === 1) return boxes;
    const offered = list(boxes, (box) => quote(page.fields.value(box)));
    throw new Mismatch(
      `${quote(boxes[0]?.attribs.name ?? "")} has no choice ${quote(text)}. It has:${offered}`,
    );
  });
}

function fieldsNamed(form: Element, name: string): Element[] {
  const nameOf = (field: Element) => attribute(field, "name") ?? "";
  const fields = controlsOf(form).filter(
    (e) => nameOf(e) && (fieldKind(e) || controlType(e) === "hidden"),
  );
  const named = fields.filter((field) => nameOf(field) === name || nameOf(field) === `${name}[]`);
  if (!named[0]) {
    const names = nearestFirst([...new Set(fields.map(nameOf))], name, String);
    throw new Mismatch(`The form has no field named ${quote(name)}. It has:${list(names, quote)}`);
  }
  // A hidden field with a checkbox's name only sends the "unchecked" value.
  const shown = named.some(fieldKind) ? named.filter(fieldKind) : named;
  const usable = shown.filter((field) => !isDisabled(field));
  return usable.length > 0 ? usable : shown.map(enabled);
}

function locateForm({ root }: Scope, locator: ElementLocator): Element {
  const element = locateElement(root, locator);
  if (element.name !== "form") throw new Mismatch(`${describeElement(element)} is not a form.`);
  return element;
}

/** Submits the given form, or else the one filled last, or else the only one in scope. */
export function submit(scope: Scope, locator?: ElementLocator): Promise<void> {
  return scope.until(async () => {
    const form = locator === undefined ? currentForm(scope) : locateForm(scope, locator);
    const button = defaultButton(form);
    await scope.driver.submit(form, button && enabled(button));
  });
}

function currentForm({ tab, root }: Scope): Element {
  const isForm = (element: Element) => element.name === "form";
  const around = "attribs" in root ? closest(root, isForm) : undefined;
  const forms = around ? [around] : elementsIn(root, isForm);
  const last = tab.lastForm?.();
  const form = last && forms.includes(last) ? last : forms.length === 1 && forms[0];
  if (form) return form;
  if (forms.length === 0) throw new Mismatch("There is no form to submit.");
  throw new Mismatch(
    `None of these forms was filled in:${list(forms, describeElement)}\nPick one with submitForm().`,
  );
}
