import { downloadOf, wasRedirected } from "../analysis/messages/effects.ts";
import { anyLeaves, isEvent, isFetch } from "../analysis/messages/messages.ts";
import {
  anyOutcomeOf,
  lateOutcomesOf,
  type Outcome,
  outcomesOf,
  pathOutcomeOf,
  type TextOutcome,
} from "../analysis/outcomes/outcomes.ts";
import type { TextRule } from "../analysis/pages/select.ts";
import { type AnalyzedStep, isEdit } from "../analysis/steps.ts";
import { submission, wasRejected } from "../analysis/submissions.ts";
import { selectorForText } from "../locators/text.ts";
import type { PlanContext } from "./context.ts";
import type { Assertion, Target } from "./target.ts";

export interface Suggestion {
  /** The same for every target. It is the key in the step's `suggested`. */
  key: string;
  label: string;
  /** Whether it is in the code. */
  on: boolean;
}

const MAX_SUGGESTIONS = 5;
/** More plain texts than this would crowd out the other kinds. */
const MAX_OF_A_KIND = 2;

/** A recording does not say how long the server took to order a move on its own. */
export const MOVE_TIMEOUT_MS = 5000;

/** Whether a step, other than an edit of a field, reached the server. */
export const sendsByGesture = (step: AnalyzedStep) => !isEdit(step) && step.sent.length > 0;

/** Chooses what to assert after each step, and what else the person may switch on. */
export class AssertionPlanner<Call> {
  readonly #next: Map<AnalyzedStep, AnalyzedStep | undefined>;
  readonly #last?: AnalyzedStep;
  #hasAsserted = false;

  /** `acting` are the steps that have code. */
  constructor(
    private readonly context: PlanContext,
    private readonly target: Target<Call>,
    acting: AnalyzedStep[],
    private readonly suggestFor?: number[],
  ) {
    this.#next = new Map(acting.map((step, position) => [step, acting[position + 1]]));
    this.#last = acting.findLast(sendsByGesture);
  }

