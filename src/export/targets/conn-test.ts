import { DEVELOPMENT_PAGE } from "../../analysis/conventions.ts";
import type { Outcome } from "../../analysis/outcomes/outcome.ts";
import { only } from "../../analysis/pages/select.ts";
import type { TestPage } from "../../analysis/pages/test-page.ts";
import type { AnalyzedStep } from "../../analysis/steps.ts";
import { descendants, isText } from "../../html/tree.ts";
import { asSelector, flokiAssertion, flokiMatches } from "../../libraries/floki/assertions.ts";
import { flokiResponse } from "../../libraries/floki/tree.ts";
import type { Assertion } from "../../plan/target.ts";
import type { Request } from "../../recording/step-parts.ts";
import type { ElixirCall } from "../elixir/body.ts";
import { elixirExporter } from "../elixir/exporter.ts";
import { statusOf } from "../elixir/http/assertions.ts";
import { HttpTarget, type RequestCalls, type TestResponse } from "../elixir/http/target.ts";
import type { Redirects } from "../elixir/params.ts";
import {
  applied,
  assertion,
  type Call,
  call,
  keyword,
  keywords,
  lambda,
  match,
  pipe,
  string,
} from "../elixir/syntax/nodes.ts";
import type { ExportOptions } from "../exporter.ts";

/** The libraries that can assert on a response's elements. */
const ASSERTIONS = {
  "assert-html": { module: "AssertHTML", suffix: "html" },
  "html-assertion": { module: "HTMLAssertion", suffix: "select" },
};

export const assertionLibraries = Object.keys(ASSERTIONS);

function libraryOf({ assertions }: ExportOptions) {
  if (!assertions || assertions === "none") return undefined;
  if (assertionLibraries.includes(assertions)) return ASSERTIONS[assertions];
  throw new Error(
    `Unknown assertions ${JSON.stringify(assertions)}. There are: ${assertionLibraries.join(", ")}.`,
  );
}

export const connTest = elixirExporter({
  name: "conn-test",
  label: "ConnTest",
  install: `# mix.exs: ConnTest comes with Phoenix. Ids and tokens are read from pages with
{:lazy_html, ">= 0.1.0", only: :test}

# For assertions with AssertHTML
{:assert_html, "~> 0.1.4", only: :test}

# For assertions with HTMLAssertion, which finds nothing under Floki 0.38
{:html_assertion, "~> 0.1.4", only: :test},
{:floki, "~> 0.37.1", only: :test}`,
  engine: (options) => (libraryOf(options) || options.parser === "floki" ? "floki" : undefined),
  create: (test) => new ConnTestTarget(test),
});

/** Writes one statement for each request, like Phoenix's generated controller tests. */
class ConnTestTarget extends HttpTarget {
  readonly #library = libraryOf(this.test.options);

  override arrange(calls: ElixirCall[]): ElixirCall[] {
    const kept = calls.filter(({ endsPipeline }) => !endsPipeline);
    return kept.map(({ stage, ...rest }, index) =>
      stage
        ? { ...rest, code: match("conn", applied("conn", stage)), spaced: !!kept[index - 1]?.code }
        : rest,
    );
  }

  override directives(names: Set<string>): string[] {
    const { module, suffix } = this.#library ?? {};
    return names.has(`assert_${suffix}`) || names.has(`refute_${suffix}`) ? [`use ${module}`] : [];
  }

  expectsError(step: AnalyzedStep, { status = 0, redirects }: Request): boolean {
    return !!exceptionOn(step) && status >= 400 && status < 500 && redirects.length === 0;
  }

  protected override arrive(
    steps: number[],
    request: RequestCalls,
    redirects: Redirects,
    response: TestResponse,
  ) {
    const { step, recorded } = response;
    if (!recorded || !this.expectsError(step, recorded))
      return super.arrive(steps, request, redirects, response);
    const sending = applied("conn", request.calls[0] as Call);
    // Phoenix answers a missing route without raising.
    const code =
      exceptionOn(step) === "Phoenix.Router.NoRouteError"
        ? assertion("assert", call("response", sending, statusOf(recorded)))
        : call("assert_error_sent", statusOf(recorded), lambda("", sending));
    this.calls.push({ code, steps });
    this.response = undefined;
  }

  protected override assertOutcome(outcome: Outcome, step: AnalyzedStep) {
    const page = outcome.kind !== "path" && this.#library && flokiResponse(outcome.page);
    const expected = page && flokiAssertion(outcome, page);
    const own = expected && this.#assertElement(expected, page, flokiResponse(outcome.failsOn));
    return own || super.assertOutcome(outcome, step);
  }

  protected override assertCheck(expected: Assertion, page?: TestPage) {
    return (page && this.#assertElement(expected, page)) ?? super.assertCheck(expected);
  }

  #assertElement(expected: Assertion, page: TestPage, before?: TestPage) {
    const code = this.#library && elementCall(this.#library.suffix, expected, page, before);
    const body = call("html_response", statusOf(this.response?.recorded));
    return code && { code: pipe("conn", body, code) };
  }
}

const exceptionOn = ({ after }: AnalyzedStep) =>
  DEVELOPMENT_PAGE.exception.exec(after?.html ?? "")?.[1];

/** Both libraries search the escaped markup, and AssertHTML refuses a selector that matches several. */
function elementCall(
  suffix: string,
  expected: Assertion,
  page: TestPage,
  before?: TestPage,
): Call | undefined {
  const { text, count } = expected;
  const element = only(flokiMatches({ selector: expected.selector }, page) ?? []);
  const isPlain = text && !/[&<>"']/.test(text) && count === undefined;
  if (
    isPlain &&
    element &&
    [...descendants(element)].some((node) => isText(node) && node.data.includes(text))
  )
    return call(`assert_${suffix}`, string(expected.selector), keyword("match", string(text)));
  const selector = asSelector(expected, page, before);
  if (!selector) return undefined;
  if (count === 0) return call(`refute_${suffix}`, string(selector));
  const several = (flokiMatches(expected, page)?.length ?? 0) > 1;
  return call(
    `assert_${suffix}`,
    string(selector),
    ...keywords({ count, min: !count && several && 1 }),
  );
}
