import { submission, wasRejected } from "../evidence/accounts.ts";
import type { Evidence } from "../evidence/index.ts";
import { anyLeaves } from "../evidence/messages.ts";
import {
  anyOutcomeOf,
  lateOutcomesOf,
  type Outcome,
  outcomesOf,
  pathOutcomeOf,
} from "../evidence/outcomes.ts";
import type { Scene } from "../evidence/scenes.ts";
import type { Suggestion } from "../target.ts";

const MOST_SUGGESTIONS = 5;
/** Beyond the best, plain text only crowds out the other kinds. */
const MOST_OF_A_KIND = 2;

export interface Situation {
  /** Whether the target can assert this outcome. */
  proves(outcome: Outcome): boolean;
  /** The next step that has code. */
  next?: Scene;
  /** The next call fails on any other page, so arriving needs no assertion. */
  implied?: boolean;
  /** Nobody will read this step's suggestions, so the search stops at the best. */
  bestOnly?: boolean;
  /** For the last step that reaches the server: whether an earlier one asserted something. */
  last?: { asserted: boolean };
}

/** What to assert after a step, and what else the person may switch on. */
export function assertionsFor(scene: Scene, evidence: Evidence, situation: Situation) {
  const { proves, next, implied, last } = situation;
  const bestOnly = situation.bestOnly && !scene.step.suggested;
  const most = bestOnly ? 1 : MOST_SUGGESTIONS;
  const now = bestOnly && implied ? [] : provable(outcomesOf(scene, evidence), proves, most);
  const late = provable(lateOutcomesOf(scene, evidence, next), proves, most);
  const paths = bestOnly && !last ? [] : [...pathOutcomeOf(scene)].filter(proves);
  const { page, after, step } = scene;
  const moved = step.type === "visit" || page?.url.href !== step.effect.after?.url;

  const defaults = [...(implied ? [] : now.slice(0, 1)), ...late.slice(0, 1)];
  // A test ends by saying where its last form led.
  const led = page && after && page.url.pathname !== after.url.pathname;
  if (last && led && submission(scene) && !wasRejected(scene)) defaults.push(...paths);
  const arrived = !implied && anyLeaves(scene.sent);
  if ((arrived || (last && !last.asserted)) && defaults.length === 0) {
    defaults.push(...provable(anyOutcomeOf(scene, evidence), proves, 1));
  }

  const news = [...now, ...late].filter(({ kind }) => kind !== "path");
  const isDefault = (outcome: Outcome) => defaults.some((each) => keyOf(each) === keyOf(outcome));
  const isOn = (outcome: Outcome) => step.suggested?.[keyOf(outcome)] ?? isDefault(outcome);
  const all = distinct([...news, ...(moved ? paths : []), ...defaults]);
  const kept = all.filter((each) => isDefault(each) || isOn(each) || each.kind === "path");
  const others = all
    .filter((each) => !kept.includes(each))
    .slice(0, Math.max(0, MOST_SUGGESTIONS - kept.length));
  const offered = all.filter((each) => kept.includes(each) || others.includes(each));
  return {
    chosen: offered.filter(isOn),
    suggestions: (situation.bestOnly ? [] : offered).map(
      (each): Suggestion => ({ key: keyOf(each), label: labelOf(each), on: isOn(each) }),
    ),
  };
}

function provable(
  outcomes: Iterable<Outcome>,
  proves: Situation["proves"],
  most: number,
): Outcome[] {
  const found: Outcome[] = [];
  for (const outcome of outcomes) {
    const alike = found.filter((each) => aboutOf(each) === aboutOf(outcome));
    const repeated = found.some((each) => keyOf(each) === keyOf(outcome));
    if (!repeated && alike.length < MOST_OF_A_KIND && proves(outcome)) found.push(outcome);
    if (found.length === most) break;
  }
  return found;
}

function distinct(outcomes: Outcome[]): Outcome[] {
  return outcomes.filter(
    (each, index) => outcomes.findIndex((other) => keyOf(other) === keyOf(each)) === index,
  );
}

const aboutOf = (outcome: Outcome) => (outcome.kind === "path" ? "Path" : outcome.about);

function keyOf(outcome: Outcome): string {
  return outcome.kind === "path" ? "path" : `${outcome.kind} ${outcome.text}`;
}

function labelOf(outcome: Outcome): string {
  return outcome.kind === "path" ? `Path is ${outcome.path}` : `${outcome.about} “${outcome.text}”`;
}
