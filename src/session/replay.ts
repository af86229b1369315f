import { type Call, urlIndex } from "../export/targets/calls.ts";
import { type Plan, type PlannedStep, planOf } from "../export/targets/plan.ts";
import {
  type SessionPlace,
  sessionArguments,
  sessionRules,
} from "../export/targets/session-rules.ts";
import { mapStrings, splitAtVariables } from "../export/targets/variables.ts";
import { withoutDisabled } from "../recording/edit.ts";
import type { Recording, Step } from "../recording/format.ts";
import { type Chain, holdingProcess, Session } from "./chain.ts";
import { openScope } from "./open.ts";
import { type SessionOptions, settingsFor } from "./options.ts";
import type { ElementLocator } from "./steps/locate.ts";

export interface ReplayOptions extends SessionOptions {
  /** Where the app is now. Nothing is then sent to the recorded origin. */
  baseUrl?: string;
  env: Record<string, string | undefined>;
}

interface Outcome {
  state: "passed" | "skipped" | "failed";
  /** Why it failed or was skipped, or what to know about how it passed. */
  remarks: string[];
}

/** A recording, ready to run. Making one throws if a secret that it needs is not set. */
export class Replay {
  readonly #steps: Step[];
  readonly #plan: Plan<SessionPlace>;
  readonly #baseUrl: string;
  readonly #options: SessionOptions;
  /** By placeholder. */
  readonly #secrets = new Map<string, string>();
  readonly #ids = new Map<string, string>();

  constructor(recording: Recording, { baseUrl, env, ...options }: ReplayOptions) {
    this.#plan = planOf(withoutDisabled(recording), sessionRules(options.driver === "browser"));
    this.#steps = recording.steps;
    this.#baseUrl = baseUrl ?? this.#plan.origin;
    this.#options = options;
    const missing = new Set<string>();
    for (const [placeholder, secret] of this.#plan.secrets) {
      const value = secret.madeUp ?? env[secret.env];
      if (value === undefined) missing.add(secret.env);
      else this.#secrets.set(placeholder, value);
    }
    if (missing.size > 0)
      throw new Error(`Set ${[...missing].join(" and ")}: the recording does not keep secrets.`);
  }

  /** Reports each step as it ends, up to the first that fails. */
  async *run(): AsyncGenerator<Outcome & { index: number }> {
    const settings = settingsFor(this.#baseUrl, this.#options);
    if (settings.origin !== this.#plan.origin) settings.formerOrigin = this.#plan.origin;
    const session = new Session(await holdingProcess(() => openScope(settings)));
    try {
      const planned = this.#plan.steps.values();
      for (const [index, { disabled }] of this.#steps.entries()) {
        const step = disabled ? undefined : planned.next().value;
        const report: Outcome = step
          ? await this.#step(session, step)
          : { state: "skipped", remarks: ["Disabled."] };
        yield { index, ...report };
        if (report.state === "failed") return;
      }
    } finally {
      await session.close();
    }
  }

  async #step(session: Session, step: PlannedStep<SessionPlace>): Promise<Outcome> {
    const {
      scene: { index },
      calls,
      skipped,
      impossible,
      warnings,
      doubts,
      note,
    } = step;
    if (impossible) return { state: "failed", remarks: [impossible] };
    try {
      for (const call of calls) await this.#perform(session, call);
    } catch (error) {
      return {
        state: "failed",
        remarks: [this.#redact((error as Error).message), ...warnings, ...doubts],
      };
    }
    for (const { step, placeholder, segment } of this.#plan.ids) {
      if (step === index) this.#ids.set(placeholder, session.path().split("/")[segment] ?? "");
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
      const secret = this.#secrets.get(part);
      if (secret === undefined) return this.#ids.get(part) ?? part;
      return isUrl ? encodeURIComponent(secret) : secret;
    });
    return parts.join("");
  }

  /** A page may show a secret back, and a message may quote the page. */
  #redact(message: string): string {
    const forms = [...this.#secrets.values()].flatMap((secret) => [
      secret,
      encodeURIComponent(secret),
      new URLSearchParams({ "": secret }).toString().slice(1),
      JSON.stringify(secret).slice(1, -1),
    ]);
    return forms.filter(Boolean).reduce((text, form) => text.replaceAll(form, "••••••"), message);
  }
}
