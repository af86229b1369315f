// What PhoenixTest 0.2 finds and sends, in Floki's tree. Where it raises, these return nothing.

import { memoize, memoizeAll } from "../analysis/memo.ts";
import { topKeyOf, type Values } from "../analysis/messages/values.ts";
import { allElements, only, select } from "../analysis/pages/select.ts";
import type { TestPage } from "../analysis/pages/test-page.ts";
import { childElements, type Element, isTag } from "../html/tree.ts";
import { closest } from "../page/lookup.ts";
import { isPlainIdentifier } from "../selector/escape.ts";
import { trimmedText } from "./floki/tree.ts";

export function find({ root }: TestPage, selector: string, text = ""): Element | undefined {
  return only(select(root, selector).filter((each) => trimmedText(each).includes(text)));
}

/** The library rebuilds a selector from an element's id or attributes. Returns its matches. */
export function lookAlikes(element: Element, { root }: TestPage): Element[] {
  const { id } = element.attribs;
  if (id !== undefined) return isPlainIdentifier(id) ? [...select(root, `#${id}`)] : [];
  // The test environment renders no `data-phx-loc`.
  const pairs = Object.entries(element.attribs).filter(
    ([name]) => !/^(class|data-phx-loc)$/.test(name),
  );
  const isReadable = ([name, value]: [string, string]) =>
    /^[a-z][\w-]*$/.test(name) && /^[ -~]*$/.test(value) && !/["\\]|#\{/.test(value);
  if (!pairs.every(isReadable)) return [];
  return select(root, element.name).filter(({ attribs }) =>
    pairs.every(([name, value]) => (attribs[name] ?? "") === value),
  );
}

/**
 * The library looks for the button again in each form's pretty-printed HTML, where its text matches
 * only if it is a single text node.
 */
export const formOfButton = memoizeAll((button: Element, page: TestPage): Element | undefined => {
  const text = trimmedText(button);
  const runs = allElements(button).flatMap(({ children }) =>
    children.filter((each) => !isTag(each)),
  );
  if (runs.length > 1 && (page.live || !button.attribs.id)) return undefined;
  const twins = lookAlikes(button, page).filter((each) => trimmedText(each).includes(text));
  return only([...new Set(twins.flatMap((each) => closest(each, "form") ?? []))]);
});

const isNested = (name?: string) => /^[\w|-]+(\[[\w|-]+\])*$/.test(name ?? "");

const PREFILLED = [
  'input[type="hidden"]',
  'input:not([disabled])[type="radio"][checked="checked"][value]',
  'input:not([disabled])[type="checkbox"][checked="checked"][value]',
  'input:not([disabled])[type="text"][value]',
  "input:not([disabled]):not([type])[value]",
  "select:has(option)",
];

/** The values that the library reads from a form. Of `post[a]` and `post[b]` it keeps the last. */
export const prefilledValues = memoize((form: Element): Values | undefined => {
  const kept = new Map<string, [string, unknown]>();
  for (const field of PREFILLED.flatMap((selector) => select(form, selector))) {
    const { name } = field.attribs;
    if (name === undefined) return undefined;
    const option = only(select(field, "option[selected]")) ?? select(field, "option")[0];
    kept.set(topKeyOf(name), [name, (option ?? field).attribs.value ?? null]);
  }
  const values = new Map(kept.values());
  return [...values.keys()].every(isNested) ? values : undefined;
});

/** A button's name and value. On a static page, a field with the same top-level key wins. */
export function buttonValues({ attribs }: Element, taken: Values = new Map()): Values {
  const { name, value } = attribs;
  if (!name || value === undefined || !isNested(name)) return new Map();
  const isTaken = [...taken.keys()].some((each) => topKeyOf(each) === topKeyOf(name));
  return new Map(isTaken ? [] : [[name, value]]);
}

/** Whether the library's field validation passes. It rejects lists, files and `optgroup`. */
export function validates(form: Element, names: Iterable<string>): boolean {
  const fields = select(form, 'input:not([type="file"]), select, textarea');
  const isPlain = (list: Element) =>
    list.children.every((each) => isTag(each) && childElements(each).length === 0);
  const known = new Set(fields.map(({ attribs }) => attribs.name));
  return (
    select(form, "select").every(isPlain) &&
    [...names].every((name) => known.has(name) && isNested(name))
  );
}

/**
 * Whether a nested key is also among the form's defaults. Those have string keys, which override
 * the same keys given as atoms.
 */
export function clashes(form: Element, given: Values): boolean {
  const firstTwo = (name: string) => /^[^[]+\[[^\]]+\]/.exec(name)?.[0] ?? [];
  const taken = new Set([...(prefilledValues(form)?.keys() ?? [])].flatMap(firstTwo));
  return [...given.keys()].flatMap(firstTwo).some((name) => taken.has(name));
}
