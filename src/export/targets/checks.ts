import { isMasked } from "../../recording/placeholders.ts";
import { timeoutFor } from "../assertions.ts";
import type { Evidence } from "../evidence/index.ts";
import { isGet } from "../evidence/messages.ts";
import {
  anyOutcomeOf,
  lateOutcomesOf,
  type Outcome,
  outcomesOf,
  pathOutcome,
} from "../evidence/outcomes.ts";
import { isEdit, type Scene } from "../evidence/scenes.ts";
import type { Call, Rules } from "./calls.ts";
import { wholePage } from "./whole-page.ts";

/** The session waits this long anyway. */
const DEFAULT_WAIT_MS = 3000;

/** What shows that a step had its effect. The last step of a test always asserts something. */
export function checksOf<Place>(
  scene: Scene,
  evidence: Evidence,
  rules: Rules<Place>,
  { isLast, followed }: { isLast: boolean; followed: boolean },
): Call<Place>[] {
  const { step, sent, page } = scene;
  const changes =
    !isEdit(scene) &&
    sent.some((each) => !isGet(each) && each.kind !== "patch" && step.type !== "visit");
  const matters = changes || isLast;
  const checks: Call<Place>[] = [];

  const load = step.effect.requests.findLast(({ kind }) => kind === "document");
  const status = load?.status === 304 ? undefined : load?.status;
  if (status)
    checks.push({ verb: "assertStatus", args: [status], routine: status < 400 && !load?.download });

  const first = (outcomes: Iterable<Outcome>) => firstProvable(outcomes, rules);
  // What a search as you type shows is what the next step acts on.
  const shows = matters || (isEdit(scene) && sent.length > 0);
  const text = (shows && first(outcomesOf(scene, evidence))) || undefined;
  const late = first(lateOutcomesOf(scene, evidence));

  const url =
    step.effect.after && URL.canParse(step.effect.after.url) && new URL(step.effect.after.url);
  const moved = url && (url.href !== page?.url.href || !!load);
  if (url && followed && (moved || isLast)) {
    const routine = !isLast && !(changes && url.pathname !== page?.url.pathname);
    checks.push({ verb: "assertPath", args: [pathOf(url)], routine });
  }
  const any =
    isLast && !text && !late && followed ? first(anyOutcomeOf(scene, evidence)) : undefined;
  return [...checks, ...[text, late, any].flatMap((check) => check ?? [])];
}

function pathOf(url: URL): string {
  const { path } = pathOutcome(url) as Extract<Outcome, { kind: "path" }>;
  return path.replace(/[^/]+/g, (segment) => (isMasked(segment) ? "*" : segment));
}

function firstProvable<Place>(
  outcomes: Iterable<Outcome>,
  rules: Rules<Place>,
): Call<Place> | undefined {
  for (const outcome of outcomes) {
    if (outcome.kind === "path") continue;
    const { kind, text, page, unlike, ms = 0 } = outcome;
    const selector = rules.selectorFor({
      ...outcome,
      page: wholePage(page),
      unlike: unlike && wholePage(unlike),
    });
    const wait = timeoutFor(ms) > DEFAULT_WAIT_MS ? timeoutFor(ms) : undefined;
    if (selector)
      return {
        verb: kind === "gone" ? "refuteHas" : "assertHas",
        args: [selector, { text, wait }],
      };
  }
  return undefined;
}
