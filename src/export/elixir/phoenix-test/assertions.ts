import type { PathOutcome } from "../../../analysis/outcomes/outcome.ts";
import type { Assertion } from "../../../plan/target.ts";
import { numberLiteral } from "../syntax/literal.ts";
import { applied, type Call, call, keywords, lambda, map, string } from "../syntax/nodes.ts";
import type { ElixirTest } from "../test.ts";

export function pathAssertions({ path, query, except }: PathOutcome, test: ElixirTest): Call[] {
  const pairs = [...(query ?? [])];
  const isFlat = pairs.every(([name]) => !name.includes("[") && query?.getAll(name).length === 1);
  const params =
    isFlat && pairs.length > 0 && map(pairs.map(([name, value]) => [name, string(value)]));
  const isThere = call("assert_path", test.path(path), ...keywords({ query_params: params }));
  return except ? [isThere, call("refute_path", test.path(except))] : [isThere];
}

/** In a release whose assertions take no `timeout`, the `retry` helper does the waiting. */
export function assertHas(expected: Assertion, takesTimeout: boolean): Call {
  const { selector, text, exact, count, timeout } = expected;
  const options = keywords({ text: text && string(text), exact: exact && "true", count });
  const now = call(count === 0 ? "refute_has" : "assert_has", string(selector), ...options);
  if (!timeout || takesTimeout) return call(now.name, ...now.args, ...keywords({ timeout }));
  return call("retry", numberLiteral(timeout), lambda("session", applied("session", now)));
}
