// How Wallaby 0.31 finds elements: the XPath expressions of its `Query` module. A query must match
// exactly one element. Wallaby skips hidden elements, but this model counts them.

import { memoize, memoizeAll } from "../../analysis/memo.ts";
import { allElements, only, select } from "../../analysis/pages/select.ts";
import { textContent } from "../../html/text.ts";
import { ancestors, type Element, elementsIn } from "../../html/tree.ts";
import type { Role } from "../../locators/locator.ts";
import { isFieldRole } from "../../locators/queries.ts";
import type { Finder } from "../finder.ts";
import { isHidden, renderedText } from "./shown-text.ts";

/** A call of `Wallaby.Query`. */
export interface WallabyLookup {
  method: (typeof METHODS)[keyof typeof METHODS] | "css" | "xpath";
  value: string;
  text?: string;
}

export interface WallabyQuery extends WallabyLookup {
  scope?: WallabyLookup;
  /** Selectors, or positions among the iframes. */
  frames?: (string | number)[];
  isInShadowRoot?: boolean;
}

const METHODS = {
  link: "link",
  button: "button",
  text: "text_field",
  select: "select",
  checkbox: "checkbox",
  radio: "radio_button",
  file: "file_field",
} as const;

type NamedRole = keyof typeof METHODS;
const isNamed = (role: Role): role is NamedRole => role in METHODS;

/** Wallaby puts text into an XPath string without escaping it. */
export const isQuotable = (text: string) => !text.includes('"');

export const wallabyFinder: Finder<WallabyQuery> = {
  bySelector: (value, target, text) => ({
    method: "css",
    value,
    text,
    frames: target?.frames,
    isInShadowRoot: !!target?.hosts?.length,
  }),
  byText: (role, text) =>
    isNamed(role) && isQuotable(text)
      ? { method: METHODS[role], value: text }
      : { method: "css", value: "body *:not(:has(*))", text },
  textOf: renderedText,

  queryFor({ scope, selector, text }, { role, element, page }) {
    const outer = scope && bySelector(scope.element, page.root, scope.selector, scope.text);
    if (scope && !outer) return undefined;
    const root = scope?.element ?? page.root;
    const inner =
      selector === undefined
        ? byWords(role, element, root, text ?? "")
        : !(isFieldRole(role) && text) && bySelector(element, root, selector, text);
    return inner ? { ...inner, scope: outer } : undefined;
  },
};

/** XPath's `normalize-space(string(.))`, which leaves a no-break space as it is. */
const stringOf = memoize((element: Element) =>
  textContent(element)
    .replace(/[ \t\r\n]+/g, " ")
    .replace(/^ | $/g, ""),
);

function byWords(role: Role, wanted: Element, root: Element, value: string) {
  if (!isNamed(role) || !isQuotable(value)) return undefined;
  if (only(matches(root, role, value)) === wanted) return { method: METHODS[role], value };
  return isFieldRole(role) ? undefined : byWholeText(wanted, root, value);
}

function bySelector(
  wanted: Element,
  root: Element,
  value = "*",
  text?: string,
): WallabyLookup | undefined {
  if (value.includes("-contains(")) return undefined;
  // If the server's HTML hides the element, a script will have shown it before the test acts on it.
  const textOf = isHidden(wanted) ? stringOf : renderedText;
  const found = select(root, value).filter(
    (each) => each !== root && (!text || textOf(each).includes(text)),
  );
  if (only(found) === wanted) return { method: "css", value, text };
  return text && isQuotable(text) ? byWholeText(wanted, root, text) : undefined;
}

/** An exact match, for text that another element's text contains: "Kite" beside "Kite string". */
function byWholeText(wanted: Element, root: Element, text: string): WallabyLookup | undefined {
  if (wanted.namespace?.endsWith("svg")) return undefined;
  const alike = elementsIn(root, ({ name }) => name === wanted.name);
  const says = (each: Element) => stringOf(each) === text;
  const test = `normalize-space()=${text.includes("'") ? `"${text}"` : `'${text}'`}`;
  if (only(alike.filter(says)) === wanted)
    return { method: "xpath", value: `.//${wanted.name}[${test}]` };
  if (only(alike.filter((each) => elementsIn(each, says).length > 0)) === wanted)
    return { method: "xpath", value: `.//${wanted.name}[.//*[${test}]]` };
  return undefined;
}

const BUTTON_TYPE = /^(submit|reset|button|image)$/;

const IS_KIND: Record<NamedRole, (element: Element) => boolean> = {
  link: ({ name, attribs }) => name === "a" && "href" in attribs,
  button: ({ name, attribs: { type } }) =>
    name === "button"
      ? BUTTON_TYPE.test(type ?? "submit")
      : name === "input" && BUTTON_TYPE.test(type ?? ""),
  text: ({ name, attribs: { type = "" } }) =>
    /^(input|textarea)$/.test(name) && !/^(submit|image|radio|checkbox|hidden|file)$/.test(type),
  select: ({ name }) => name === "select",
  checkbox: ({ name, attribs }) => name === "input" && attribs.type === "checkbox",
  radio: ({ name, attribs }) => name === "input" && attribs.type === "radio",
  file: ({ name, attribs }) => name === "input" && attribs.type === "file",
};

const matches = memoizeAll((root: Element, role: NamedRole, text: string): Element[] => {
  const hasText = (each: Element) => stringOf(each).includes(text);
  const top = ancestors(root).at(-1) ?? root;
  const labels = allElements(top).filter((each) => each.name === "label" && hasText(each));
  const labelled = new Set(labels.flatMap(({ attribs }) => attribs.for ?? []));

  return elementsIn(root, IS_KIND[role]).filter((each) => {
    const { id, name, value, alt, title, placeholder } = each.attribs;
    if (role === "button") return [id, name, value, alt, title].includes(text) || hasText(each);
    if (role === "link") {
      const alts = select(each, "img").map(({ attribs }) => attribs.alt);
      return id === text || hasText(each) || [title, ...alts].some((own) => own?.includes(text));
    }
    const names = [id, name, role === "select" || role === "file" ? undefined : placeholder];
    const keys = role === "select" ? [id, name] : [id];
    return (
      names.includes(text) ||
      keys.some((key) => key !== undefined && labelled.has(key)) ||
      ancestors(each).some((around) => around !== root && labels.includes(around))
    );
  });
});
