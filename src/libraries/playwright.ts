import { memoize, memoizeAll } from "../analysis/memo.ts";
import { labelsIn, only } from "../analysis/pages/select.ts";
import { queryAll } from "../html/query.ts";
import { textContent } from "../html/text.ts";
import {
  type AnyNode,
  attribute,
  type Element,
  elementsIn,
  hasAttribute,
  rootOf,
} from "../html/tree.ts";
import type { Role } from "../locators/locator.ts";
import { isFieldRole } from "../locators/queries.ts";
import { controlType, isButton } from "../page/controls.ts";
import { idIndex } from "../page/lookup.ts";
import { clickableNamer } from "../page/names.ts";
import { normalize } from "../page/text.ts";
import type { Finder } from "./finder.ts";
import { quoted } from "./javascript.ts";

/** A locator's code without its receiver, and the elements that it finds. */
type Way = [code: string, found: Element[]];

const textOf = memoize((element: Element) => normalize(textContent(element)));
const hasText = (actual: string, text: string) => actual.toLowerCase().includes(text.toLowerCase());

/**
 * Playwright's locators, as code. Text matches as a case-insensitive substring unless it is exact.
 * Playwright skips hidden elements. Visibility is unknown here, so they count as matches.
 */
export const playwrightFinder: Finder<string> = {
  bySelector(selector, target, text) {
    const { frames = [], hosts = [] } = target ?? {};
    const locator = (css: string) => `.locator(${quoted(toPlaywrightCss(css))})`;
    const frame = (one: string | number) =>
      typeof one === "string"
        ? `.frameLocator(${quoted(one)})`
        : `.locator("iframe").nth(${one}).contentFrame()`;
    const filter = text === undefined ? "" : `.filter({ hasText: ${quoted(text)} })`;
    return `page${frames.map(frame).join("")}${[...hosts, selector].map(locator).join("")}${filter}`;
  },
  byText(role, text) {
    if (role === "link" || role === "button")
      return `page.getByRole("${role}", { name: ${quoted(text)} })`;
    return `page.${role === "element" ? "getByText" : "getByLabel"}(${quoted(text)})`;
  },
  textOf,
  ignoresCase: true,
  queryFor({ scope, selector, text, fragile }, { role, element, page: { tree } }) {
    const codeFor = (wanted: Element, ways: Way[]) =>
      ways.find(([, found]) => only(found) === wanted)?.[0];
    const outer = scope ? codeFor(scope.element, bySelector(tree, scope.selector, scope.text)) : "";
    if (outer === undefined || (scope && hasParts(selector) && !fragile)) return undefined;
    const inner = codeFor(element, waysTo(scope?.element ?? tree, role, selector, text));
    return inner && `page${outer}${inner}`;
  },
};

/** Playwright writes `:has-text` for `:lexbor-contains`, and `:scope` for `:host`. */
export const toPlaywrightCss = (selector: string) =>
  selector.replaceAll(":lexbor-contains(", ":has-text(").replace(/^:host\b/, ":scope");

/** Unlike a browser, Playwright looks for all parts of a selector inside the scope. */
export const hasParts = (selector = "") => /[ >]/.test(selector.replace(/"[^"]*"/g, ""));

function waysTo(root: AnyNode, role: Role, selector?: string, text?: string): Way[] {
  if (selector !== undefined)
    return isFieldRole(role) && text ? [] : bySelector(root, selector, text);
  return isFieldRole(role) ? byLabel(root, text ?? "") : byRole(root, role, text ?? "");
}

/** `getByRole` with a substring of the name, then with `exact`. */
export const byRole = memoizeAll((root: AnyNode, role: string, text: string): Way[] => {
  const namesOf = clickableNamer(root);
  const elements = elementsIn(root, (each) => roleOf(each) === role);
  const nameOf = (each: Element) => {
    const { shown, other } = namesOf(each);
    const isAria = hasAttribute(each, "aria-label") || hasAttribute(each, "aria-labelledby");
    const name = (isAria ? other[0] : (shown[0] ?? other[0])) ?? "";
    // Hidden parts and an image's alt text change the accessible name.
    const hidden = isAria
      ? []
      : queryAll(each, '[aria-hidden="true"], [hidden]').map(textOf).filter(Boolean);
    const isWhole =
      isAria || !shown[0] || queryAll(each, 'img[alt]:not([alt=""]), title').length === 0;
    return (
      hidden.reduce((rest, part) => normalize(rest.replace(part, " ")), name) +
      (isWhole ? "" : " …")
    );
  };
  return loosely(
    elements,
    text,
    (each) => [nameOf(each)],
    (exact) => `.getByRole("${role}", { name: ${quoted(text)}${exact ? ", exact: true" : ""} })`,
  );
});

/** `getByLabel`, then `getByPlaceholder`, each with a substring and then with `exact`. */
export const byLabel = memoizeAll((root: AnyNode, text: string): Way[] => {
  const all = elementsIn(root, () => true);
  const call = (method: string) => (exact: boolean) =>
    `.${method}(${quoted(text)}${exact ? ", { exact: true }" : ""})`;
  const placeholderOf = (each: Element) => [attribute(each, "placeholder") ?? []].flat();
  return [
    ...loosely(all, text, labelTextsIn(rootOf(root)), call("getByLabel")),
    ...loosely(all, text, placeholderOf, call("getByPlaceholder")),
  ];
});

function loosely(
  elements: Element[],
  text: string,
  namesOf: (element: Element) => string[],
  code: (exact: boolean) => string,
): Way[] {
  const named = elements.filter((each) => namesOf(each).some((name) => hasText(name, text)));
  return [
    [code(false), named],
    [code(true), named.filter((each) => namesOf(each).includes(text))],
  ];
}

const bySelector = memoizeAll((root: AnyNode, selector: string = "*", text?: string): Way[] => {
  const found = queryAll(root, selector);
  const code = `.locator(${quoted(selector)}`;
  if (text === undefined) return [[`${code})`, found]];
  const hasPart = (each: Element) => elementsIn(each, (part) => textOf(part) === text).length > 0;
  const holders = found.filter((each) => hasText(textOf(each), text));
  return [
    [`${code}, { hasText: ${quoted(text)} })`, holders],
    [
      `${code}, { has: page.getByText(${quoted(text)}, { exact: true }) })`,
      holders.filter(hasPart),
    ],
  ];
});

function roleOf(element: Element): string | undefined {
  if (hasAttribute(element, "role")) return attribute(element, "role");
  if (element.name === "a" || element.name === "area")
    return hasAttribute(element, "href") ? "link" : undefined;
  const isFile = controlType(element) === "file";
  return isFile || (isButton(element) && element.name !== "summary") ? "button" : undefined;
}

/** An ARIA name overrides the labels, and a label's text includes that of a control inside it. */
function labelTextsIn(tree: AnyNode): (element: Element) => string[] {
  const byId = idIndex(tree);

  return (element) => {
    const referred = attribute(element, "aria-labelledby")
      ?.split(/\s+/)
      .flatMap((id) => byId(id) ?? []);
    if (referred?.length) return referred.map(textOf);
    const own = normalize(attribute(element, "aria-label") ?? "");
    return own ? [own] : (labelsIn(tree).get(element)?.map(textOf) ?? []);
  };
}
