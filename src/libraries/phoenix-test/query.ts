// How PhoenixTest finds elements. Where it would raise, these functions return nothing.

import { memoizeAll } from "../../analysis/memo.ts";
import { allElements, only, select } from "../../analysis/pages/select.ts";
import type { TestPage } from "../../analysis/pages/test-page.ts";
import { attribute, type Element } from "../../html/tree.ts";
import { closest } from "../../page/lookup.ts";
import { selectInTemplates } from "../floki/tree.ts";
import type { Features } from "../versions.ts";
import { sessionText } from "./text.ts";

/** Where a call looks, and under which release's rules. */
export interface QueryScope {
  page: TestPage;
  /** The page's root, or the element of a `within`. */
  root: Element;
  features: Features;
}

export const textIn = ({ page, root, features }: QueryScope) =>
  sessionText(features, root !== page.root);

export function findAll(scope: QueryScope, selector: string, text: string): Element[] {
  const { root, features } = scope;
  const hidden = features.lazySessions ? [] : selectInTemplates(root, selector);
  return [...select(root, selector), ...hidden].filter(
    (each) => !text || textIn(scope)(each).includes(text),
  );
}

export function findButton(scope: QueryScope, text: string): Element | undefined {
  const { root, features } = scope;
  const isInput = ({ name, attribs }: Element) =>
    name === "input" &&
    /^(button|image|reset|submit)$/.test(attribs.type ?? "") &&
    attribs.value === text;
  if (breaksSelector(text)) return undefined;
  const inputs =
    features.inputButtons && survivesInspect(text) ? allElements(root).filter(isInput) : [];
  return only([
    ...findAll(scope, "button", text),
    ...(features.roleButtons ? findAll(scope, '[role="button"]', text) : []),
    ...inputs,
  ]);
}

export function findByLabel(
  scope: QueryScope,
  selectors: string[],
  text: string,
  exact = true,
): Element | undefined {
  const labels = findAll(scope, "label", text).filter(
    (each) => !exact || textIn(scope)(each) === text,
  );
  const matching = selectors.map((selector) => ({ selector, all: select(scope.root, selector) }));
  const found: Element[] = [];
  for (const label of labels) {
    const id = attribute(label, "for");
    if (id !== undefined && /['\\\n]/.test(id)) return undefined;
    // The library adds the id to a selector unless it seems to be there already.
    const tied = matching.flatMap(({ selector, all }) => {
      const marks = scope.features.matchesWholeIds
        ? [`[id='${id}'`, `[id="${id}"`, `#${id}`]
        : ["[id=", "#"];
      const hasId = marks.some((each) => selector.includes(each));
      return id === undefined ? [] : all.filter((each) => hasId || each.attribs.id === id);
    });
    if (tied.length > 1) return undefined;
    const explicit = tied.find((each) => each.attribs.id === id);
    const implicit = only(
      matching.flatMap(({ all }) => allElements(label).filter((each) => all.includes(each))),
    );
    // 0.5 to 0.7 reparse the label's HTML, so a nested field with content seems to be two fields.
    const { reparsesLabels, lazySessions } = scope.features;
    const changes = reparsesLabels && !lazySessions && implicit?.name !== "input";
    if (explicit && implicit && (explicit !== implicit || changes)) return undefined;
    found.push(...[implicit ?? explicit ?? []].flat());
  }
  return only(found);
}

/** The library writes attribute values into selectors with `inspect`, whose escapes are not CSS's. */
function survivesInspect(value: string): boolean {
  return !breaksSelector(value) && !INVISIBLE.test(value);
}

/** `inspect` writes these as `\uXXXX`, which CSS misreads. The usual one is a no-break space. */
const INVISIBLE = /[\u00A0\u061C\u2000-\u200F\u2028\u2029\u205F-\u2064\uFFF9-\uFFFC]|\u034F/;

function breaksSelector(value: string): boolean {
  return value.length > 4096 || /[\p{Cc}\u202A-\u202E\u2066-\u2069\uFEFF]/u.test(value);
}

/** The attributes from which the library rebuilds a selector for an element that it has found. */
const identifying = memoizeAll(({ attribs }: Element, features: Features): [string, string][] => {
  if (attribs.id !== undefined) return [["id", attribs.id]];
  const skips = (value: string) =>
    features.skipsOnlyJsCommands ? value.includes("[[") : features.skipsBindingsInSelectors;
  // The test environment renders no `data-phx-loc`.
  return Object.entries(attribs).filter(
    ([name, value]) =>
      !/^(class|data-phx-loc)$/.test(name) && !(name.startsWith("phx-") && skips(value)),
  );
});

/** Equal for elements whose rebuilt selectors are equal. */
export const identityOf = memoizeAll((element: Element, features: Features): string =>
  JSON.stringify(identifying(element, features)),
);

const FLAG = /^(autofocus|checked|disabled|hidden|multiple|(form)?novalidate|readonly|required)$/;

/** Floki misreads escapes and empty values. A boolean attribute is safe: its value is its name. */
const misleadsFloki = (name: string, value: string) =>
  value ? /["\\]|#\{/.test(value) : !FLAG.test(name);

/** What the element's rebuilt selector matches. */
export function lookAlikes({ root, features }: QueryScope, element: Element): Element[] {
  const pairs = identifying(element, features);
  const isRead = ([name, value]: [string, string]) =>
    /^-?[a-z_][\w-]*$/.test(name) &&
    survivesInspect(value) &&
    (features.lazySessions || !misleadsFloki(name, value));
  if (!pairs.every(isRead)) return [];
  const [[first = "", wanted] = []] = pairs;
  if (first === "id") return allElements(root).filter(({ attribs }) => attribs.id === wanted);
  return allElements(root).filter(
    (each) =>
      each.name === element.name && pairs.every(([name, value]) => each.attribs[name] === value),
  );
}

/** The same rules, outside any `within`. */
export const unscoped = (scope: QueryScope): QueryScope => ({ ...scope, root: scope.page.root });

/** The one form that holds any of these. */
export function formHolding(root: Element, elements: readonly Element[]): Element | undefined {
  const forms = elements.flatMap((each) => closest(each, "form") ?? []);
  return only([...new Set(forms)].filter((form) => allElements(root).includes(form)));
}
