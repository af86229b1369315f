// What PhoenixHtmldriver 0.10 finds and sends.

import { memoize, memoizeAll } from "../analysis/memo.ts";
import { select } from "../analysis/pages/select.ts";
import type { TestPage } from "../analysis/pages/test-page.ts";
import { type Element, hasAttribute } from "../html/tree.ts";
import { flokiText, trimmedText } from "./floki/tree.ts";

/** The links with this text. The library clicks the first, after trying the text as a selector. */
export const linksWithText = memoizeAll(({ root }: TestPage, text: string): Element[] => {
  const isHarmless = /^[A-Za-z\d][\w-]*( [\w-]+)*$/.test(text);
  const last = text.split(" ").at(-1);
  if (!isHarmless || select(root, "*").some(({ name }) => name === last)) return [];
  return select(root, "a").filter((link) => trimmedText(link) === text);
});

/** A form's values by raw field name. If a name repeats, the last value wins, even for a list. */
export const renderedValues = memoize((form: Element): Map<string, string> => {
  const values = new Map<string, string>();
  for (const field of select(form, "input, textarea, select")) {
    const value = fieldValue(field);
    if (field.attribs.name && value !== undefined) values.set(field.attribs.name, value);
  }
  return values;
});

/** A disabled field counts like any other. */
function fieldValue(field: Element): string | undefined {
  if (field.name === "textarea") return trimmedText(field);
  if (field.name === "select") {
    const option = select(field, "option[selected]")[0] ?? select(field, "option")[0];
    return option ? (option.attribs.value ?? flokiText(option)) : "";
  }
  const type = field.attribs.type?.toLowerCase() ?? "text";
  const { value = type === "radio" ? undefined : type === "checkbox" ? "on" : "" } = field.attribs;
  if (/^(checkbox|radio)$/.test(type)) return hasAttribute(field, "checked") ? value : undefined;
  return /^(file|submit|button|reset|image)$/.test(type) ? undefined : value;
}
