import type { GestureStep } from "../../../recording/format.ts";
import type { Claim } from "../../assertions/checks.ts";
import { MOVE_TIMEOUT_MS } from "../../assertions/text.ts";
import { pathExpr } from "../../elixir/params.ts";
import type { Script } from "../../elixir/script.ts";
import { type Call, call, type Expr, keyword, type Noted, string } from "../../elixir/syntax.ts";
import { elixirTarget } from "../../elixir/target.ts";
import type { Slot, Writer } from "../../elixir/writer.ts";
import { lateMoveOf, movesOf, wasPatched, wasRedirected } from "../../evidence/effects.ts";
import { isFetch, isGet, type Message } from "../../evidence/messages.ts";
import { type Outcome, pathOutcomeOf } from "../../evidence/outcomes.ts";
import { pathAndQuery, type TestPage } from "../../evidence/pages.ts";
import { referencesInUrl } from "../../evidence/references.ts";
import type { Scene } from "../../evidence/scenes.ts";
import { select } from "../../select.ts";
import { claimAssertion, pathAssertion, textAssertion } from "./assertions.ts";
import { clickCandidates } from "./calls.ts";
import type { ActiveForm } from "./forms.ts";
import { guessedCalls } from "./guess.ts";
import { directly, type Hatch, sessionHtml, throughView, unreachable } from "./hatches.ts";
import { assemble, type Stage, tapped } from "./pipeline.ts";
import { type Plan, planEdits, planStep } from "./plan.ts";
import { phoenixText } from "./query.ts";

export const phoenixTest = elixirTarget({
  name: "phoenix-test",
  label: "PhoenixTest",
  setup: `# mix.exs
{:phoenix_test, "~> 0.11", only: :test, runtime: false}

# config/test.exs
config :phoenix_test, :endpoint, MyAppWeb.Endpoint`,
  writer: (script, { libraryVersion }) => new PhoenixTestWriter(script, libraryVersion),
});

/** 0.11 is the first release that has every call written here. */
const TOO_OLD = /^\D*0\.(\d|10)(?!\d)/;

/** One pipeline over a PhoenixTest session, which it follows from step to step. */
class PhoenixTestWriter implements Writer {
  #stages: Stage[] = [];
  #script: Script;
  #active?: ActiveForm;
  #live = false;
  /** The library loses the path after a patch to a bare query. */
  #knowsPath = true;
  /** Where the current step's stages begin. */
  #start = 0;
  /** The last step whose path was asserted by waiting for it. */
  #awaited?: Scene;

  constructor(script: Script, version?: string) {
    this.#script = script;
    script.imports.add("PhoenixTest");
    const [first] = script.evidence.scenes;
    if (first && TOO_OLD.test(version ?? "")) {
      script.verdicts.warn(
        first,
        `This test is proven for PhoenixTest 0.11, and the project has ${version}. Upgrade it, or export for live-view-test.`,
      );
    }
  }

  statements(): Noted[] {
    return assemble(this.#stages);
  }

  send(scene: Scene, messages: Message[], page?: TestPage): number {
    const [message] = messages as [Message];
    const script = this.#script;
    this.#start = this.#stages.length;
    // Turbo and its kin load whole pages by script, and change the address when they do.
    const stays = isFetch(message)
      ? message !== scene.sent.at(-1) || this.#live || scene.after?.url.href === page?.url.href
      : message.kind === "request" && message.recorded?.status === 204;
    const context = page && page === scene.page && !stays && { script, page, active: this.#active };
    const plan =
      context && (planStep(context, scene, messages) ?? this.#throughLink(scene, message, page));
    let count = 1;
    if (plan) {
      count = plan.count;
      this.#write(plan.calls);
      this.#cover(script.carry(scene, messages[count - 1] as Message));
    } else {
      const hatch = this.#hatch(scene, messages, page, stays);
      count = hatch.count;
      const steps = script.carry(scene, messages[count - 1] as Message);
      for (const code of hatch.calls) this.#stages.push({ code, steps });
      if (hatch.calls.length === 0) this.comment(scene);
      if (hatch.restarts) this.#active = undefined;
    }
    if (!stays) this.#moveOn(scene, messages.slice(0, count), !!plan);
    return count;
  }

  #add({ index }: Scene, code: Call): undefined {
    this.#stages.push({ code, steps: [index] });
  }

  #arrive({ after }: Scene): void {
    this.#live = after?.live ?? false;
    this.#knowsPath = true;
  }

  /** An edit that no call made, and whose value the form has anyway, shares the submit's lines. */
  #cover(steps: number[]): void {
    const last = this.#stages.at(-1);
    if (last) last.steps = [...new Set([...(last.steps ?? []), ...steps])];
  }

