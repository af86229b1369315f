import type { GestureStep } from "../../../recording/format.ts";
import type { Claim } from "../../assertions/checks.ts";
import { bodyExpr, pathExpr, type Writing } from "../../elixir/params.ts";
import {
  assertion,
  type Call,
  call,
  type Expr,
  lambda,
  operator,
  pipe,
  string,
} from "../../elixir/syntax.ts";
import { elixirTarget } from "../../elixir/target.ts";
import { isGet, type RequestMessage } from "../../evidence/messages.ts";
import type { Outcome } from "../../evidence/outcomes.ts";
import type { TestPage } from "../../evidence/pages.ts";
import type { Scene } from "../../evidence/scenes.ts";
import { asSelector, claimOf } from "../../floki/claims.ts";
import { flokiResponse } from "../../floki/tree.ts";
import { sourceOf, statusOf } from "../../http/assertions.ts";
import type { Occasion } from "../../http/occasion.ts";
import { type Answer, HttpWriter, type Saying } from "../../http/writer.ts";
import { click, submit } from "./calls.ts";
import { DRIVER_HELPERS } from "./helpers.ts";

export const htmlDriver = elixirTarget({
  name: "html-driver",
  label: "PhoenixHtmldriver",
  setup: `# mix.exs (the library asks for Floki 0.36, and works with newer ones)
{:phoenix_htmldriver, "~> 0.10", only: :test},
{:floki, ">= 0.36.0", only: :test, override: true}`,
  floki: () => "only",
  writer(script) {
    script.directives.add("use PhoenixHtmldriver");
    return new DriverWriter(script, "session");
  },
});

/** One pipeline over the driver's session, which follows every redirect itself. */
class DriverWriter extends HttpWriter {
  #started = false;

  /** Elixir warns of an alias that is not used. */
  #aliased(...calls: Call[]): Call[] {
    for (const { name } of calls) {
      this.script.directives.add(`alias PhoenixHtmldriver.${name.split(".")[0]}`);
    }
    return calls;
  }

  #helper(name: keyof typeof DRIVER_HELPERS, ...args: Expr[]): Call {
    this.script.define(DRIVER_HELPERS[name]);
    return call(name, ...args);
  }

  protected override say(occasion: Occasion): Saying | undefined {
    const calls = click(occasion) ?? submit(occasion);
    return calls && this.#sending(occasion.message, this.#aliased(...calls));
  }

  protected override open(path: Expr): Saying {
    const logsIn = !this.#started && this.script.evidence.user;
    this.#started = true;
    const code = logsIn ? this.#helper("visit_logged_in", path) : call("visit", path);
    return { calls: [code], follows: true };
  }

  protected override request(message: RequestMessage, writing: Writing): Saying {
    const path = pathExpr(message.url, writing);
    const verb = /^[A-Z]+$/.test(message.method)
      ? `:${message.method.toLowerCase()}`
      : string(message.method);
    const code = isGet(message)
      ? call("visit", path)
      : this.#helper("send_request", verb, path, bodyExpr(message, writing));
    return this.#sending(message, [code]);
  }

  /** The next request needs the page's CSRF token, which a script's answer or a file lacks. */
  #sending({ leaves }: RequestMessage, calls: Call[]): Saying {
    if (leaves) return { calls, follows: true };
    const staying = this.#helper("stay_after", lambda("session", pipe("session", ...calls)));
    return { calls: [staying], follows: true, stays: true };
  }

  protected override source() {
    return { html: "session.response.resp_body", path: "session.path" };
  }

  override readsPage(page: TestPage): boolean {
    return !page.live;
  }

  protected override assertStatus({ scene, recorded }: Answer): void {
    const check = operator("session.response.status", "==", statusOf(recorded));
    this.body.statement([scene.index], assertion("assert", check));
  }

  protected override assertOutcome(outcome: Outcome, { scene }: Answer) {
    if (outcome.kind === "path") {
      const check = assertion("assert", operator("session.path", "==", string(outcome.path)));
      return outcome.path.includes("*")
        ? undefined
        : () => this.body.statement([scene.index], check);
    }
    const source = outcome.kind === "appeared" && sourceOf(outcome);
    if (source) return () => this.#assert(scene, "assert_text", source);
    const page = flokiResponse(outcome.page);
    const claim = page && claimOf(outcome, page);
    const selector = claim && asSelector(claim, page, flokiResponse(outcome.unlike));
    const name = outcome.kind === "gone" ? "refute_selector" : "assert_selector";
    return selector ? () => this.#assert(scene, name, selector) : undefined;
  }

  protected override assertClaim(scene: Scene, claim: Claim, page?: TestPage): void {
    const selector = page && !claim.count && asSelector(claim, page);
    const name = claim.count === 0 ? "refute_selector" : "assert_selector";
    if (selector) this.#assert(scene, name, selector);
    else super.assertClaim(scene, claim, page);
  }

  #assert({ index }: Scene, name: string, argument: string): void {
    this.body.pipe([index], ...this.#aliased(call(`Assertions.${name}`, string(argument))));
  }

  guess(scene: Scene, { type, target, selector }: GestureStep): void {
    const name =
      type === "click" && target.tag === "a" && (selector ?? (target.name || target.selectors[0]));
    const calls = name ? this.#aliased(call("Link.new", string(name)), call("Link.click")) : [];
    if (name) this.body.pipe([scene.index], ...calls);
    else this.comment(scene);
  }
}
