// Reads the values of a record's fields from a form, a row or a detail page.

import { textContent } from "../../html/text.ts";
import { childElements, type Element, hasAttribute, parentElement } from "../../html/tree.ts";
import { controlType, optionsOf } from "../../page/controls.ts";
import { closest } from "../../page/lookup.ts";
import type { Field, Schema } from "../../project/facts.ts";
import { isMasked } from "../../recording/secrets/placeholders.ts";
import { RECORD } from "../conventions.ts";
import { words } from "../names.ts";
import { headersAbove, plainText, type TextRun, textRunsIn } from "../pages/content.ts";
import { allElements, only, select } from "../pages/select.ts";
import { fieldLabelled, fieldNamed, nameField, settableFields } from "./schemas.ts";

/** From least to most reliable: a cell may truncate or format what a form shows in full. */
export const SOURCES = ["guess", "label", "form"] as const;

export interface ShownValue {
  field: Field;
  /** As displayed. */
  text: string;
  source: (typeof SOURCES)[number];
}

/** The text as a value of the field's type, such as "12.50" for "$12.50", if it is one. */
export function valueFor({ type, of, values }: Field, text: string): string | undefined {
  if (!text || isMasked(text)) return undefined;
  if (values && type !== "array") return allowedValueFor(values, text);
  if (type === "string") return text;
  // One item on each line.
  if (type === "array" && of === "string") return text.trim().replace(/\s*\n\s*/g, "\n");
  if (type === "boolean")
    return RECORD.yes.test(text) ? "true" : RECORD.no.test(text) ? "false" : undefined;

  if (type === "date") return /^\d{4}-\d\d-\d\d$/.exec(text)?.[0];
  if (/^(time|(naive|utc)_datetime)/.test(type)) {
    const [, date, time, seconds = ":00"] =
      /^(\d{4}-\d\d-\d\d[T ])?(\d\d:\d\d)(:\d\d)?/.exec(text) ?? [];
    if (!time || type.startsWith("time") === !!date) return undefined;
    return `${date?.replace("T", " ") ?? ""}${time}${seconds}`;
  }
  const number = /^[^\d-]{0,4}(-?\d+(\.\d+)?)\D{0,12}$/.exec(text.replace(/,(?=\d{3}\b)/g, ""));
  if (type === "integer") return number && !number[2] ? String(BigInt(number[1] ?? 0)) : undefined;
  return /^(float|decimal)$/.test(type) ? number?.[1] : undefined;
}

/** "In review" shows `in_review`. Words alone cannot tell "A+" from "A-", or read other scripts. */
function allowedValueFor(values: string[], text: string): string | undefined {
  const own = `${words(text)}`;
  const alike = own ? values.filter((each) => `${words(each)}` === own) : [];
  return values.find((each) => each.toLowerCase() === text.toLowerCase()) ?? only(alike);
}

/** Splits `contact[email]` into "contact" and "email". Nested names are not split. */
export function partsOfName(name = ""): { owner: string; field: string } {
  const [, owner = "", field = name] = /^(\w+)\[(\w+)\]$/.exec(name) ?? [];
  return { owner, field };
}

export function valuesInForm(
  schema: Schema,
  controls: Element[],
  fieldIn = (param: string) => partsOfName(param).field,
): ShownValue[] {
  return controls.flatMap((control): ShownValue[] => {
    const name = fieldIn(control.attribs.name ?? "");
    const field = settableFields(schema).find((each) => each.name === name);
    const text = field && controlValue(control, field);
    return field && text ? [{ field, text, source: "form" }] : [];
  });
}

function controlValue(control: Element, { type }: Field): string | undefined {
  if (control.name === "textarea") return textContent(control);
  if (control.name === "select")
    return optionsOf(control).find((each) => hasAttribute(each, "selected"))?.attribs.value;
  const [kind, isChecked] = [controlType(control), hasAttribute(control, "checked")];
  if (type === "boolean" && kind !== "radio")
    return kind === "checkbox" ? String(isChecked) : undefined;
  return isChecked || !/^(radio|checkbox)$/.test(kind) ? control.attribs.value : undefined;
}

/** A table row's values, by the headers of their columns. */
export function valuesInCells(schema: Schema, row: Element): ShownValue[] {
  const headers = headersAbove(row);
  return childElements(row).flatMap((cell, index): ShownValue[] => {
    const field = cell.name === "td" && fieldLabelled(schema, headers[index] ?? "");
    const text = field && textRunsIn(cell)[0]?.text;
    return field && text ? [{ field, text, source: "label" }] : [];
  });
}

