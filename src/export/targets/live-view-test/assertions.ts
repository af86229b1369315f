import { selectorFor, type TextOutcome, timeoutFor } from "../../assertions/text.ts";
import { numberLiteral } from "../../elixir/literal.ts";
import type { Script } from "../../elixir/script.ts";
import { assertion, call, type Expr, lambda, string } from "../../elixir/syntax.ts";
import { plainText } from "../../evidence/content.ts";

/** If the outcome can be proven, a function that gives its assertion on `view`. */
export function elementAssertion(outcome: TextOutcome, script: Script): (() => Expr) | undefined {
  const { kind, text, ms } = outcome;
  const loose = selectorFor(outcome, plainText);
  const selector = loose ?? (/^[\w ]+$/.test(text) && selectorFor(outcome, plainText, true));
  if (!selector) return undefined;
  const check = call(
    "has_element?",
    "view",
    string(selector),
    loose ? string(text) : `~r/^${text}$/`,
  );
  const [name, helper] =
    kind === "gone" ? (["refute", "still"] as const) : (["assert", "eventually"] as const);
  if (ms === undefined) return () => assertion(name, check);
  return () =>
    assertion(
      name,
      script.helper(helper, "view", numberLiteral(timeoutFor(ms)), lambda("view", check)),
    );
}
