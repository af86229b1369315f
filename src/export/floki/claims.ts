import type { Element } from "../../html/tree.ts";
import type { Claim } from "../assertions/checks.ts";
import { selectorFor, type TextOutcome } from "../assertions/text.ts";
import type { TestPage } from "../evidence/pages.ts";
import { selectWithText } from "../select.ts";
import { containing, flokiReads } from "./selectors.ts";
import { collapsedText } from "./tree.ts";

export const NOT_ON_FLOKI =
  "Floki does not find a checked element as a browser does. Give it an id or a test id.";

/** What a claim counts on a page of Floki's. Nothing, if Floki would misread its selector. */
export function matchesOf(
  { selector, text = "" }: Claim,
  { root }: TestPage,
  textOf = collapsedText,
): readonly Element[] | undefined {
  if (!flokiReads(selector)) return undefined;
  return selectWithText(root, selector, text, textOf);
}

export function holds({ count }: Claim, found: readonly Element[] | undefined): boolean {
  return !!found && (count === undefined ? found.length > 0 : found.length === count);
}

/** An outcome as a claim that holds on `page`, which is how Floki reads the outcome's own. */
export function claimOf(
  outcome: TextOutcome,
  page: TestPage,
  textOf = collapsedText,
): Claim | undefined {
  const selector = selectorFor(outcome, collapsedText);
  const count = outcome.kind === "gone" ? 0 : undefined;
  const claim = selector ? { selector, text: outcome.text, count } : undefined;
  return claim && holds(claim, matchesOf(claim, page, textOf)) ? claim : undefined;
}

/** The claim as a selector alone, if that says the same on `page`, and on the page before it. */
export function asSelector(claim: Claim, page: TestPage, before?: TestPage): string | undefined {
  const test = claim.text ? containing("", claim.text) : "";
  const selector = claim.selector.endsWith(test) ? claim.selector : claim.selector + test;
  const agrees = (each: TestPage) => {
    const found = matchesOf({ selector }, each);
    return !!found && found.length === matchesOf(claim, each)?.length;
  };
  return agrees(page) && (!before || agrees(before)) ? selector : undefined;
}
