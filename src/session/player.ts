import { type Call, isCheck, urlIndex } from "../export/plan/calls.ts";
import { type Plan, type PlannedStep, planOf } from "../export/plan/index.ts";
import { type SessionPlace, sessionArguments, sessionRules } from "../export/plan/session-rules.ts";
import { mapStrings, splitAtVariables } from "../export/plan/variables.ts";
import type { Secret } from "../export/secrets.ts";
import { withoutDisabled } from "../recording/edit.ts";
import type { Recording } from "../recording/format.ts";
import { type Chain, Session } from "./chain.ts";
import type { Scope } from "./scope.ts";
import { actAsImported } from "./steps/imported.ts";
import type { ElementLocator } from "./steps/locate.ts";

export interface Outcome {
  state: "passed" | "skipped" | "failed";
  /** Why it failed or was skipped, or what to know about how it passed. */
  remarks: string[];
}

/** Plays a recording's steps through any driver. It runs in Node and in the extension's panel. */
export class Player {
  /** The value of each of `secrets`, by placeholder. Set them before the first step. */
  readonly values = new Map<string, string>();
  readonly #plan: Plan<SessionPlace>;
  /** One for each step of the recording, unless it is disabled. */
  readonly #steps: (PlannedStep<SessionPlace> | undefined)[];
  readonly #ids = new Map<string, string>();

  constructor(recording: Recording, inBrowser: boolean, testId?: string) {
    this.#plan = planOf(withoutDisabled(recording), sessionRules(inBrowser), testId);
    const planned = this.#plan.steps.values();
    this.#steps = recording.steps.map(({ disabled }) =>
      disabled ? undefined : planned.next().value,
    );
  }

  /** Where the app was when it was recorded. */
  get origin(): string {
    return this.#plan.origin;
  }

  get secrets(): Map<string, Secret> {
    return this.#plan.secrets;
  }

  /** Each step must follow the one before it. */
  async play(scope: Scope, index: number): Promise<Outcome> {
    const planned = this.#steps[index];
    if (!planned) return { state: "skipped", remarks: ["Disabled."] };
    const { scene, calls, skipped, impossible, warnings, doubts, note } = planned;
    const { step } = scene;
    if (impossible) return { state: "failed", remarks: [impossible] };
    const session = new Session(scope);
    try {
      for (const call of calls) {
        // An edit may have sent the step elsewhere than its evidence says.
        if (call.routine && step.unproven) continue;
        if (step.unproven === "imported" && step.type !== "visit" && !isCheck(call))
          await actAsImported(scope, step, (text) => this.#fill(text, false));
        else await this.#perform(session, call);
      }
    } catch (error) {
      return {
        state: "failed",
        remarks: [this.#redact((error as Error).message), ...warnings, ...doubts],
      };
    }
    for (const { step, placeholder, segment } of this.#plan.ids) {
      if (step === scene.index)
        this.#ids.set(placeholder, session.path().split("/")[segment] ?? "");
    }
    if (skipped) return { state: "skipped", remarks: [skipped, ...warnings] };
    return { state: "passed", remarks: note ? [note, ...warnings] : warnings };
  }

  #perform(session: Session, call: Call<SessionPlace>): Chain {
    const { scope, args } = sessionArguments(call);
    const filled = args.map((arg, i) =>
      mapStrings(arg, (text) => this.#fill(text, i === urlIndex(call))),
    );
    const act = (on: Session): Chain => Reflect.apply(on[call.verb], on, filled);
    return scope === undefined ? act(session) : session.within(scope as ElementLocator, act);
  }

  #fill(text: string, isUrl: boolean): string {
    const parts = splitAtVariables(text).map((part) => {
      const secret = this.values.get(part);
      if (secret === undefined) return this.#ids.get(part) ?? part;
      return isUrl ? encodeURIComponent(secret) : secret;
    });
    return parts.join("");
  }

  /** A page may show a secret back, and a message may quote the page. */
  #redact(message: string): string {
    const forms = [...this.values.values()].flatMap((secret) => [
      secret,
      encodeURIComponent(secret),
      new URLSearchParams({ "": secret }).toString().slice(1),
      JSON.stringify(secret).slice(1, -1),
    ]);
    return forms.filter(Boolean).reduce((text, form) => text.replaceAll(form, "••••••"), message);
  }
}
