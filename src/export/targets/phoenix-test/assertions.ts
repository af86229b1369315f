import type { Claim } from "../../assertions/checks.ts";
import { selectorFor, type TextOutcome, timeoutFor } from "../../assertions/text.ts";
import { numberLiteral } from "../../elixir/literal.ts";
import { type Call, call, keyword, map, string } from "../../elixir/syntax.ts";
import type { Outcome } from "../../evidence/outcomes.ts";
import { phoenixText } from "./query.ts";

export function pathAssertion({ path, query }: Extract<Outcome, { kind: "path" }>): Call {
  const pairs = [...(query ?? [])];
  const isFlat =
    pairs.length > 0 &&
    pairs.every(([name]) => !name.includes("[") && query?.getAll(name).length === 1);
  const params = map(pairs.map(([name, value]) => [name, string(value)]));
  return call("assert_path", string(path), ...(isFlat ? [keyword("query_params", params)] : []));
}

export function textAssertion(outcome: TextOutcome): Call | undefined {
  const { kind, text, ms } = outcome;
  const loose = selectorFor(outcome, phoenixText);
  const selector = loose ?? selectorFor(outcome, phoenixText, true);
  if (!selector) return undefined;
  return call(
    kind === "gone" ? "refute_has" : "assert_has",
    string(selector),
    keyword("text", string(text)),
    ...(loose ? [] : [keyword("exact", "true")]),
    ...(ms === undefined ? [] : [keyword("timeout", numberLiteral(timeoutFor(ms)))]),
  );
}

export function claimAssertion({ selector, text, count }: Claim): Call {
  return call(
    count === 0 ? "refute_has" : "assert_has",
    string(selector),
    ...(text ? [keyword("text", string(text))] : []),
    ...(count ? [keyword("count", numberLiteral(count))] : []),
  );
}
