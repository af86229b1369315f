import { ancestors, type Element } from "../../html/tree.ts";
import type { Outcome } from "../evidence/outcomes.ts";
import type { TestPage } from "../evidence/pages.ts";
import { classesOf, namesOf, tagOf } from "../ladder/selectors.ts";
import { perQuestion } from "../memo.ts";
import { selectWithText, type TextRule } from "../select.ts";

export type TextOutcome = Exclude<Outcome, { kind: "path" }>;

/** The shortest wait for late content. A test's machine may be slower than the developer's. */
const LEAST_TIMEOUT_MS = 1000;

/** A recording does not say how long the server took to order a move on its own. */
export const MOVE_TIMEOUT_MS = 5000;

export function timeoutFor(ms: number): number {
  return Math.max(LEAST_TIMEOUT_MS, Math.ceil((ms * 3) / 1000) * 1000);
}

/**
 * A selector under which the outcome's text is there, or gone, by a library's rule for text.
 * `exact` is for text that is also part of another's, such as "Kite" beside "Kite string".
 */
export function selectorFor(
  { element, text, page, unlike, kind }: Omit<TextOutcome, "about">,
  textOf: TextRule,
  exact = false,
): string | undefined {
  const has = ({ root }: TestPage, selector: string) =>
    selectWithText(root, selector, text, textOf).some((each) => !exact || textOf(each) === text);
  const present = kind === "appeared";
  return candidates(element, page).find(
    (selector) => has(page, selector) === present && (!unlike || has(unlike, selector) !== present),
  );
}

const candidates = perQuestion((element: Element, page: TestPage): string[] => {
  const { name, attribs } = element;
  if (tagOf(element) !== name) return [];
  const named = ancestors(element).find((each) => namesOf(each, page)[0]);
  const anchor = named && namesOf(named, page)[0];
  const role = attribs.role === "alert" ? ['[role="alert"]'] : [];
  const error = attribs.class?.match(/(?<=^| )[a-z-]*(error|invalid)[a-z-]*(?= |$)/)?.[0];
  const own = [...role, ...(error ? [`.${error}`] : []), ...classesOf(element)];
  const plain = /^h[1-6]$/.test(name) ? [name] : own;
  return [...namesOf(element, page), ...plain, ...(anchor ? [`${anchor} ${name}`] : []), name];
});
