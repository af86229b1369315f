import type { PathOutcome } from "../../../analysis/outcomes/outcome.ts";
import type { Assertion } from "../../../plan/target.ts";
import { type Call, call, keywords, map, string } from "../syntax/nodes.ts";
import type { ElixirTest } from "../test.ts";

export function assertPath({ path, query }: PathOutcome, test: ElixirTest): Call {
  const pairs = [...(query ?? [])];
  const isFlat = pairs.every(([name]) => !name.includes("[") && query?.getAll(name).length === 1);
  const params =
    isFlat && pairs.length > 0 && map(pairs.map(([name, value]) => [name, string(value)]));
  return call("assert_path", test.path(path), ...keywords({ query_params: params }));
}

export function refutePath({ except }: PathOutcome, test: ElixirTest): Call[] {
  return except ? [call("refute_path", test.path(except))] : [];
}

export function assertHas({ selector, text, exact, count, timeout }: Assertion): Call {
  const options = keywords({ text: text && string(text), exact: exact && "true", count, timeout });
  return call(count === 0 ? "refute_has" : "assert_has", string(selector), ...options);
}
