import type { GestureStep } from "../../../recording/format.ts";
import type { Claim } from "../../assertions/checks.ts";
import { MOVE_TIMEOUT_MS, type TextOutcome, timeoutFor } from "../../assertions/text.ts";
import { Body } from "../../elixir/body.ts";
import { numberLiteral } from "../../elixir/literal.ts";
import { pathExpr, requestCall, type Writing } from "../../elixir/params.ts";
import type { Script } from "../../elixir/script.ts";
import {
  applied,
  type Call,
  call,
  type Expr,
  lambda,
  map,
  match,
  type Noted,
} from "../../elixir/syntax.ts";
import { elixirTarget } from "../../elixir/target.ts";
import type { Slot, Writer } from "../../elixir/writer.ts";
import { lateMoveOf, movesOf, wasPatched, wasRedirected } from "../../evidence/effects.ts";
import { anyLeaves, isFetch, isGet, type Message } from "../../evidence/messages.ts";
import type { Outcome } from "../../evidence/outcomes.ts";
import type { TestPage } from "../../evidence/pages.ts";
import { fieldName, isEdit, landsLive, type Scene, sameForm } from "../../evidence/scenes.ts";
import type { Values } from "../../evidence/values.ts";
import { claimOf, holds, matchesOf, NOT_ON_FLOKI } from "../../floki/claims.ts";
import { flokiPage, trimmedText } from "../../floki/tree.ts";
import { guessedName } from "../live-view-test/guess.ts";
import { nextChangeSaysAll } from "../live-view-test/validation.ts";
import { claimAssertion, pathAssertion } from "../phoenix-test/assertions.ts";
import { guessedCalls } from "../phoenix-test/guess.ts";
import { directly, sessionHtml, throughView, unreachable } from "../phoenix-test/hatches.ts";
import { type Plan, planStep } from "./calls.ts";
import { OLD_HELPERS } from "./helpers.ts";

export const oldPhoenixTest = elixirTarget({
  name: "phoenix-test-0.2",
  label: "PhoenixTest 0.2",
  setup: `# mix.exs
{:phoenix_test, "~> 0.2.13", only: :test, runtime: false}

# config/test.exs
config :phoenix_test, :endpoint, MyAppWeb.Endpoint`,
  // LiveViewTest finds elements with Floki up to 1.0, and with LazyHTML since.
  floki: () => "too",
  writer: (script, { libraryVersion }) => new OldPhoenixTestWriter(script, libraryVersion),
});

/** One pipeline over a session of PhoenixTest 0.2, in which forms are filled by their fields' names. */
class OldPhoenixTestWriter implements Writer {
  readonly #body = new Body("session");
  #script: Script;
  #started = false;
  #live = false;
  /** The library loses the path after a patch, and after a form that is answered in place. */
  #knowsPath = true;
  #edited = new Set<string | undefined>();
  #filled?: { by: Scene; values?: Values };

  constructor(script: Script, version?: string) {
    this.#script = script;
    script.imports.add("PhoenixTest");
    const [first] = script.evidence.scenes;
    if (!first || !version || /^0\.2\.1[23]$/.test(version)) return;
    const cure = /^0\.[12]\./.test(version) ? "Upgrade it to 0.2.13" : "Export for phoenix-test";
    script.verdicts.warn(
      first,
      `This test is proven for PhoenixTest 0.2.13, and the project has ${version}. ${cure}.`,
    );
  }

  statements(): Noted[] {
    return this.#body.statements();
  }

