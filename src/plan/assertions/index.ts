import { uniqBy } from "es-toolkit";
import { PATH } from "../../analysis/conventions.ts";
import { hasMarker } from "../../analysis/existing/markers.ts";
import { downloadOf, lateNavigationOf, wasRedirected } from "../../analysis/messages/effects.ts";
import { anyLeavesPage, isEvent, isFetch } from "../../analysis/messages/messages.ts";
import { isValidation } from "../../analysis/outcomes/changes.ts";
import { isAbout, type Outcome } from "../../analysis/outcomes/outcome.ts";
import {
  anyOutcomeOf,
  lateOutcomesOf,
  outcomesOf,
  pathOutcomeOf,
  provesStep,
} from "../../analysis/outcomes/outcomes.ts";
import {
  postconditionsOf,
  type StepPostconditions,
} from "../../analysis/outcomes/postconditions/index.ts";
import { closestListRow } from "../../analysis/pages/content.ts";
import { dropOf } from "../../analysis/pages/drops.ts";
import { type AnalyzedStep, isEdit } from "../../analysis/steps.ts";
import { submission, wasRejected } from "../../analysis/submissions.ts";
import type { PlanContext } from "../context.ts";
import { isWarning } from "../diagnostics.ts";
import type { Target } from "../target.ts";
import { choiceAbout, isAlike, keyOf, keysOf, labelOf } from "./keys.ts";
import { waysToAssert } from "./postconditions.ts";

export interface Suggestion {
  /** The same for every target. It is the key in the step's `suggested`. */
  key: string;
  label: string;
  /** Whether it is in the code. */
  on: boolean;
}

/** An assertion that the target can make after a step. `on` is whether it is on by default. */
interface AssertionCandidate<Call> extends Suggestion {
  calls: Call[];
  /** Absent for an assertion on the database or an email. */
  outcome?: Outcome;
  /** It would fail had the step not happened. */
  proves: boolean;
  /** It also holds after a fresh load. */
  survivesReload?: boolean;
  needsReload?: boolean;
}

const MAX_SUGGESTIONS = 5;
/** The limit for each kind of outcome, so that plain texts do not crowd out the others. */
const MAX_OF_A_KIND = 2;
const RELOADED = "reloaded";

/** Whether a step, other than an edit of a field, reached the server. */
export const isServerAction = (step: AnalyzedStep) => !isEdit(step) && step.sent.length > 0;

/** Chooses what to assert after each step, and what else the person may switch on. */
export class AssertionPlanner<Call> {
  readonly #next: Map<AnalyzedStep, AnalyzedStep | undefined>;
  readonly #last?: AnalyzedStep;
  readonly #byStep: StepPostconditions[];
  #hasAsserted = false;
  #hasProven = false;

  /** `acting` are the steps that have code. */
  constructor(
    private readonly context: PlanContext,
    private readonly target: Target<Call>,
    private readonly acting: AnalyzedStep[],
    private readonly suggestFor?: number[],
  ) {
    this.#next = new Map(acting.map((step, position) => [step, acting[position + 1]]));
    this.#last = acting.findLast(isServerAction);
    this.#byStep = postconditionsOf(context.analysis);
  }

