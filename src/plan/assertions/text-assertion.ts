import type { TextOutcome } from "../../analysis/outcomes/outcome.ts";
import { selectWithText, type TextRule } from "../../analysis/pages/select.ts";
import { selectorForText } from "../../locators/text.ts";
import type { Assertion } from "../target.ts";

/** Turns an outcome into an assertion. `mayBeExact` if the library can match text exactly. */
export function assertionFor(
  outcome: TextOutcome,
  textOf: TextRule,
  mayBeExact = false,
): Assertion | undefined {
  const { kind, text, ms, page, once, isShort } = outcome;
  // The test's machine may be slower than the developer's.
  const timeout = ms === undefined ? undefined : Math.max(1, Math.ceil((ms * 3) / 1000)) * 1000;
  for (const exact of isShort ? [true, false] : [false, true]) {
    // A short text may occur inside another by chance, so refute it only by an exact match.
    if (exact ? !mayBeExact : isShort && kind === "gone") continue;
    const selector = selectorForText(outcome, textOf, exact);
    if (!selector) continue;
    const isAlone = once && selectWithText(page.root, selector, text, textOf).length === 1;
    return { selector, text, exact, count: kind === "gone" ? 0 : isAlone ? 1 : undefined, timeout };
  }
  return undefined;
}
