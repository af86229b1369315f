import { lookup } from "mrmime";
import { attribute, type Element, elementsIn, hasAttribute } from "../../html/tree.ts";
import { controlType, type FieldKind, formOf } from "../../page/controls.ts";
import { duplicateNames } from "../../page/entries.ts";
import type { Entered, Upload } from "../../page/fields.ts";
import { findOption } from "../../page/find.ts";
import { sanitize } from "../../page/sanitize.ts";
import type { Text } from "../../page/text.ts";
import { describeElement, Mismatch, quote } from "../errors/explain.ts";
import { one, type Scope } from "../scope.ts";
import { BOOLEAN, checkOptions, checkValue, STRING } from "../validate.ts";
import { enabled, type Locator, locateField } from "./locate.ts";

/** An option's text, or its value. */
export type Option = Text | { value: string };

/** The path of a file, or its name and content. */
export type FileSource = string | { name: string; content: string | Uint8Array; type?: string };

const FORMATS: Record<string, string> = {
  number: "1.5",
  date: "2030-12-31",
  month: "2030-12",
  week: "2030-W52",
  time: "23:59",
  "datetime-local": "2030-12-31T23:59",
};

/** Finds a field, and enters what `entry` returns for it. */
export function enterInto(
  scope: Scope,
  locator: Locator,
  kind: FieldKind,
  entry: (field: Element) => Entered | Promise<Entered>,
): Promise<void> {
  return scope.until(async () => {
    const field = locateField(scope.root, locator, kind);
    await enter(scope, field, await entry(field));
  });
}

export async function enter(scope: Scope, field: Element, entered: Entered): Promise<void> {
  const form = formOf(field);
  if (form) {
    rememberForm(scope, form);
    warnOfDuplicates(scope, form);
  }
  // A checkbox that is already in that state is not clicked, so no event is sent.
  if (entered.checked !== scope.page.fields.checked(field))
    await scope.driver.enter(field, entered);
}

export function typed(field: Element, text: string | number): Entered {
  if (typeof text !== "string" && typeof text !== "number") {
    throw new Error(
      `The value must be a string or a number, not ${text === null ? null : typeof text}.`,
    );
  }
  if (hasAttribute(field, "readonly"))
    throw new Mismatch(`${describeElement(field, "")} is read-only.`);
  const type = controlType(field);
  const value = sanitize(field, String(text));
  const format = FORMATS[type];
  if (format && text !== "" && value === "") {
    throw new Error(`${describeElement(field, "")} takes only a value like ${quote(format)}.`);
  }
  const limit = format ? Number.NaN : Number.parseInt(attribute(field, "maxlength") ?? "", 10);
  return { value: limit >= 0 ? value.slice(0, limit) : value };
}

export interface TypeOptions {
  /** Empties the field first. */
  clear?: boolean;
}

export function typeInto(
  scope: Scope,
  field: Locator,
  text: string,
  options: TypeOptions,
): Promise<void> {
  checkValue("The text", text, STRING);
  checkOptions(options, { clear: BOOLEAN });
  const { clear = false } = options;
  return enterInto(scope, field, "text", (input) => ({
    ...typed(input, (clear ? "" : scope.page.fields.value(input)) + text),
    typed: { text, clear },
  }));
}

export function selection(select: Element, wanted: Option | Option[]): Entered {
  const options = [wanted].flat();
  if (options.length !== 1 && !hasAttribute(select, "multiple")) {
    throw new Error(`${describeElement(select, "")} takes one option, not ${options.length}.`);
  }
  const find = (option: Option) => {
    const text = typeof option === "object" && "value" in option ? option.value : option;
    const advice = () => "Give an option's text, or { value }.";
    return enabled(one("option", { text }, findOption(select, option), advice));
  };
  return { selected: options.map(find) };
}

export async function uploads(
  field: Element,
  sources: FileSource | FileSource[],
): Promise<Entered> {
  const files = await Promise.all([sources].flat().map(readUpload));
  if (files.length > 1 && !hasAttribute(field, "multiple")) {
    throw new Error(`${describeElement(field)} takes one file, not ${files.length}.`);
  }
  return { files };
}

export async function readUpload(source: FileSource): Promise<Upload> {
  const file = typeof source === "string" ? await fromDisk(source) : source;
  const type = file.type || lookup(file.name) || "application/octet-stream";
  const { name, content } = file;
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  return { name, type, bytes };
}

async function fromDisk(path: string): Promise<Exclude<FileSource, string>> {
  // Not imported, because the extension bundles the steps too.
  const { readFile } = process.getBuiltinModule("node:fs/promises");
  const { basename } = process.getBuiltinModule("node:path");
  return { name: basename(path), content: await readFile(path) };
}

/** A live page re-renders after each change, so remember the form by its id and position. */
function rememberForm({ tab, page }: Scope, form: Element): void {
  const sameIdForms = () =>
    elementsIn(tab.driver.page.tree, (e) => e.name === "form" && e.attribs.id === form.attribs.id);
  const position = sameIdForms().indexOf(form);
  const pathOf = (url: string) => new URL(url).pathname;
  tab.lastForm = () =>
    pathOf(tab.driver.page.url) === pathOf(page.url) ? sameIdForms()[position] : undefined;
}

function warnOfDuplicates({ tab, page }: Scope, form: Element): void {
  for (const name of duplicateNames(form)) {
    const message =
      `A form on ${new URL(page.url).pathname} has duplicate fields named ${quote(name)}. Most servers ` +
      `keep only the last value; name them ${quote(`${name}[]`)} to send a list.`;
    if (!tab.warned.has(message)) tab.settings.onWarning(message);
    tab.warned.add(message);
  }
}
