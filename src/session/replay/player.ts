import type { Secret } from "../../analysis/secrets.ts";
import type { AnalyzedStep } from "../../analysis/steps.ts";
import {
  isAssertion,
  isRoutine,
  mapStrings,
  orderedCalls,
  type SessionCall,
  secretsUsedBy,
} from "../../export/gestures/calls.ts";
import { planSession } from "../../export/gestures/target.ts";
import { type SessionQuery, sessionFinder } from "../../libraries/session.ts";
import { isAboutStep, type Level, levelOf, messageFor } from "../../plan/diagnostics.ts";
import type { Plan, PlannedStep } from "../../plan/index.ts";
import { splitAtVariables } from "../../plan/record-ids.ts";
import { withoutDisabled } from "../../recording/editing/edit.ts";
import type { Recording, Step } from "../../recording/format.ts";
import { spellings } from "../../recording/secrets/spellings.ts";
import { holdingProcess } from "../chain.ts";
import type { FullDriver } from "../driver.ts";
import type { Scope } from "../scope.ts";
import { performImported } from "./imported.ts";
import { describePageErrors } from "./page-errors.ts";
import { performCall } from "./perform.ts";
import { compareSent } from "./sent-values.ts";
import { TabTracker } from "./tab-tracker.ts";

/** A secret this short is not redacted inside words, since the context would reveal it. */
const SHORT_SECRET_LENGTH = 3;

export interface ReplayResult {
  state: "passed" | "skipped" | "failed";
  /** Why it failed or was skipped, followed by its warnings. */
  remarks: string[];
}

type ReplayCall = SessionCall<SessionQuery>;

/** Plays a recording's steps through any driver. It runs in Node and in the extension's panel. */
export class Player {
  /** The value of each of `secrets`, by placeholder. Set them before the first step. */
  readonly values = new Map<string, string>();
  readonly secrets: Map<string, Secret>;
  readonly #plan: Plan<ReplayCall>;
  /** One for each step of the recording, unless it is disabled. */
  readonly #steps: (PlannedStep<ReplayCall> | undefined)[];
  readonly #ids = new Map<string, string>();
  /** Absent without a browser. */
  #tabs?: TabTracker;

  constructor(recording: Recording, inBrowser: boolean, testIdAttribute?: string) {
    const enabled = withoutDisabled(recording);
    const steps = enabled.steps.map(withoutLabel);
    // Unlike an exported chain, a replay in a browser can enter frames, shadow roots and tabs.
    const library = {
      finder: sessionFinder,
      scripts: inBrowser,
      frames: inBrowser,
      tabs: inBrowser,
    };
    this.#plan = planSession({ ...enabled, steps }, library, { testIdAttribute, suggestFor: [] });
    this.secrets = secretsUsedBy(this.#plan);
    const planned = this.#plan.steps.values();
    this.#steps = recording.steps.map(({ disabled }) =>
      disabled ? undefined : planned.next().value,
    );
  }

  /** The origin that the recording was made on. */
  get origin(): string {
    return this.#plan.context.analysis.origin;
  }

  /** Plays one step. Call it for each step in order. */
  async play(scope: Scope, index: number): Promise<ReplayResult> {
    const planned = this.#steps[index];
    if (!planned) return { state: "skipped", remarks: ["Disabled."] };
    const said = (...levels: Level[]) =>
      levels
        .flatMap((level) => planned.diagnostics.filter((each) => levelOf(each) === level))
        .filter(isAboutStep)
        .map((each) => messageFor([each], this.#plan.context.can));
    if (said("error").length > 0) return { state: "failed", remarks: said("error") };
    const sent = () => ("sent" in scope.driver ? (scope.driver as FullDriver).sent : []);
    const earlier = sent().length;
    try {
      await holdingProcess(() => this.#playStep(scope, planned.step, orderedCalls(planned)));
    } catch (error) {
      const causes = [(error as Error).message, describePageErrors(scope.page) ?? []].flat();
      return {
        state: "failed",
        remarks: [...causes.map((cause) => this.#redact(cause)), ...said("warning", "risk")],
      };
    }
    if (said("skip").length > 0) return { state: "skipped", remarks: said("skip", "warning") };
    const difference = compareSent(planned.step, sent().slice(earlier));
    const differs = difference ? [messageFor([difference], this.#plan.context.can)] : [];
    return { state: "passed", remarks: [...said("note", "warning"), ...differs] };
  }

  async #playStep(scope: Scope, step: AnalyzedStep, calls: ReplayCall[]): Promise<void> {
    const actions = calls.filter((call) => !isAssertion(call));
    const perform = (call: ReplayCall) =>
      step.unproven === "imported" && step.type !== "visit" && "query" in call
        ? performImported(scope, step, (text) => this.#resolve(text, false))
        : this.#perform(scope, call);
    const tabs = this.#prepareBrowser(scope, step);
    const hasOwnTab = actions.length > 0 && (await tabs?.switchToTabOf(step));
    const isSwitch = hasOwnTab && step.type === "visit" && step.cause === "tab";
    const inMail = actions.some(({ verb }) => verb === "receiveMail");
    const gesture = actions.find((call) => "query" in call);
    for (const call of isSwitch ? [] : actions) {
      if (!tabs || call !== gesture) await perform(call);
      else if (inMail) await tabs.followEmailLink(() => perform(call));
      else await tabs.perform(step, () => perform(call));
    }
    if (!gesture || inMail) tabs?.reuseCurrentTab(step);
    // An edited step may lead to another URL or status than the recorded one.
    for (const call of calls.filter(isAssertion))
      if (!(isRoutine(call) && step.unproven)) await perform(call);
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

  async #perform(scope: Scope, call: ReplayCall): Promise<unknown> {
    if (call.verb !== "readId")
      return performCall(
        scope,
        mapStrings(call, (text, key) =>
          this.#resolve(text, key === "url" && "url" in call && text === call.url),
        ),
      );
    return this.#ids.set(
      call.id.placeholder,
      new URL(scope.page.url).pathname.split("/")[call.segment] ?? "",
    );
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

/** Drops the label, whose click only toggles. Drivers can set a hidden input to a given state. */
function withoutLabel(step: Step): Step {
  return step.type === "check" || step.type === "choose" ? { ...step, label: undefined } : step;
}
