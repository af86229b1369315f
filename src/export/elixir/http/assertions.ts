import { escape as escapeHtml } from "es-toolkit";
import { PATH } from "../../../analysis/conventions.ts";
import { hasMarker } from "../../../analysis/existing/markers.ts";
import { memoizeAll } from "../../../analysis/memo.ts";
import { lastLoadOf } from "../../../analysis/messages/effects.ts";
import { longest } from "../../../analysis/names.ts";
import type { Outcome, PathOutcome, TextOutcome } from "../../../analysis/outcomes/outcome.ts";
import { plainText } from "../../../analysis/pages/content.ts";
import type { TestPage } from "../../../analysis/pages/test-page.ts";
import { type AnalyzedStep, isDownloadLink } from "../../../analysis/steps.ts";
import { assertionFor } from "../../../plan/assertions/text-assertion.ts";
import type { Assertion } from "../../../plan/target.ts";
import { finalUrl } from "../../../recording/journal/entries.ts";
import type { Request } from "../../../recording/step-parts.ts";
import { fitsRegex, textFilter } from "../assertions.ts";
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

/** Asserts an outcome by its selectors. The project must have an HTML parser. */
export function selectorAssertion(outcome: Outcome): Expr | undefined {
  if (outcome.kind === "path" || !outcome.selectors || outcome.page.live) return undefined;
  const expected = assertionFor(outcome, plainText, fitsRegex(outcome.text));
  if (!expected) return undefined;
  if (expected.count) return countAssertion("conn.resp_body", expected);
  const found = call("page_has?", "conn", string(expected.selector), textFilter(expected));
  return assertion(expected.count === 0 ? "refute" : "assert", found);
}

/** An assertion on the `conn` that holds a static page, if ConnTest can prove the outcome. */
export function connAssertion(
  outcome: Outcome,
  step: AnalyzedStep,
  test: ElixirTest,
): Expr | undefined {
  if (outcome.kind === "path") return connPathAssertion(outcome, test);
  const source = sourceOf(outcome);
  const body = call("html_response", "conn", statusOf(lastLoadOf(step)));
  return (
    source &&
    assertion(outcome.kind === "gone" ? "refute" : "assert", operator(body, "=~", string(source)))
  );
}

/** Asserts the file name in Content-Disposition, unless it may come from the link or its URL. */
export function fileNameAssertion(step: AnalyzedStep, name: string): Expr | undefined {
  const [, stem] = /^([a-z_-]+)\.[a-z\d]+$/i.exec(name) ?? [];
  const recorded = step.effect.requests.find(({ download }) => download);
  const last = recorded && new URL(finalUrl(recorded)).pathname.split("/").at(-1);
  const isPlain = stem && !/^download$/i.test(stem) && !last?.startsWith(stem);
  if (!isPlain || isDownloadLink(step)) return undefined;
  const header = call("hd", call("get_resp_header", "conn", string("content-disposition")));
  return assertion("assert", operator(header, "=~", string(name)));
}

function connPathAssertion({ path, except }: PathOutcome, test: ElixirTest): Expr {
  if (!path.includes("*"))
    return assertion("assert", operator("conn.request_path", "==", test.path(path)));
  const segments = path
    .split("/")
    .filter(Boolean)
    .map((part) => (part === "*" || hasMarker(part) ? "_" : string(part)));
  const pattern = except
    ? `[${[...segments.slice(0, -1), "id"].join(", ")}] when id != "${PATH.newForm}"`
    : list(segments);
  return assertion("assert", call("match?", pattern, "conn.path_info"));
}

/** The outcome's text as it appears in the raw HTML, for a library that searches the source. */
export function sourceOf(outcome: TextOutcome): string | undefined {
  const { text, page, failsOn, kind, isRelation, isShort } = outcome;
  if (isRelation || isShort) return undefined;
  const escaped = escapeHtml(text);
  const present = kind === "appeared";
  const proves = (source: string) =>
    source.length >= 3 &&
    holdsSource(page, source) === present &&
    (!failsOn || holdsSource(failsOn, source) !== present);
  return [escaped, text, longest(text.split(/[&<>"']/).map((part) => part.trim()))].find(proves);
}

const holdsSource = memoizeAll(({ html }: TestPage, source: string) => html?.includes(source));

/** A 304 becomes 200, since the test has no browser cache. */
export function statusOf(recorded?: Request): string {
  const status = recorded?.status ?? 200;
  return String(status === 304 ? 200 : status);
}