  after(step: AnalyzedStep): { assertions: Call[]; suggestions: Suggestion[] } {
    const { scripts } = this.context.can;
    // The call that downloads a file asserts that itself.
    this.#hasAsserted ||= !!downloadOf(step);
    const hasPage = !downloadOf(step) && !(scripts && step.effect.closed);
    if (!hasPage || (step.sent.length === 0 && !scripts))
      return { assertions: [], suggestions: [] };

    const wantsAll = this.suggestFor?.includes(step.index) ?? true;
    const found = this.#candidates(step, wantsAll || !!step.suggested);
    const keys = found.map(({ key }) => key);
    const all = [...found, ...this.#ticked(step, keys)];
    const isOn = ({ key, on }: Suggestion) => choiceAbout(key, step.suggested, keys) ?? on;
    const kept = all.filter((each) => each.on || isOn(each) || each.key === "path");
    const room = Math.max(1, MAX_SUGGESTIONS - kept.length);
    const extra = all.filter((each) => !kept.includes(each)).slice(0, room);
    const offered = all.filter((each) => kept.includes(each) || extra.includes(each));

    const chosen = offered.filter(isOn);
    for (const { outcome } of chosen) if (outcome) this.target.onAssert?.(outcome);
    this.#hasAsserted ||= chosen.length > 0;
    this.#hasProven ||= chosen.some(({ proves }) => proves);
    const assertions = chosen.flatMap(({ calls, needsReload }) => (needsReload ? [] : calls));
    const suggestions = offered.map((each) => ({
      key: each.key,
      label: each.label,
      on: isOn(each),
    }));
    const stored = chosen.filter((each) => each.survivesReload);
    if (stored.some(({ needsReload }) => needsReload))
      assertions.push(...this.#reloaded(step, stored));
    else if (stored.length > 0 && this.#mayReload(step)) {
      const on = step.suggested?.[RELOADED] ?? true;
      suggestions.push({ key: RELOADED, label: "The same after a fresh load", on });
      if (on) assertions.push(...this.#reloaded(step, stored));
    }
    return { assertions, suggestions: wantsAll ? suggestions : [] };
  }

  /** Warns of a test that would also pass if what the person did had no effect. */
  finish(): void {
    const { analysis, diagnostics } = this.context;
    const last = this.acting.findLast(showsItsEffect);
    const isProven = (step: AnalyzedStep) =>
      step.checks?.length || downloadOf(step) || lateNavigationOf(step);
    // Any other warning is the likelier cause, and gives better advice.
    const isExplained = diagnostics.flat().some(isWarning);
    if (last && !this.#hasProven && !isExplained && !analysis.steps.some(isProven))
      this.context.report(last, { kind: "proves-nothing" });
  }

  /** The step's candidates, in the order in which they are printed. */
  #candidates(step: AnalyzedStep, wantsAll: boolean): AssertionCandidate<Call>[] {
    const { analysis } = this.context;
    const isLast = step === this.#last;
    const implied = this.#isImplied(step);
    const limit = wantsAll ? MAX_SUGGESTIONS : 1;
    const required = this.#postconditions(step, implied);
    const isCovered = required.some(({ on, outcome }) => on && outcome);
    const now = implied && !wantsAll ? [] : this.#provable(step, outcomesOf(step, analysis), limit);
    const late = this.#provable(step, lateOutcomesOf(step, analysis, this.#next.get(step)), limit);
    const paths = wantsAll || isLast ? this.#provable(step, this.#paths(step, isCovered), 1) : [];

    const wantsBest = !implied && (!isCovered || addsToPostconditions(now[0]));
    const defaults = [
      ...(wantsBest ? now.slice(0, 1) : []),
      ...late.slice(0, 1),
      ...(isLast && this.#endsElsewhere(step, required) ? paths : []),
    ];
    if (defaults.length === 0 && !isCovered) defaults.push(...this.#fallback(step, required));

    const moved = step.type === "visit" || step.page?.url.href !== step.effect.after?.url;
    const isText = ({ key }: Suggestion) => key !== "path";
    const others = [...now.filter(isText), ...late.filter(isText), ...(moved ? paths : [])];
    const isDefault = ({ key }: Suggestion) => defaults.some((each) => each.key === key);
    const plain = [...others, ...defaults]
      .filter(({ key }) => !required.some((each) => each.key === key))
      .map((each) => ({ ...each, on: isDefault(each) }));
    // An assertion on late content waits, so it goes before those that do not.
    const leading = required.length > 0 ? plain.filter((each) => each.on && isText(each)) : [];
    const own = required.map((each) => ({ ...each, on: each.on || isDefault(each) }));
    return uniqBy([...leading, ...own, ...plain], ({ key }) => key);
  }

  /** Whether the step led to another path by an accepted form, or by opening a record. */
  #endsElsewhere(step: AnalyzedStep, required: AssertionCandidate<Call>[]): boolean {
    const { page, after } = step;
    if (!page || !after || page.url.pathname === after.url.pathname) return false;
    if (submission(step)) return !wasRejected(step);
    const isOpened = required.some(({ outcome }) => aboutOf(outcome) === "Opened");
    return isOpened || !!this.context.analysis.existing.pageRecord(after);
  }

  /** An assertion for a step that has none, if it navigated or the whole test would have none. */
  #fallback(step: AnalyzedStep, required: AssertionCandidate<Call>[]): AssertionCandidate<Call>[] {
    const { analysis, can } = this.context;
    // In a browser, a script may have replaced what the server had sent.
    const isRedrawn = can.scripts && !step.page?.live && step.sent.some(isFetch);
    const isFinal =
      step === this.#last && !this.acting.some((e) => e.index > step.index && showsItsEffect(e));
    const isLastResort = isFinal && !this.#hasAsserted && !isRedrawn && !required.some((e) => e.on);
    if (!isLastResort && (this.#isImplied(step) || !anyLeavesPage(step.sent))) return [];
    const need = isLastResort ? "last-resort" : isFinal ? "last-step" : "on-the-way";
    return this.#provable(step, anyOutcomeOf(step, analysis, need), 1);
  }

  #postconditions(step: AnalyzedStep, implied: boolean): AssertionCandidate<Call>[] {
    const { target, context } = this;
    const { shown, mail, record } = this.#byStep[step.index] as StepPostconditions;
    const keys = keysOf(shown);
    const found = shown.flatMap((each, index): AssertionCandidate<Call>[] => {
      const { survivesReload, needsReload, unchanged } = each;
      if (needsReload && !this.#mayReload(step)) return [];
      for (const outcome of waysToAssert(each, step, context, target.textOf)) {
        const calls = target.assert(outcome, step);
        const on = !each.optional && !(implied && each.about === "Opened");
        const [key, label] = [keys[index] as string, labelOf(each)];
        if (calls)
          return [
            { key, label, on, calls, outcome, proves: !unchanged, survivesReload, needsReload },
          ];
      }
      return [];
    });
    const add = (key: string, label: string, calls: Call[] | undefined, on = true) =>
      calls && found.push({ key, label, on, calls, proves: true });
    if (record) add("stored", "The record is stored", target.assertStored?.(record, step));
    if (mail) {
      const calls = target.assertMail?.(mail.to, step);
      add(`mail ${mail.to}`, `An email goes to ${mail.to}`, calls, !mail.optional);
    }
    // In a library with weaker selectors, two of them may produce the same calls.
    return uniqBy(found, ({ calls }) => JSON.stringify(calls));
  }

  /** The step's path outcome, with a marker for the id of each record that the set-up makes. */
  *#paths(step: AnalyzedStep, isCovered: boolean): Generator<Outcome> {
    const { existing, steps } = this.context.analysis;
    for (const outcome of pathOutcomeOf(step)) {
      const path = step.after && existing.markUrl(step.after.url.pathname);
      const parts = outcome.path.split("/");
      const marked = path?.split("/") ?? [];
      const own = parts.map((part, at) => (hasMarker(marked[at] ?? "") ? marked[at] : part));
      const form = own.join("/").replace(/\*$/, PATH.newForm);
      const hasForm =
        own.at(-1) === "*" && !isCovered && steps.some(({ page }) => page?.url.pathname === form);
      yield { ...outcome, path: own.join("/"), except: hasForm ? form : undefined };
    }
  }

  /** A reload exposes unsaved changes, but drops the LiveView's state, so it must come last. */
  #mayReload(step: AnalyzedStep): boolean {
    const { page, after, sent, checks } = step;
    const stayed = !!after?.live && page?.url.href === after.url.href && !anyLeavesPage(sent);
    return this.context.can.database && stayed && step === this.acting.at(-1) && !checks?.length;
  }

  #reloaded(step: AnalyzedStep, stored: AssertionCandidate<Call>[]): Call[] {
    const load = step.after && this.target.express({ kind: "open", url: step.after.url }, step);
    return load ? [...load, ...stored.flatMap(({ calls }) => structuredClone(calls))] : [];
  }

  /** Suggestions that the person enabled but are no longer among the best. Warns of lost ones. */
  #ticked(step: AnalyzedStep, found: string[]): AssertionCandidate<Call>[] {
    const isLost = (key: string) =>
      /^(?!mail )\w+ /.test(key) && !found.some((each) => isAlike(key, each));
    const keys = Object.entries(step.suggested ?? {}).flatMap(([key, on]) =>
      on && isLost(key) ? key : [],
    );
    const all = keys.length > 0 ? [...outcomesOf(step, this.context.analysis)] : [];
    return keys.flatMap((key) => {
      const own = all.filter((each) => keyOf(each) === key);
      const candidates = this.#provable(step, own, 1);
      if (candidates.length === 0)
        this.context.report(step, { kind: "assertion-lost", text: key.replace(/^\w+ /, "") });
      return candidates;
    });
  }

  /** Whether the next call proves the navigation by finding its element, with no assertion. */
  #isImplied(step: AnalyzedStep): boolean {
    const next = this.#next.get(step);
    const isRead = step.after && (this.target.readsPage?.(step.after) ?? true);
    if (!isRead || step.index >= (this.#last?.index ?? 0)) return false;
    if (!next?.element || submission(step) || wasRedirected(step)) return false;
    if (step.sent.some((each) => isEvent(each, "click"))) return false;
    return step.type === "visit" || (!isEdit(step) && isEdit(next));
  }

  #provable(
    step: AnalyzedStep,
    outcomes: Iterable<Outcome>,
    limit: number,
  ): AssertionCandidate<Call>[] {
    const found: AssertionCandidate<Call>[] = [];
    for (const outcome of outcomes) {
      const key = keyOf(outcome);
      const alike = found.filter((each) => aboutOf(each.outcome) === aboutOf(outcome));
      const isKnown = outcome.kind === "path" || step.sent.length > 0;
      const isWanted = isKnown && alike.length < MAX_OF_A_KIND && found.every((e) => e.key !== key);
      const calls = isWanted && this.target.assert(outcome, step);
      const proves = provesStep(outcome, step);
      if (calls) found.push({ key, label: labelOf(outcome), on: false, calls, outcome, proves });
      if (found.length === limit) break;
    }
    return found;
  }
}

/** Whether the step's effect should show in the server's HTML. */
function showsItsEffect(step: AnalyzedStep): boolean {
  const { type, sent, effect } = step;
  if (type === "visit" || type === "upload" || (isEdit(step) && isValidation(step))) return false;
  if (effect.requests.some(({ status = 0 }) => status === 204 || status >= 400)) return false;
  return !!dropOf(step) || sent.some((each) => !isFetch(each) && !isEvent(each, "hook"));
}

const aboutOf = (outcome?: Outcome) => (outcome?.kind === "path" ? "Path" : outcome?.about);

/** Whether the outcome is a flash, heading or text outside any list row. */
function addsToPostconditions({ outcome }: { outcome?: Outcome } = {}): boolean {
  if (!outcome || outcome.kind === "path") return false;
  return isAbout(outcome, "Flash", "Heading", "Text") && !closestListRow(outcome.element);
}