  #helper(name: keyof typeof OLD_HELPERS, ...args: Expr[]): Call {
    for (const source of OLD_HELPERS[name]) this.#script.define(source);
    return call(name, ...args);
  }

  send(scene: Scene, messages: Message[], page?: TestPage): number {
    const script = this.#script;
    const [message] = messages as [Message];
    if (isEdit(scene)) this.#edited.add(fieldName(scene));
    if (this.#live && nextChangeSaysAll(scene, script.evidence)) return 1;
    const writing = { script, scene, html: () => this.#body.read() && sessionHtml(this.#live) };
    const { by, values } = this.#filled ?? {};
    const filled = by?.form && scene.form && sameForm(by.form, scene.form) ? values : undefined;
    const edited = new Set([...this.#edited, ...script.unsent.map(fieldName)]);
    const stays = message.kind === "request" && !!message.recorded && !message.leaves;
    const own =
      page && page === scene.page && page.live === this.#live && !stays && canFollow(scene, page)
        ? planStep({ ...writing, page, messages, edited, filled })
        : undefined;
    const plan = own ?? this.#hatch(writing, messages, page, stays);
    const sent = messages.slice(0, plan.count);
    const steps = script.carry(scene, sent.at(-1) as Message);
    this.#body.pipe(steps, ...plan.calls);
    if (plan.calls.length === 0) this.comment(scene);

    if (own?.filled) this.#filled = { by: scene, values: own.filled };
    if (wasPatched(scene.step)) this.#knowsPath = false;
    if (sent.some((each) => each.leaves || (each.kind === "event" && each.type === "submit"))) {
      this.#edited.clear();
      this.#filled = undefined;
    }
    if (anyLeaves(sent) || (message.kind === "patch" && !this.#live)) {
      const isForm = own && !this.#live && !(isGet(message) && !scene.form);
      this.#arrive(scene, !isForm || wasRedirected(scene.step));
    }
    return plan.count;
  }

  #hatch(writing: Writing, messages: Message[], page: TestPage | undefined, stays: boolean): Plan {
    const { scene } = writing;
    const [message] = messages as [Message];
    const viewed =
      this.#live && page?.live && !isFetch(message) && throughView(writing, messages, page);
    if (viewed) {
      if (viewed.calls.some(({ name }) => name === "unwrap")) this.#helper("unwrap");
      return viewed;
    }
    if (message.kind === "event") return unreachable(writing);
    if (message.kind === "request" && stays) return directly(writing, message, this.#live, true);
    if (message.kind === "patch" || isGet(message))
      return { calls: this.#open(scene, pathExpr(message.url, writing)), count: 1 };
    const sending = lambda("conn", requestCall("conn", message, writing));
    return { calls: [this.#helper("request", sending)], count: 1 };
  }

  /** `visit` takes only a conn, and follows only a 302. */
  #open(scene: Scene, path: Expr): Call[] {
    if (this.#started) return [this.#helper("request", lambda("conn", call("get", "conn", path)))];
    this.#started = true;
    return followsAll(scene) ? [call("visit", path)] : [call("get", path), this.#helper("resume")];
  }

  #arrive(scene: Scene, knowsPath = true): void {
    this.#live = landsLive(scene);
    this.#knowsPath = knowsPath && !wasPatched(scene.step);
  }

  visit(scene: Scene, path: Expr): void {
    this.#body.pipe([scene.index], ...this.#open(scene, path));
    this.#arrive(scene);
  }

  awaitMove(scene: Scene): void {
    const timeout = String(MOVE_TIMEOUT_MS);
    const waiting =
      lateMoveOf(scene.step)?.kind === "patch"
        ? [call("assert_patch", "view", timeout)]
        : [
            match("{path, flash}", call("assert_redirect", "view", timeout)),
            "{:error, {:redirect, %{to: path, flash: flash}}}",
          ];
    this.#script.imports.add("Phoenix.LiveViewTest");
    this.#body.pipe([scene.index], this.#helper("unwrap", lambda("view", ...waiting)));
    this.#arrive(scene);
    this.#live = !!scene.after?.live;
  }

  readsPage(): boolean {
    return true;
  }

  assertion(scene: Scene, outcome: Outcome): (() => void) | undefined {
    const write = (code: Call) => this.#body.pipe([scene.index], code);
    if (outcome.kind === "path") {
      if (!this.#knowsPath || outcome.path.includes("*")) return undefined;
      // A LiveView's session is built without the query.
      return () => write(pathAssertion(this.#live ? { ...outcome, query: undefined } : outcome));
    }
    const page = flokiPage(outcome.page);
    const claim = page && claimOf(outcome, page, trimmedText);
    return claim && (() => write(this.#waiting(claimAssertion(claim), outcome)));
  }

  #waiting(code: Call, { ms }: TextOutcome): Call {
    if (ms === undefined) return code;
    const assertion = lambda("session", applied("session", code));
    return this.#helper("retry", numberLiteral(timeoutFor(ms)), assertion);
  }

  readonly claims = {
    textOf: trimmedText,
    write: (scene: Scene, claim: Claim): string | undefined => {
      this.#body.pipe([scene.index], claimAssertion(claim));
      const page = scene.after && flokiPage(scene.after);
      return page && holds(claim, matchesOf(claim, page, trimmedText)) ? undefined : NOT_ON_FLOKI;
    },
  };

  guess(scene: Scene, step: GestureStep): void {
    const script = this.#script;
    const name = guessedName(step);
    const calls = step.type === "click" ? guessedCalls(step, script) : [];
    if (step.type === "fill" && name)
      calls.push(call("fill_form", '"form"', map([[name, script.text(step.value)]])));
    this.#body.pipe([scene.index], ...calls);
    if (calls.length === 0) this.comment(scene);
  }

  comment({ index }: Scene): void {
    this.#body.comment([index]);
  }

  reserve(page: TestPage): Slot {
    return {
      html: () => sessionHtml(page.live),
      path: this.#knowsPath ? () => "session.current_path" : undefined,
      fill: this.#body.reserve(),
    };
  }
}

function followsAll({ step }: Scene): boolean {
  return step.effect.requests.every(({ redirects }) =>
    redirects.every(({ status }) => status === 302),
  );
}

/** Its own calls lose the flash of a LiveView's redirect, and navigate only to another LiveView. */
function canFollow(scene: Scene, { live }: TestPage): boolean {
  const moves = movesOf(scene.step);
  const [move] = moves;
  const staysLive = move?.kind === "navigate" && moves.length === 1 && !!scene.after?.live;
  return followsAll(scene) && (!live || !move || staysLive);
}
