// How PhoenixTest.Playwright 0.14 finds elements. It builds Playwright's selectors, so the rules
// for roles and labels are Playwright's.

import { only, select } from "../../analysis/pages/select.ts";
import { textContent } from "../../html/text.ts";
import { ancestors, type Element, elementsIn } from "../../html/tree.ts";
import type { Role } from "../../locators/locator.ts";
import { isFieldRole, type QueryLocator } from "../../locators/queries.ts";
import { containsText, normalize } from "../../page/text.ts";
import { cssString } from "../../selector/escape.ts";
import { type ElementToFind, type Finder, locate } from "../finder.ts";
import { byLabel, byRole, hasParts, toPlaywrightCss } from "../playwright.ts";
import { visibleContent } from "./shown-text.ts";

export interface PlaywrightQuery {
  /** A selector that finds the element in the whole page. Every call takes one. */
  selector: string;
  /** The element's name or label, for PhoenixTest's own calls. */
  words?: { text: string; exact: boolean; within?: string };
}

/** The library puts text between quotes without escaping it. */
export const isQuotable = (text: string) => !/["\\]/.test(text);

export const withText = (selector: string, text?: string) =>
  text ? `${selector}:has-text(${cssString(text)})` : selector;

export const phoenixTestPlaywrightFinder: Finder<PlaywrightQuery> = {
  bySelector(selector, target, text) {
    const { frames = [], hosts = [] } = target ?? {};
    const entered = frames.flatMap((frame) => [
      typeof frame === "string" ? frame : `iframe >> nth=${frame}`,
      "internal:control=enter-frame",
    ]);
    const inside = [...hosts, withText(selector, text)].map(toPlaywrightCss);
    return { selector: [...entered, ...inside].join(" >> ") };
  },
  byText: (role, text) => ({
    selector: selectorForWords(role, text, false),
    ...(isQuotable(text) && role !== "element" && { words: { text, exact: false } }),
  }),
  textOf: visibleContent,
  ignoresCase: true,
  queryFor,
};

function queryFor(locator: QueryLocator, sought: ElementToFind): PlaywrightQuery | undefined {
  const { scope, selector, text, fragile } = locator;
  const { role, element, page } = sought;
  const within = scope && cssFor(scope.element, page.root, scope.selector, scope.text);
  if (scope && (!within || (hasParts(selector) && !fragile))) return undefined;
  const root = scope?.element ?? page.root;
  const scoped = (inner: string) => (within ? `${within} >> ${inner}` : inner);
  if (selector !== undefined) {
    const css = isFieldRole(role) && text ? undefined : cssFor(element, root, selector, text);
    return css ? { selector: scoped(css) } : undefined;
  }
  const exact = text && isQuotable(text) ? exactnessFor(role, element, root, text) : undefined;
  if (!text || exact === undefined) return undefined;
  const plain =
    isFieldRole(role) && locate(phoenixTestPlaywrightFinder, { ...sought, role: "selector" });
  const whole =
    plain && !plain.locator.fragile
      ? plain.query.selector
      : scoped(selectorForWords(role, text, exact));
  return { selector: whole, words: { text, exact, within } };
}

/** The `exact` option with which the text matches only this element. Tries the default first. */
function exactnessFor(role: Role, element: Element, root: Element, text: string) {
  const [loose, exact] = isFieldRole(role) ? byLabel(root, text) : byRole(root, role, text);
  // A label's text includes that of a textarea inside it, which changes as the test types.
  const isSteady =
    element.name !== "textarea" || !ancestors(element).some(({ name }) => name === "label");
  const order = isFieldRole(role) && isSteady ? [true, false] : [false, true];
  return order.find((isExact) => only((isExact ? exact : loose)?.[1] ?? []) === element);
}

function selectorForWords(role: Role, text: string, exact: boolean): string {
  const quoted = `${JSON.stringify(text)}${exact ? "s" : "i"}`;
  if (role === "link" || role === "button") return `internal:role=${role}[name=${quoted}]`;
  return `internal:${isFieldRole(role) ? "label" : "text"}=${quoted}`;
}

function cssFor(wanted: Element, root: Element, selector = "*", text?: string) {
  const textOf = (each: Element) => normalize(textContent(each));
  const holders = select(root, selector).filter(
    (each) =>
      each !== root && (!text || containsText(textOf(each).toLowerCase(), text.toLowerCase())),
  );
  const css = toPlaywrightCss(selector);
  if (only(holders) === wanted) return withText(css, text);
  if (!text) return undefined;
  // `:text-is` looks at an element's own text nodes.
  const says = (each: Element) => each.children.length === 1 && textOf(each) === text;
  const isLeaf = (each: Element) => says(each) && elementsIn(each, () => true).length === 0;
  const exactly = `:text-is(${cssString(text)})`;
  if (isLeaf(wanted) && only(holders.filter(says)) === wanted) return css + exactly;
  const around = holders.filter((each) => elementsIn(each, isLeaf).length > 0);
  return only(around) === wanted ? `${css}:has(${exactly})` : undefined;
}
