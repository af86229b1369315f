import { memoizeAll } from "../../../analysis/memo.ts";
import { lastLoadOf } from "../../../analysis/messages/effects.ts";
import { longest } from "../../../analysis/names.ts";
import type { Outcome, TextOutcome } from "../../../analysis/outcomes/outcomes.ts";
import type { TestPage } from "../../../analysis/pages/test-page.ts";
import type { AnalyzedStep } from "../../../analysis/steps.ts";
import type { Assertion } from "../../../plan/target.ts";
import type { Request } from "../../../recording/format.ts";
import { numberLiteral } from "../syntax/literal.ts";
import { assertion, call, type Expr, list, operator, string } from "../syntax/nodes.ts";
import type { ElixirTest } from "../test.ts";

export const STATUS_IS_OK = assertion("assert", operator("conn.status", "<", "400"));

/** Counts elements in HTML, for a library that cannot. */
export function countAssertion(html: Expr, { selector, text = "", count }: Assertion): Expr {
  const found = call("count", html, string(selector), string(text));
  return assertion(
    "assert",
    operator(found, count === undefined ? ">" : "==", numberLiteral(count ?? 0)),
  );
}

/** An assertion on the `conn` that holds a static page, if ConnTest can prove the outcome. */
export function connAssertion(
  outcome: Outcome,
  step: AnalyzedStep,
  test: ElixirTest,
): Expr | undefined {
  if (outcome.kind === "path") return connPathAssertion(outcome.path, test);
  const source = sourceOf(outcome);
  const body = call("html_response", "conn", statusOf(lastLoadOf(step)));
  return (
    source &&
    assertion(outcome.kind === "gone" ? "refute" : "assert", operator(body, "=~", string(source)))
  );
}

function connPathAssertion(path: string, test: ElixirTest): Expr {
  if (!path.includes("*"))
    return assertion("assert", operator("conn.request_path", "==", test.path(path)));
  const segments = path
    .split("/")
    .filter(Boolean)
    .map((part) => (part === "*" ? "_" : string(part)));
  return assertion("assert", call("match?", list(segments), "conn.path_info"));
}

const ENTITIES: Record<string, string> = {
  "&": "amp",
  "<": "lt",
  ">": "gt",
  '"': "quot",
  "'": "#39",
};

/** The outcome's text as it stands in the response, for a library that searches the source. */
export function sourceOf({ text, page, failsOn, kind }: TextOutcome): string | undefined {
  const escaped = text.replace(/[&<>"']/g, (character) => `&${ENTITIES[character]};`);
  const present = kind === "appeared";
  const proves = (source: string) =>
    source.length >= 3 &&
    holdsSource(page, source) === present &&
    (!failsOn || holdsSource(failsOn, source) !== present);
  return [escaped, text, longest(text.split(/[&<>"']/).map((part) => part.trim()))].find(proves);
}

const holdsSource = memoizeAll(({ html }: TestPage, source: string) => html?.includes(source));

/** A 304 came from the browser's cache, which the test does not have. */
export function statusOf(recorded?: Request): string {
  const status = recorded?.status ?? 200;
  return String(status === 304 ? 200 : status);
}
