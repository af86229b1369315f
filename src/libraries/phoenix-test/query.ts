// How PhoenixTest 0.11 finds elements. Where it would raise, these give nothing.
// `root` is the page's root, or the element of a `within`.

import { memoize } from "../../analysis/memo.ts";
import { allElements, only, select } from "../../analysis/pages/select.ts";
import { collapseWhitespace } from "../../html/text.ts";
import {
  type AnyNode,
  attribute,
  type Element,
  isTag,
  isText,
  templateContent,
} from "../../html/tree.ts";
import { closest } from "../../page/page.ts";

/** A space goes before each child element, and a select or text area after other text is left out. */
export const phoenixText = memoize((element: Element) => collapseWhitespace(textBelow(element)));

function textBelow(parent: Element): string {
  let text = "";
  const children: AnyNode[] = (templateContent(parent) ?? parent).children;
  for (const node of children) {
    if (isText(node) && /[^ \t\n\r\f]/.test(node.data)) text += node.data;
    if (isTag(node) && !(text && /^(select|textarea)$/.test(node.name)))
      text += ` ${textBelow(node)}`;
  }
  return text;
}

export function findAll(root: Element, selector: string, text: string): Element[] {
  return select(root, selector).filter((each) => !text || phoenixText(each).includes(text));
}

export function findButton(root: Element, text: string): Element | undefined {
  const isInput = ({ name, attribs }: Element) =>
    name === "input" &&
    /^(button|image|reset|submit)$/.test(attribs.type ?? "") &&
    attribs.value === text;
  if (breaksSelector(text)) return undefined;
  const inputs = survivesInspect(text) ? allElements(root).filter(isInput) : [];
  return only([
    ...findAll(root, "button", text),
    ...findAll(root, '[role="button"]', text),
    ...inputs,
  ]);
}

export function findByLabel(
  root: Element,
  selectors: string[],
  text: string,
  exact = true,
): Element | undefined {
  const labels = findAll(root, "label", text).filter(
    (each) => !exact || phoenixText(each) === text,
  );
  const matching = selectors.map((selector) => ({ selector, all: select(root, selector) }));
  const found: Element[] = [];
  for (const label of labels) {
    const id = attribute(label, "for");
    if (id !== undefined && /['\\\n]/.test(id)) return undefined;
    // The library adds the id to a selector unless it seems to be there already.
    const tied = matching.flatMap(({ selector, all }) => {
      const hasId = [`[id='${id}'`, `[id="${id}"`, `#${id}`].some((each) =>
        selector.includes(each),
      );
      return id === undefined ? [] : all.filter((each) => hasId || each.attribs.id === id);
    });
    if (tied.length > 1) return undefined;
    const explicit = tied.find((each) => each.attribs.id === id);
    const implicit = only(
      matching.flatMap(({ all }) => allElements(label).filter((each) => all.includes(each))),
    );
    if (explicit && implicit && explicit !== implicit) return undefined;
    found.push(...[implicit ?? explicit ?? []].flat());
  }
  return only(found);
}

/** The library writes attribute values into selectors with `inspect`, whose escapes are not CSS's. */
function survivesInspect(value: string): boolean {
  return !breaksSelector(value) && !INVISIBLE.test(value);
}

/** `inspect` writes these as `\uXXXX`, which to CSS is other text. A no-break space is the usual one. */
const INVISIBLE = /[\u00A0\u061C\u2000-\u200F\u2028\u2029\u205F-\u2064\uFFF9-\uFFFC]|\u034F/;

function breaksSelector(value: string): boolean {
  return value.length > 4096 || /[\p{Cc}\u202A-\u202E\u2066-\u2069\uFEFF]/u.test(value);
}

/** The attributes from which the library rebuilds a selector for an element that it has found. */
const identifying = memoize(({ attribs }: Element): [string, string][] => {
  if (attribs.id !== undefined) return [["id", attribs.id]];
  // The test environment renders no `data-phx-loc`.
  return Object.entries(attribs).filter(
    ([name, value]) =>
      !/^(class|data-phx-loc)$/.test(name) && !(name.startsWith("phx-") && value.includes("[[")),
  );
});

/** Equal for elements whose rebuilt selectors are equal. */
export const identityOf = memoize((element: Element): string => {
  return JSON.stringify(identifying(element));
});

/** What the element's rebuilt selector matches. */
export function lookAlikes(root: Element, element: Element): Element[] {
  const pairs = identifying(element);
  if (!pairs.every(([name, value]) => /^-?[a-z_][\w-]*$/.test(name) && survivesInspect(value)))
    return [];
  const [[first = "", wanted] = []] = pairs;
  if (first === "id") return allElements(root).filter(({ attribs }) => attribs.id === wanted);
  return allElements(root).filter(
    (each) =>
      each.name === element.name && pairs.every(([name, value]) => each.attribs[name] === value),
  );
}

/** The one form that holds any of these. */
export function formHolding(root: Element, elements: readonly Element[]): Element | undefined {
  const forms = elements.flatMap((each) => closest(each, ({ name }) => name === "form") ?? []);
  return only([...new Set(forms)].filter((form) => allElements(root).includes(form)));
}
