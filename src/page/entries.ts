import { attribute, type Element, hasAttribute } from "../html/tree.ts";
import { controlsOf, controlType, fieldKind, isDisabled } from "./controls.ts";
import { optionValue, type Upload } from "./fields.ts";
import { closest, type Page } from "./page.ts";
import { outputEncoding } from "./url.ts";

export type FormEntry = [name: string, value: string | Upload];

const NO_FILE: Upload = { name: "", type: "application/octet-stream", bytes: new Uint8Array() };
const HAS_DIRECTION = /^(text|search|tel|url|email|password|hidden|submit|textarea)$/;

/** The form's entries, as `new FormData(form, submitter)` lists them. */
export function formEntries(page: Page, form: Element, submitter?: Element): FormEntry[] {
  return controlsOf(form)
    .filter((control) => !isDisabled(control))
    .flatMap((control) => controlEntries(page, form, control, submitter));
}

function controlEntries(
  page: Page,
  form: Element,
  control: Element,
  submitter?: Element,
): FormEntry[] {
  const type = controlType(control);
  const name = attribute(control, "name");
  if (type === "image" && control === submitter) {
    // An image button sends the click's coordinates, which are 0, 0 from the keyboard.
    return ["x", "y"].map((axis) => [name ? `${name}.${axis}` : axis, "0"]);
  }
  if (!name || (!fieldKind(control) && type !== "hidden" && control !== submitter)) return [];
  if (type === "hidden" && name.toLowerCase() === "_charset_")
    return [[name, formEncoding(page, form)]];
  const entries = values(page, control).map((value): FormEntry => [name, value]);
  const dirname = attribute(control, "dirname");
  if (dirname && control.name !== "button" && HAS_DIRECTION.test(type)) {
    entries.push([dirname, direction(control, page.fields.value(control))]);
  }
  return entries;
}

function values({ fields }: Page, control: Element): FormEntry[1][] {
  switch (controlType(control)) {
    case "select":
      return fields
        .selected(control)
        .filter((option) => !isDisabled(option))
        .map(optionValue);
    case "checkbox":
    case "radio":
      return fields.checked(control) ? [fields.value(control)] : [];
    case "file":
      return fields.files(control).length > 0 ? fields.files(control) : [NO_FILE];
    case "submit":
      if (control.name === "input" && !hasAttribute(control, "value")) return ["Submit"];
  }
  return [fields.value(control)];
}

function direction(control: Element, value: string): string {
  const dirOf = (element?: Element) => element && attribute(element, "dir")?.toLowerCase();
  const dir = dirOf(closest(control, (element) => /^(ltr|rtl|auto)$/.test(dirOf(element) ?? "")));
  const startsRightToLeft = /^\P{L}*[\p{Script=Arabic}\p{Script=Hebrew}]/u.test(value);
  return dir === "rtl" || (dir === "auto" && startsRightToLeft) ? "rtl" : "ltr";
}

export function formEncoding(page: Page, form: Element): string {
  const accepted = attribute(form, "accept-charset")?.split(/[\s,]+/) ?? [];
  return outputEncoding([...accepted, page.encoding]);
}

/** Names shared by several text fields or selects. A server keeps only one of their values. */
export function duplicateNames(form: Element): string[] {
  const seen = new Set<string>();
  const repeated = new Set<string>();
  for (const control of controlsOf(form)) {
    const name = attribute(control, "name");
    const kind = fieldKind(control);
    if (!name || name.includes("[]") || isDisabled(control)) continue;
    if (kind === "text" || kind === "select") (seen.has(name) ? repeated : seen).add(name);
  }
  return [...repeated];
}