  after(step: AnalyzedStep): { assertions: Call[]; suggestions: Suggestion[] } {
    const { scripts } = this.context.can;
    // The call that downloads a file asserts that itself.
    this.#hasAsserted ||= !!downloadOf(step);
    const hasPage = !downloadOf(step) && !(scripts && step.effect.closed);
    if (!hasPage || (step.sent.length === 0 && !scripts))
      return { assertions: [], suggestions: [] };

    const wantsAll = this.suggestFor?.includes(step.index) ?? true;
    const { defaults, others } = this.#candidates(step, wantsAll || !!step.suggested);
    const found = [...others, ...defaults];
    const isDefault = (outcome: Outcome) => defaults.some((each) => keyOf(each) === keyOf(outcome));
    const isOn = (outcome: Outcome) => choiceAbout(outcome, step, found) ?? isDefault(outcome);
    const all = distinct([...found, ...this.#ticked(step, found)]);
    const kept = all.filter((each) => isDefault(each) || isOn(each) || each.kind === "path");
    const room = Math.max(0, MAX_SUGGESTIONS - kept.length);
    const extra = all.filter((each) => !kept.includes(each)).slice(0, room);
    const offered = all.filter((each) => kept.includes(each) || extra.includes(each));

    const assertions = offered.filter(isOn).flatMap((outcome) => {
      const calls = this.target.assert(outcome, step) ?? [];
      this.target.onAssert?.(outcome);
      this.#hasAsserted = true;
      return calls;
    });
    const suggestions = offered.map((each) => ({
      key: keyOf(each),
      label: labelOf(each),
      on: isOn(each),
    }));
    return { assertions, suggestions: wantsAll ? suggestions : [] };
  }

  #candidates(step: AnalyzedStep, wantsAll: boolean): { defaults: Outcome[]; others: Outcome[] } {
    const { analysis, can } = this.context;
    const { page, after, sent } = step;
    const isLast = step === this.#last;
    const implied = this.#isImplied(step);
    const limit = wantsAll ? MAX_SUGGESTIONS : 1;
    const now = implied && !wantsAll ? [] : this.#provable(step, outcomesOf(step, analysis), limit);
    const late = this.#provable(step, lateOutcomesOf(step, analysis, this.#next.get(step)), limit);
    const paths = wantsAll || isLast ? this.#provable(step, pathOutcomeOf(step), 1) : [];

    const defaults = [...(implied ? [] : now.slice(0, 1)), ...late.slice(0, 1)];
    // A test ends by saying where its last form led.
    const ledAway = page && after && page.url.pathname !== after.url.pathname;
    if (isLast && ledAway && submission(step) && !wasRejected(step)) defaults.push(...paths);
    // In a browser, a script may have replaced what the server had sent.
    const isRedrawn = can.scripts && !page?.live && sent.some(isFetch);
    const needsOne = (!implied && anyLeaves(sent)) || (isLast && !this.#hasAsserted && !isRedrawn);
    if (needsOne && defaults.length === 0)
      defaults.push(...this.#provable(step, anyOutcomeOf(step, analysis), 1));

    const moved = step.type === "visit" || page?.url.href !== step.effect.after?.url;
    const texts = [...now, ...late].filter(({ kind }) => kind !== "path");
    return { defaults, others: [...texts, ...(moved ? paths : [])] };
  }

  /** The outcomes that the person ticked and that are no longer among the best. Warns of lost ones. */
  #ticked(step: AnalyzedStep, found: Outcome[]): Outcome[] {
    const keys = Object.entries(step.suggested ?? {}).flatMap(([key, on]) =>
      on && key !== "path" && !found.some((each) => isAbout(key, each)) ? key : [],
    );
    const all = keys.length > 0 ? [...outcomesOf(step, this.context.analysis)] : [];
    return keys.flatMap((key) => {
      const outcomes = this.#provable(
        step,
        all.filter((each) => keyOf(each) === key),
        1,
      );
      if (outcomes.length === 0)
        this.context.report(step, { kind: "assertion-lost", text: key.replace(/^\w+ /, "") });
      return outcomes;
    });
  }

  /** Arriving on a page needs no assertion if the next call proves it, by finding its element. */
  #isImplied(step: AnalyzedStep): boolean {
    const next = this.#next.get(step);
    const isRead = step.after && this.target.readsPage(step.after);
    if (!isRead || step.index >= (this.#last?.index ?? 0)) return false;
    if (!next?.element || submission(step) || wasRedirected(step)) return false;
    if (step.sent.some((each) => isEvent(each, "click"))) return false;
    return step.type === "visit" || (!isEdit(step) && isEdit(next));
  }

  #provable(step: AnalyzedStep, outcomes: Iterable<Outcome>, limit: number): Outcome[] {
    const found: Outcome[] = [];
    for (const outcome of outcomes) {
      const isRepeated = found.some((each) => keyOf(each) === keyOf(outcome));
      const alike = found.filter((each) => aboutOf(each) === aboutOf(outcome));
      const isKnown = outcome.kind === "path" || step.sent.length > 0;
      if (
        isKnown &&
        !isRepeated &&
        alike.length < MAX_OF_A_KIND &&
        this.target.assert(outcome, step)
      )
        found.push(outcome);
      if (found.length === limit) break;
    }
    return found;
  }
}

/** An outcome as an assertion under a library's rule for text. `mayBeExact` if it has that option. */
export function assertionFor(
  outcome: TextOutcome,
  textOf: TextRule,
  mayBeExact = false,
): Assertion | undefined {
  const { kind, text, ms } = outcome;
  const loose = selectorForText(outcome, textOf);
  const selector = loose ?? (mayBeExact ? selectorForText(outcome, textOf, true) : undefined);
  // The test's machine may be slower than the developer's.
  const timeout = ms === undefined ? undefined : Math.max(1, Math.ceil((ms * 3) / 1000)) * 1000;
  const count = kind === "gone" ? 0 : undefined;
  return selector ? { selector, text, exact: !loose, count, timeout } : undefined;
}

function distinct(outcomes: Outcome[]): Outcome[] {
  const keys = outcomes.map(keyOf);
  return outcomes.filter((each, index) => keys.indexOf(keyOf(each)) === index);
}

const aboutOf = (outcome: Outcome) => (outcome.kind === "path" ? "Path" : outcome.about);

function keyOf(outcome: Outcome): string {
  return outcome.kind === "path" ? "path" : `${outcome.kind} ${outcome.text}`;
}

/** An edit of a value can change how much of a text counts as stable, and so its key. */
function isAbout(key: string, outcome: Outcome): boolean {
  if (outcome.kind === "path" || !key.startsWith(`${outcome.kind} `)) return false;
  const text = key.slice(outcome.kind.length + 1);
  return text.includes(outcome.text) || outcome.text.includes(text);
}

/** Whether the person switched this outcome on or off. `all` are the step's outcomes. */
function choiceAbout(
  outcome: Outcome,
  { suggested = {} }: AnalyzedStep,
  all: Outcome[],
): boolean | undefined {
  const isOutdated = (key: string) => !all.some((each) => keyOf(each) === key);
  const key = Object.keys(suggested).find((key) => isOutdated(key) && isAbout(key, outcome));
  return suggested[keyOf(outcome)] ?? (key === undefined ? undefined : suggested[key]);
}

function labelOf(outcome: Outcome): string {
  return outcome.kind === "path" ? `Path is ${outcome.path}` : `${outcome.about} “${outcome.text}”`;
}