  #write(calls: Plan["calls"]): void {
    const written = new Set(calls.map(({ scene }) => scene));
    this.#script.unsent = this.#script.unsent.filter((edit) => !written.has(edit));
    for (const { scene, candidate } of calls) {
      const { scope, alsoIn, locator, sent } = candidate;
      this.#script.judge(scene, locator, candidate.element === scene.element);

      const closes = sent.some((each) => each.kind !== "event" || each.type !== "change");
      for (const code of candidate.calls())
        this.#stages.push({ code, steps: [scene.index], scope, alsoIn, closes });
      this.#active = candidate.active;
    }
  }

  /** A path with an id is better reached by a link to it, such as the row's "Show". */
  #throughLink(scene: Scene, message: Message, page: TestPage): Plan | undefined {
    if (!isGet(message) || referencesInUrl(message.url.href).length === 0) return undefined;
    const path = pathAndQuery(message.url);
    const context = { script: this.#script, page, active: this.#active };
    const links = select(page.root, "a:not([data-method], [phx-click])").filter(
      ({ attribs }) => attribs.href === path,
    );
    for (const link of links.slice(0, 3)) {
      const [candidate] = clickCandidates(context, link);
      const loads = candidate?.sent[0]?.kind === "request";
      if (candidate && loads && !candidate.locator?.fragile)
        return { calls: [{ scene, candidate }], count: 1 };
    }
    return undefined;
  }

  #hatch(scene: Scene, messages: Message[], page: TestPage | undefined, stays: boolean): Hatch {
    const [message] = messages as [Message];
    const where = { script: this.#script, scene };
    const viewed = this.#live && page?.live && !stays && throughView(where, messages, page);
    if (viewed) return viewed;
    if (message.kind === "event") return unreachable(where);
    if (message.kind === "patch")
      return { calls: [call("visit", pathExpr(message.url, where))], count: 1, restarts: true };
    const { step } = scene;
    const reloads = step.type === "visit" && step.cause === "reload" && isGet(message);
    if (reloads && this.#knowsPath && page?.url.href === message.url.href)
      return { calls: [call("reload_page")], count: 1, restarts: true };
    if (step.type !== "visit") {
      this.#script.verdicts.note(
        scene,
        "No call of PhoenixTest sends what the browser sent, so the test makes the request itself.",
      );
    }
    return directly(where, message, this.#live, stays);
  }

  #moveOn(scene: Scene, sent: Message[], natural: boolean): void {
    const patched = wasPatched(scene.step);
    if (patched) this.#knowsPath = !(natural && scene.element?.attribs.href?.startsWith("?"));
    if (!sent.some((each) => each.leaves || isFetch(each))) return;
    // The library keeps typed values across live navigation, and would send them with the next form.
    const navigates = this.#live && movesOf(scene.step)[0]?.kind === "navigate";
    const answersInPlace = !natural && !this.#live && !wasRedirected(scene.step);
    if (!answersInPlace && !(navigates && scene.after?.live)) this.#active = undefined;
    this.#arrive(scene);
  }

  visit(scene: Scene, path: Expr): void {
    this.#add(scene, call("visit", path));
    this.#active = undefined;
    this.#arrive(scene);
  }

  awaitMove(scene: Scene): void {
    const [outcome] = pathOutcomeOf(scene);
    const path = outcome?.kind === "path" ? outcome.path : "";
    const code = call("assert_path", string(path), keyword("timeout", String(MOVE_TIMEOUT_MS)));
    this.#add(scene, code);
    if (
      scene.page?.url.pathname === scene.after?.url.pathname &&
      lateMoveOf(scene.step)?.kind !== "patch"
    ) {
      this.#script.verdicts.warn(
        scene,
        "The LiveView then loaded its own page again, which the test may not wait for. Assert something new on it, with a timeout.",
      );
    }
    if (lateMoveOf(scene.step)?.kind === "redirect") this.#active = undefined;
    this.#arrive(scene);
    this.#awaited = scene;
  }

  readsPage(): boolean {
    return true;
  }

  assertion(scene: Scene, outcome: Outcome): (() => void) | undefined {
    if (outcome.kind === "path" && (this.#awaited === scene || !this.#knowsPath)) return undefined;
    const code = outcome.kind === "path" ? pathAssertion(outcome) : textAssertion(outcome);
    return code && (() => this.#add(scene, code));
  }

  readonly claims = {
    textOf: phoenixText,
    write: (scene: Scene, claim: Claim): undefined => this.#add(scene, claimAssertion(claim)),
  };

  guess(scene: Scene, step: GestureStep): void {
    const calls = guessedCalls(step, this.#script);
    for (const code of calls) this.#add(scene, code);
    if (calls.length === 0) this.comment(scene);
  }

  /** The browser stayed on its page, so the session must too. */
  download(scene: Scene, name: string): void {
    const stages = this.#stages.splice(this.#start);
    // A link's `download` attribute saves a file that the server did not mark as one.
    const byAttribute = scene.element && "download" in scene.element.attribs;
    const code = byAttribute
      ? call("then", "&assert(&1.conn.status == 200)")
      : call("assert_download", string(name));
    this.#stages.push(tapped([...stages, { code, steps: [scene.index] }]));
  }

  enterUnsent(): void {
    const page = this.#script.unsent.at(-1)?.page;
    if (page)
      this.#write(
        planEdits({ script: this.#script, page, active: this.#active }, this.#script.unsent),
      );
  }

  comment({ index }: Scene): void {
    this.#stages.push({ steps: [index] });
  }

  reserve(page: TestPage): Slot {
    const stage: Stage = {};
    this.#stages.push(stage);
    return {
      html: () => sessionHtml(page.live),
      path: this.#knowsPath ? () => "session.current_path" : undefined,
      fill: (statement) => Object.assign(stage, { statement }),
    };
  }
}
