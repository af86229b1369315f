import { type AnyNode, descendants, isText } from "../../html/tree.ts";
import type { Request } from "../../recording/format.ts";
import type { Claim } from "../assertions/checks.ts";
import { numberLiteral } from "../elixir/literal.ts";
import type { Redirects } from "../elixir/params.ts";
import type { Script } from "../elixir/script.ts";
import {
  applied,
  assertion,
  type Call,
  call,
  keyword,
  lambda,
  pipe,
  string,
} from "../elixir/syntax.ts";
import { elixirTarget } from "../elixir/target.ts";
import type { Outcome } from "../evidence/outcomes.ts";
import type { TestPage } from "../evidence/pages.ts";
import type { Scene } from "../evidence/scenes.ts";
import { asSelector, claimOf, matchesOf } from "../floki/claims.ts";
import { flokiResponse } from "../floki/tree.ts";
import { statusOf } from "../http/assertions.ts";
import { type Answer, HttpWriter, type Saying } from "../http/writer.ts";
import { only } from "../select.ts";

/** The libraries that can assert on a response's elements. */
const ASSERTIONS = {
  "assert-html": { module: "AssertHTML", suffix: "html" },
  "html-assertion": { module: "HTMLAssertion", suffix: "select" },
};

export const assertionLibraries = Object.keys(ASSERTIONS);

export const connTest = elixirTarget({
  name: "conn-test",
  label: "ConnTest",
  setup: `# mix.exs: ConnTest comes with Phoenix. Ids and tokens are read from pages with
{:lazy_html, ">= 0.1.0", only: :test}

# For assertions with AssertHTML
{:assert_html, "~> 0.1.4", only: :test}

# For assertions with HTMLAssertion, which finds nothing under Floki 0.38
{:html_assertion, "~> 0.1.4", only: :test},
{:floki, "~> 0.37.1", only: :test}`,
  floki: ({ assertions, parser }) => (assertions || parser === "floki" ? "only" : undefined),
  writer(script, { assertions }) {
    if (assertions && !assertionLibraries.includes(assertions)) {
      const known = assertionLibraries.join(", ");
      throw new Error(`Unknown assertions ${JSON.stringify(assertions)}. There are: ${known}.`);
    }
    return new ConnTestWriter(script, assertions && ASSERTIONS[assertions]);
  },
});

/** A statement for each request, as the generators write controller tests. */
class ConnTestWriter extends HttpWriter {
  constructor(
    script: Script,
    private readonly library?: { module: string; suffix: string },
  ) {
    super(script);
  }

  /** Phoenix's development error page names the exception. One for a missing route is not raised. */
  expectsError({ after }: Scene, { status = 0, redirects }: Request): boolean {
    const error = /<title>\s*([A-Z][\w.]*) at [A-Z]+ \//.exec(after?.html ?? "")?.[1];
    return !!error && status >= 400 && status < 500 && redirects.length === 0;
  }

  protected override arrive(steps: number[], saying: Saying, redirects: Redirects, answer: Answer) {
    const { scene, recorded } = answer;
    const [request] = saying.calls as [Call];
    const raises = !/<title>\s*Phoenix\.Router\.NoRouteError/.test(scene.after?.html ?? "");
    if (recorded && this.expectsError(scene, recorded)) {
      const status = statusOf(recorded);
      const sending = applied("conn", request);
      this.body.statement(
        steps,
        raises
          ? call("assert_error_sent", status, lambda("", sending))
          : assertion("assert", call("response", sending, status)),
      );
      this.answer = undefined;
      return;
    }
    this.body.read();
    super.arrive(steps, saying, redirects, answer);
  }

  protected override follow(redirects: Redirects): Call[] {
    this.body.read();
    return super.follow(redirects);
  }

  protected override assertOutcome(outcome: Outcome, answer: Answer) {
    const page = outcome.kind !== "path" && flokiResponse(outcome.page);
    const claim = page && claimOf(outcome, page);
    const code = claim && this.#elementCall(claim, page, flokiResponse(outcome.unlike));
    if (!code) return super.assertOutcome(outcome, answer);
    return () => this.#assertElement(answer.scene, code);
  }

  protected override assertClaim(scene: Scene, claim: Claim, page?: TestPage): void {
    const code = page && this.#elementCall(claim, page);
    if (code) this.#assertElement(scene, code);
    else super.assertClaim(scene, claim, page);
  }

  #elementCall(claim: Claim, page: TestPage, before?: TestPage): Call | undefined {
    if (!this.library) return undefined;
    const { suffix } = this.library;
    const { text, count } = claim;
    // Both search the escaped markup, and AssertHTML refuses a selector that matches several.
    const element = only(matchesOf({ selector: claim.selector }, page) ?? []);
    const isPlain = text && !/[&<>"']/.test(text) && count === undefined;
    if (isPlain && element && [...descendants(element)].some(has(text))) {
      return call(`assert_${suffix}`, string(claim.selector), keyword("match", string(text)));
    }
    const selector = asSelector(claim, page, before);
    if (!selector) return undefined;
    if (count === 0) return call(`refute_${suffix}`, string(selector));
    const several = (matchesOf(claim, page)?.length ?? 0) > 1 ? [keyword("min", "1")] : [];
    const amount = count ? [keyword("count", numberLiteral(count))] : several;
    return call(`assert_${suffix}`, string(selector), ...amount);
  }

  #assertElement({ index }: Scene, code: Call): void {
    this.script.directives.add(`use ${this.library?.module}`);
    const html = call("html_response", statusOf(this.answer?.recorded));
    this.body.statement([index], pipe("conn", html, code));
  }
}

const has = (text: string) => (node: AnyNode) => isText(node) && node.data.includes(text);
