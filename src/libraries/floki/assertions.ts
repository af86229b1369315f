import type { TextOutcome } from "../../analysis/outcomes/outcome.ts";
import { selectWithText } from "../../analysis/pages/select.ts";
import type { TestPage } from "../../analysis/pages/test-page.ts";
import { flokiContains, flokiReads } from "../../locators/engines.ts";
import { isMetBy } from "../../plan/assertions/checks.ts";
import { assertionFor } from "../../plan/assertions/text-assertion.ts";
import type { Assertion } from "../../plan/target.ts";
import { collapsedText } from "./tree.ts";

/** The assertion's matches in Floki's tree. Undefined if Floki would misread its selector. */
export function flokiMatches(
  { selector, text = "" }: Assertion,
  { root }: TestPage,
  textOf = collapsedText,
) {
  return flokiReads(selector) ? selectWithText(root, selector, text, textOf) : undefined;
}

/** An assertion for the outcome, if it holds on `page`: the outcome's page as Floki parses it. */
export function flokiAssertion(outcome: TextOutcome, page: TestPage, textOf = collapsedText) {
  const expected = assertionFor(outcome, collapsedText);
  return expected && isMetBy(expected, flokiMatches(expected, page, textOf)) ? expected : undefined;
}

/** Folds the assertion's text into its selector, if the match count is the same on both pages. */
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