/** Values that follow their field's name, as in a `dl`, or whose element is named after it. */
export function labelledValues(schema: Schema, runs: TextRun[]): ShownValue[] {
  return runs.flatMap(({ element, text }, index): ShownValue[] => {
    const [, label = text, rest] = /^([^:]{1,30}): (.+)/.exec(text) ?? [];
    const field = label.length <= 30 ? fieldLabelled(schema, label) : undefined;
    const next = runs[index + 1];
    const isPair =
      next &&
      (element.name === "dt"
        ? !!closest(next.element, "dd")
        : textRunsIn(element.parent as Element).length === 2 &&
          textRunsIn(element.parent as Element)[1]?.element === next.element);
    const value = rest ?? (isPair ? next.text : undefined);
    if (field && value && valueFor(field.parent ? { ...field, type: "string" } : field, value))
      return [{ field, text: value, source: "label" }];
    const names = `${element.attribs.class ?? ""} ${element.attribs["data-role"] ?? ""}`.split(" ");
    const named = settableFields(schema).find(({ name }) => names.includes(name));
    if (named) return [{ field: named, text, source: "guess" }];
    const state = settableFields(schema).find((each) => each.values && valueFor(each, text));
    const isControl = closest(element, "a, button");
    return state && !isControl ? [{ field: state, text, source: "guess" }] : [];
  });
}

/** The values of array fields, from a list that follows the field's label. */
export function listedValues(schema: Schema, root: Element): ShownValue[] {
  return select(root, "* + ol, * + ul").flatMap((list): ShownValue[] => {
    const siblings = childElements(list.parent as Element);
    const label = plainText(siblings[siblings.indexOf(list) - 1] as Element);
    const field = label.length <= 30 ? fieldLabelled(schema, label) : undefined;
    const text = childElements(list).map(plainText).join("\n");
    return field?.type === "array" ? [{ field, text, source: "label" }] : [];
  });
}

/** Unlabelled dates, from a text with one for each date field: "2026-01-01 to 2026-01-31". */
export function bareDates(schema: Schema, runs: TextRun[]): ShownValue[] {
  const fields = settableFields(schema).filter(({ type }) => type === "date");
  const dated = runs.map(({ text }) => text.match(/\b\d{4}-\d\d-\d\d\b(?![T ]\d)/g) ?? []);
  const dates = only(dated.filter(({ length }) => length > 0 && length === fields.length));
  return fields.flatMap((field, index): ShownValue[] => {
    const text = dates?.[index];
    return text ? [{ field, text, source: "guess" }] : [];
  });
}

/** Reads a row's only checkbox as the boolean field that it names, or else the only one. */
export function valueOfCheckbox(schema: Schema, row: Element): ShownValue[] {
  const box = only(allElements(row).filter((each) => controlType(each) === "checkbox"));
  const flags = settableFields(schema).filter(({ type }) => type === "boolean");
  const said = words(Object.values(box?.attribs ?? {}).join(" "));
  const field = flags.find(({ name }) => said.includes(name)) ?? only(flags);
  if (!box || !field || said.some((word) => word.startsWith("select"))) return [];
  return [{ field, text: String(hasAttribute(box, "checked")), source: "label" }];
}

/** A board's column, such as `<ul id="done">`, is named after the state of its rows. */
export function valueOfColumn(schema: Schema, row: Element): ShownValue[] {
  const names = Object.values(parentElement(row)?.attribs ?? {});
  return settableFields(schema).flatMap((field): ShownValue[] => {
    const text = field.values?.find((each) => names.includes(each));
    return text ? [{ field, text, source: "guess" }] : [];
  });
}

/** A title as the value of the field that names the record. */
export function asName(schema: Schema, text: string | undefined): ShownValue[] {
  const field = nameField(schema);
  if (!field || !text || !/\p{L}/u.test(text)) return [];
  const last = field.name === RECORD.firstName ? fieldNamed(schema, RECORD.lastName) : undefined;
  const [, first, rest] = /^(\S+) (.+)/.exec(text) ?? [];
  if (!last || !first || !rest) return [{ field, text, source: "guess" }];
  return [
    { field, text: first, source: "guess" },
    { field: last, text: rest, source: "guess" },
  ];
}
