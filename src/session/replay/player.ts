import { type Call, isCheck, urlIndex } from "../../export/plan/calls.ts";
import { type Plan, type PlannedStep, planOf } from "../../export/plan/index.ts";
import { sessionArguments } from "../../export/plan/session-rules.ts";
import { mapStrings, splitAtVariables } from "../../export/plan/variables.ts";
import type { Secret } from "../../export/secrets.ts";
import { withoutDisabled } from "../../recording/editing/edit.ts";
import type { Recording, Step } from "../../recording/format.ts";
import { spellings } from "../../recording/secrets/spellings.ts";
import { type Chain, holdingProcess, Session } from "../chain.ts";
import type { FullDriver } from "../driver.ts";
import type { Scope } from "../scope.ts";
import type { ElementLocator } from "../steps/locate.ts";
import { performImported } from "./imported.ts";
import { type ReplayLocator, replayRules, uniqueSelectors } from "./locators.ts";
import { describePageErrors } from "./page-errors.ts";
import { TabTracker } from "./tab-tracker.ts";

/** A secret this short is not redacted inside words: the gaps would reveal it. */
const SHORT_SECRET_LENGTH = 3;

export interface Outcome {
  state: "passed" | "skipped" | "failed";
  /** Why it failed or was skipped, followed by its warnings. */
  remarks: string[];
}

/** Plays a recording's steps through any driver. It runs in Node and in the extension's panel. */
export class Player {
  /** The value of each of `secrets`, by placeholder. Set them before the first step. */
  readonly values = new Map<string, string>();
  readonly #plan: Plan<ReplayLocator>;
  /** One for each step of the recording, unless it is disabled. */
  readonly #steps: (PlannedStep<ReplayLocator> | undefined)[];
  readonly #ids = new Map<string, string>();
  /** Absent without a browser. */
  #tabs?: TabTracker;

  constructor(recording: Recording, inBrowser: boolean, testId?: string) {
    const enabled = withoutDisabled(recording);
    const steps = enabled.steps.map(withoutLabel);
    this.#plan = planOf({ ...enabled, steps }, replayRules(inBrowser), testId);
    const planned = this.#plan.steps.values();
    this.#steps = recording.steps.map(({ disabled }) =>
      disabled ? undefined : planned.next().value,
    );
  }

  /** The origin that the recording was made on. */
  get origin(): string {
    return this.#plan.origin;
  }

  get secrets(): Map<string, Secret> {
    return this.#plan.secrets;
  }

  /** Plays one step. Call it for each step in order. */
  async play(scope: Scope, index: number): Promise<Outcome> {
    const planned = this.#steps[index];
    if (!planned) return { state: "skipped", remarks: ["Disabled."] };
    const { scene, skipped, impossible, warnings, doubts, note } = planned;
    if (impossible) return { state: "failed", remarks: [impossible] };
    try {
      await holdingProcess(() => this.#playStep(scope, planned));
    } catch (error) {
      const causes = [(error as Error).message, describePageErrors(scope.page) ?? []].flat();
      const remarks = [...causes.map((cause) => this.#redact(cause)), ...warnings, ...doubts];
      return { state: "failed", remarks };
    }
    for (const { step, placeholder, segment } of this.#plan.ids) {
      if (step === scene.index)
        this.#ids.set(placeholder, new URL(scope.page.url).pathname.split("/")[segment] ?? "");
    }
    if (skipped) return { state: "skipped", remarks: [skipped, ...warnings] };
    return { state: "passed", remarks: note ? [note, ...warnings] : warnings };
  }

  async #playStep(
    scope: Scope,
    { scene: { step }, calls }: PlannedStep<ReplayLocator>,
  ): Promise<void> {
    const [actions, checks] = [calls.filter((call) => !isCheck(call)), calls.filter(isCheck)];
    const perform = (call: Call<ReplayLocator>) =>
      step.unproven === "imported" && step.type !== "visit" && call.place
        ? performImported(scope, step, (text) => this.#resolve(text, false))
        : this.#perform(scope, call);
    const tabs = this.#prepareBrowser(scope, step);
    const hasOwnTab = actions.length > 0 && (await tabs?.switchToTabOf(step));
    const isSwitch = hasOwnTab && step.type === "visit" && step.cause === "tab";
    const inMail = actions.some(({ verb }) => verb === "receiveMail");
    const gesture = actions.find(({ place }) => place);
    for (const call of isSwitch ? [] : actions) {
      if (!tabs || call !== gesture) await perform(call);
      else if (inMail) await tabs.followEmailLink(() => perform(call));
      else await tabs.perform(step, () => perform(call));
    }
    if (!gesture || inMail) tabs?.reuseCurrentTab(step);
    // An edited step may lead to another URL or status than the recorded one.
    for (const call of checks) if (!(call.routine && step.unproven)) await perform(call);
  }

  /** Sets the step's dialog answers. Returns undefined if the driver is not a browser. */
  #prepareBrowser(scope: Scope, { effect }: Step): TabTracker | undefined {
    if (!("switchTo" in scope.driver)) return undefined;
    const driver = scope.driver as FullDriver;
    driver.replies = effect.dialogs.map(({ accepted, answer }) => ({
      accepted,
      answer: answer && this.#resolve(answer, false),
    }));
    this.#tabs ??= new TabTracker(scope, driver);
    return this.#tabs;
  }

  async #perform(scope: Scope, call: Call<ReplayLocator>): Promise<unknown> {
    const session = new Session(scope);
    const { place, pointer } = call;
    if (place && pointer?.to) {
      const [from = "", to = ""] = await uniqueSelectors(scope, place, pointer.to);
      return session.drag(from, to);
    }
    const [selector] = place?.hosts?.length ? await uniqueSelectors(scope, place) : [];
    const { scope: around, args } = sessionArguments(
      selector ? { ...call, place: { query: { selector } } } : call,
    );
    const filled = args.map((arg, i) =>
      mapStrings(arg, (text) => this.#resolve(text, i === urlIndex(call))),
    );
    const verb = pointer?.method === "hover" ? "hover" : call.verb;
    if (pointer && verb !== "hover") {
      const { method, modifiers } = pointer;
      filled[1] = { ...(filled[1] as object), double: method === "dblclick", modifiers };
    }
    const act = (on: Session): Chain => Reflect.apply(on[verb], on, filled);
    return around === undefined ? act(session) : session.within(around as ElementLocator, act);
  }

  /** Replaces the placeholders of secrets and record ids with this run's values. */
  #resolve(text: string, isUrl: boolean): string {
    const parts = splitAtVariables(text).map((part) => {
      const secret = this.values.get(part);
      if (secret === undefined) return this.#ids.get(part) ?? part;
      return isUrl ? encodeURIComponent(secret) : secret;
    });
    return parts.join("");
  }

  /** A message may quote the page, and the page may show a secret. */
  #redact(message: string): string {
    const hide = (text: string, secret: string) =>
      text.replace(spellings(secret, secret.length > SHORT_SECRET_LENGTH), "••••••");
    return [...this.values.values()].filter(Boolean).reduce(hide, message);
  }
}

/** Clicking a label toggles its box. The drivers can set a hidden box to a given state instead. */
function withoutLabel(step: Step): Step {
  return step.type === "check" || step.type === "choose" ? { ...step, label: undefined } : step;
}
