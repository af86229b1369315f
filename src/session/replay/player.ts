import { type Call, isCheck, urlIndex } from "../../export/plan/calls.ts";
import { type Plan, type PlannedStep, planOf } from "../../export/plan/index.ts";
import { sessionArguments } from "../../export/plan/session-rules.ts";
import { mapStrings, splitAtVariables } from "../../export/plan/variables.ts";
import type { Secret } from "../../export/secrets.ts";
import { withoutDisabled } from "../../recording/editing/edit.ts";
import type { Recording, Step } from "../../recording/format.ts";
import { spellings } from "../../recording/secrets/rules.ts";
import { type Chain, holdingProcess, Session } from "../chain.ts";
import type { FullDriver } from "../driver.ts";
import type { Scope } from "../scope.ts";
import type { ElementLocator } from "../steps/locate.ts";
import { actAsImported } from "./imported.ts";
import { type Place, pinned, replayRules } from "./locators.ts";
import { Stage } from "./stage.ts";

/** A secret this short occurs inside words by chance, where hiding it would give it away. */
const CHANCE_LENGTH = 3;

export interface Outcome {
  state: "passed" | "skipped" | "failed";
  /** Why it failed or was skipped, or what to know about how it passed. */
  remarks: string[];
}

/** Plays a recording's steps through any driver. It runs in Node and in the extension's panel. */
export class Player {
  /** The value of each of `secrets`, by placeholder. Set them before the first step. */
  readonly values = new Map<string, string>();
  readonly #plan: Plan<Place>;
  /** One for each step of the recording, unless it is disabled. */
  readonly #steps: (PlannedStep<Place> | undefined)[];
  readonly #ids = new Map<string, string>();
  /** Absent without a browser. */
  #stage?: Stage;

  constructor(recording: Recording, inBrowser: boolean, testId?: string) {
    const enabled = withoutDisabled(recording);
    const steps = enabled.steps.map(withoutLabel);
    this.#plan = planOf({ ...enabled, steps }, replayRules(inBrowser), testId);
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
    const { scene, skipped, impossible, warnings, doubts, note } = planned;
    if (impossible) return { state: "failed", remarks: [impossible] };
    try {
      await holdingProcess(() => this.#make(scope, planned));
    } catch (error) {
      return {
        state: "failed",
        remarks: [this.#redact((error as Error).message), ...warnings, ...doubts],
      };
    }
    for (const { step, placeholder, segment } of this.#plan.ids) {
      if (step === scene.index)
        this.#ids.set(placeholder, new URL(scope.page.url).pathname.split("/")[segment] ?? "");
    }
    if (skipped) return { state: "skipped", remarks: [skipped, ...warnings] };
    return { state: "passed", remarks: note ? [note, ...warnings] : warnings };
  }

  async #make(scope: Scope, { scene: { step }, calls }: PlannedStep<Place>): Promise<void> {
    const [acts, checks] = [calls.filter((call) => !isCheck(call)), calls.filter(isCheck)];
    const perform = (call: Call<Place>) =>
      step.unproven === "imported" && step.type !== "visit" && call.place
        ? actAsImported(scope, step, (text) => this.#fill(text, false))
        : this.#perform(scope, call);
    const stage = this.#stageFor(scope, step);
    const isInTab = acts.length > 0 && (await stage?.enter(step));
    const isSwitch = isInTab && step.type === "visit" && step.cause === "tab";
    const inMail = acts.some(({ verb }) => verb === "receiveMail");
    const gesture = acts.find(({ place }) => place);
    for (const call of isSwitch ? [] : acts) {
      if (!stage || call !== gesture) await perform(call);
      else if (inMail) await stage.leaveMail(() => perform(call));
      else await stage.act(step, () => perform(call));
    }
    if (!gesture || inMail) stage?.standIn(step);
    // An edit may have sent the step elsewhere than its evidence says.
    for (const call of checks) if (!(call.routine && step.unproven)) await perform(call);
  }

  #stageFor(scope: Scope, { effect }: Step): Stage | undefined {
    if (!("switchTo" in scope.driver)) return undefined;
    const driver = scope.driver as FullDriver;
    driver.replies = effect.dialogs.map(({ accepted, answer }) => ({
      accepted,
      answer: answer && this.#fill(answer, false),
    }));
    this.#stage ??= new Stage(scope, driver);
    return this.#stage;
  }

  async #perform(scope: Scope, call: Call<Place>): Promise<unknown> {
    const session = new Session(scope);
    const { place, pointer } = call;
    if (place && pointer?.to) {
      const [from = "", to = ""] = await pinned(scope, place, pointer.to);
      return session.drag(from, to);
    }
    const [selector] = place?.hosts?.length ? await pinned(scope, place) : [];
    const { scope: around, args } = sessionArguments(
      selector ? { ...call, place: { query: { selector } } } : call,
    );
    const filled = args.map((arg, i) =>
      mapStrings(arg, (text) => this.#fill(text, i === urlIndex(call))),
    );
    const verb = pointer?.method === "hover" ? "hover" : call.verb;
    if (pointer && verb !== "hover") {
      const { method, modifiers } = pointer;
      filled[1] = { ...(filled[1] as object), double: method === "dblclick", modifiers };
    }
    const act = (on: Session): Chain => Reflect.apply(on[verb], on, filled);
    return around === undefined ? act(session) : session.within(around as ElementLocator, act);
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
    const hide = (text: string, secret: string) =>
      text.replace(spellings(secret, secret.length > CHANCE_LENGTH), "••••••");
    return [...this.values.values()].filter(Boolean).reduce(hide, message);
  }
}

/** A click on its label would toggle a box. The drivers reach a hidden one, and leave it as wanted. */
function withoutLabel(step: Step): Step {
  return step.type === "check" || step.type === "choose" ? { ...step, label: undefined } : step;
}
