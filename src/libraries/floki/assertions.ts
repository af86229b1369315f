import type { TextOutcome } from "../../analysis/outcomes/outcome.ts";
import { selectWithText } from "../../analysis/pages/select.ts";
import type { TestPage } from "../../analysis/pages/test-page.ts";
import { flokiContains, flokiReads } from "../../locators/engines.ts";
import { isMetBy } from "../../plan/assertions/checks.ts";
import { assertionFor } from "../../plan/assertions/text-assertion.ts";
import type { Assertion } from "../../plan/target.ts";
import { collapsedText } from "./tree.ts";

/** What an assertion counts in Floki's tree. Undefined if Floki would misread its selector. */
export function flokiMatches(
  { selector, text = "" }: Assertion,
  { root }: TestPage,
  textOf = collapsedText,
) {
  return flokiReads(selector) ? selectWithText(root, selector, text, textOf) : undefined;
}

/** An outcome as an assertion that holds on `page`, which is Floki's tree of the outcome's own. */
export function flokiAssertion(outcome: TextOutcome, page: TestPage, textOf = collapsedText) {
  const expected = assertionFor(outcome, collapsedText);
  return expected && isMetBy(expected, flokiMatches(expected, page, textOf)) ? expected : undefined;
}

/** The assertion as a selector alone, if that says the same on `page` and on the page before it. */
export function asSelector(
  expected: Assertion,
  page: TestPage,
  before?: TestPage,
): string | undefined {
  const test = expected.text ? flokiContains(expected.text) : "";
  const selector = expected.selector.endsWith(test) ? expected.selector : expected.selector + test;
  const agrees = (each: TestPage) => {
    const found = flokiMatches({ selector }, each);
    return !!found && found.length === flokiMatches(expected, each)?.length;
  };
  return agrees(page) && (!before || agrees(before)) ? selector : undefined;
}
