import { withoutFragment } from "../../page/url.ts";
import type { Recording } from "../../recording/format.ts";
import { splitAtSecrets } from "../../recording/secrets/placeholders.ts";
import { flawOf, IN_FRAME, lossOnReturn, whyUnproven } from "../doubts.ts";
import { isMailbox } from "../evidence/content.ts";
import { type Evidence, evidenceOf } from "../evidence/index.ts";
import { usedBy } from "../evidence/records.ts";
import { wildPath } from "../evidence/references.ts";
import { isEdit, type Scene } from "../evidence/scenes.ts";
import { doubtAboutFiles } from "../samples.ts";
import { type Secret, secretsOf, UNNAMED_SECRET } from "../secrets.ts";
import type { CheckResult, Suggestion } from "../target.ts";
import { checkResult } from "../verdicts.ts";
import { attemptAt } from "./attempts.ts";
import { type Attempt, type Call, isCheck, type Rules, type Situation } from "./calls.ts";
import { outcomeChecks, ownCheck } from "./checks.ts";
import { addressOf } from "./effects.ts";
import { Route } from "./route.ts";
import { type RecordId, RecordIds } from "./variables.ts";

/** A recording as calls. Replay runs them, and the TypeScript targets print them. */
export interface Plan<Place> {
  origin: string;
  steps: PlannedStep<Place>[];
  /** Those that the calls use, by placeholder. */
  secrets: Map<string, Secret>;
  ids: RecordId[];
}

export interface PlannedStep<Place> extends Attempt<Place> {
  scene: Scene;
  warnings: string[];
  /** Why the calls may fail, though nothing is amiss if they pass. */
  doubts: string[];
  suggestions?: Suggestion[];
  checks?: CheckResult[];
}

export function planOf<Place>(
  recording: Recording,
  rules: Rules<Place>,
  testId?: string,
  suggestFor?: number[],
): Plan<Place> {
  const evidence = evidenceOf(recording, { testId });
  const route = new Route();
  const ids = new RecordIds(evidence);
  const seeded = new Set<string>();

  const planned = evidence.scenes.map((scene) => {
    const situation = { scene, evidence, rules, edits: route.edits };
    const attempt = attemptAt(situation, route, ids);
    const doubts = [flawOf(scene) ?? []].flat();
    const step: PlannedStep<Place> = { warnings: [], ...attempt, scene, calls: [], doubts };
    if (attempt.impossible || attempt.calls.length === 0)
      return { step, situation, followed: false };

    const calls = [...bridge(step, evidence), ...attempt.calls];
    doubts.push(...doubtsAbout(situation, calls, ids, seeded));
    step.calls = calls.map((call) => ids.withPlaceholders(call));
    const followed = route.follow(scene, calls);
    if (followed) ids.learnFrom(scene);
    return { step, situation: { ...situation, edits: route.edits }, followed };
  });
  addChecks(planned, suggestFor);

  const steps = planned.map(({ step }) => step);
  const known = secretsOf(evidence.scenes);
  const written = JSON.stringify(steps.map(({ calls }) => calls.map(({ args }) => args)));
  const used = splitAtSecrets(written).filter((_, index) => index % 2);
  const secrets = new Map(used.map((each) => [each, known.get(each) ?? UNNAMED_SECRET]));
  return { origin: evidence.origin, steps, secrets, ids: [...ids.used] };
}

function addChecks<Place>(
  planned: { step: PlannedStep<Place>; situation: Situation<Place>; followed: boolean }[],
  suggestFor?: number[],
) {
  const acting = planned.map(({ step }) => step).filter(({ calls }) => calls.length > 0);
  const nexts = new Map(acting.map((step, position) => [step, acting[position + 1]?.scene]));
  const last = acting.findLast(({ scene }) => !isEdit(scene) && scene.sent.length > 0);
  let asserted = false;

  for (const { step, situation, followed } of planned) {
    if (nexts.has(step)) {
      const standing = {
        next: nexts.get(step),
        last: step === last ? { asserted } : undefined,
        followed,
        bestOnly: suggestFor?.includes(step.scene.index) === false,
      };
      const { calls, suggestions } = outcomeChecks(situation, standing);
      step.calls.push(...calls);
      if (suggestions.length > 0) step.suggestions = suggestions;
    }
    step.checks = step.scene.step.checks?.map((check) => {
      const { call, problem } = ownCheck(situation, check);
      if (call) step.calls.push(call);
      if (problem) (call ? step.doubts : step.warnings).push(problem);
      return checkResult(problem);
    });
    asserted ||= step.calls.some((call) => isCheck(call) && !call.routine);
  }
}

/** After a pause or an edit, a step may be on a page that no earlier step leads to. */
function bridge<Place>(
  { scene: { step, index, from }, warnings }: PlannedStep<Place>,
  { scenes, origin }: Evidence,
): Call<Place>[] {
  if (step.type === "visit" || !from || isMailbox(from.pathname)) return [];
  const left = index === 0 ? "" : scenes[index - 1]?.step.effect.after?.url;
  if (left === undefined || left === step.before.url) return [];
  if (withoutFragment(left) === withoutFragment(step.before.url)) return [];
  // An imported step's address is a guess, and an unproven one's may hold an id from another run.
  const isAlike = left !== "" && wildPath(new URL(left)) === wildPath(from);
  if (index > 0 && (step.unproven === "imported" || (step.unproven && isAlike))) return [];
  const address = addressOf(from, origin);
  warnings.push(
    `No recorded step leads to ${address}, so it is visited. Check that it needs nothing that happened in between.`,
  );
  return [{ verb: "visit", args: [address] }];
}

/** `seeded` has the records that an earlier step has already asked for. */
function* doubtsAbout<Place>(
  { scene, evidence, rules }: Situation<Place>,
  calls: Call<Place>[],
  ids: RecordIds,
  seeded: Set<string>,
): Generator<string> {
  const { step, flaw, index, from } = scene;
  if (flaw && !rules.browser) yield flaw;
  const loss = !rules.inside && lossOnReturn(scene, evidence.scenes);
  if (loss) yield loss;
  const filler = doubtAboutFiles(scene);
  if (filler) yield filler;
  if (step.unproven) yield whyUnproven(step.unproven);
  if (index === 0 && evidence.user)
    yield "The recording starts logged in. Record the login as its first steps.";
  if (step.type !== "visit" && step.target.frame && !rules.inside) {
    yield IN_FRAME;
  }
  if (from && from.origin !== evidence.origin) {
    yield `This step is on ${from.host}, which is not your app, so it is not proven.`;
  }
  for (const { id } of calls.flatMap((call) => ids.unknownIn(call))) {
    yield `The id ${id} is of a record that the flow created, and will differ. Reach the record through a link instead.`;
  }
  for (const { kind, id } of usedBy(scene)) {
    if (evidence.records.created({ kind, id }) || seeded.has(id)) continue;
    seeded.add(id);
    yield `This step uses a record that the flow did not create. Seed that ${kind.replaceAll("_", " ") || "record"} before the test runs.`;
  }
}

export function problemsOf({ impossible, warnings, doubts }: PlannedStep<unknown>): string[] {
  return [...(impossible ? [impossible] : []), ...warnings, ...doubts];
}
