import type { Check } from "../../recording/format.ts";
import { finalUrl } from "../../recording/journal/entries.ts";
import { claimFor, pickedOn } from "../assertions/checks.ts";
import { assertionsFor } from "../assertions/suggestions.ts";
import { selectorFor, timeoutFor } from "../assertions/text.ts";
import { lastLoadOf } from "../evidence/effects.ts";
import { isFetch, isGet } from "../evidence/messages.ts";
import type { Outcome } from "../evidence/outcomes.ts";
import { wildPath } from "../evidence/references.ts";
import { isEdit, type Scene } from "../evidence/scenes.ts";
import { uniquely } from "../ladder/index.ts";
import { perNode } from "../memo.ts";
import type { TextRule } from "../select.ts";
import type { Suggestion } from "../target.ts";
import type { Call, Rules, Situation } from "./calls.ts";
import { pageAfter } from "./entered.ts";
import { wholePage } from "./whole-page.ts";

/** The session waits this long anyway. */
const DEFAULT_WAIT_MS = 3000;

/** Where a step stands among the others. */
interface Standing {
  next?: Scene;
  /** For the last step that reaches the server: whether an earlier one asserted something. */
  last?: { asserted: boolean };
  /** Whether the test is at the address that the browser was at. */
  followed: boolean;
  /** Nobody will read this step's suggestions. */
  bestOnly: boolean;
}

/** The calls that show that a step had its effect, and what else the person may switch on. */
export function outcomeChecks<Place>(
  { scene, evidence, rules }: Situation<Place>,
  { next, last, followed, bestOnly }: Standing,
): { calls: Call<Place>[]; suggestions: Suggestion[] } {
  const { step, sent, page } = scene;
  if (step.effect.closed && rules.browser) return { calls: [], suggestions: [] };
  const textCheck = (outcome: Outcome) => textCheckOf(outcome, rules);
  const writes =
    step.type !== "visit" && sent.some((each) => !isGet(each) && each.kind !== "patch");
  const { chosen, suggestions } = assertionsFor(scene, evidence, {
    proves: (outcome) =>
      outcome.kind === "path" ? followed : sent.length > 0 && !!textCheck(outcome),
    // Merely arriving somewhere is proven by the next call, which finds its element there.
    implied: !!next && !last && !writes && !isEdit(scene),
    next,
    bestOnly,
    // A script has changed the page, so what the server had sent may no longer be there.
    last: rules.browser && !page?.live && sent.some(isFetch) ? last && { asserted: true } : last,
  });

  const calls: Call<Place>[] = [];
  const load = lastLoadOf(step);
  if (load?.status && load.status !== 304 && !step.unproven) {
    calls.push({
      verb: "assertStatus",
      args: [load.status],
      routine: load.status < 400 && !load.download,
    });
  }
  // Turbo keeps the address when a form comes back with errors, and a plain submit does not.
  const landed = load?.scripted && !rules.browser ? finalUrl(load) : step.effect.after?.url;
  const href = landed ?? "";
  const routine = !chosen.some(({ kind }) => kind === "path");
  const moved = followed && (href !== page?.url.href || !!load);
  if (URL.canParse(href) && (moved || !routine))
    calls.push({ verb: "assertPath", args: [wildPath(new URL(href))], routine });
  return {
    calls: [...calls, ...chosen.flatMap((outcome) => textCheck(outcome) ?? [])],
    suggestions,
  };
}

const inLowerCase = perNode(
  (textOf: TextRule): TextRule =>
    (each) =>
      textOf(each).toLowerCase(),
);

function textCheckOf(
  outcome: Outcome,
  { textOf, ignoresCase }: Rules<unknown>,
): Call<never> | undefined {
  if (outcome.kind === "path") return undefined;
  const { kind, text, page, unlike, ms = 0 } = outcome;
  const pages = { page: wholePage(page), unlike: unlike && wholePage(unlike) };
  const selector = ignoresCase
    ? selectorFor({ ...outcome, ...pages, text: text.toLowerCase() }, inLowerCase(textOf))
    : selectorFor({ ...outcome, ...pages }, textOf);
  const wait = timeoutFor(ms) > DEFAULT_WAIT_MS ? timeoutFor(ms) : undefined;
  return selector
    ? { verb: kind === "gone" ? "refuteHas" : "assertHas", args: [selector, { text, wait }] }
    : undefined;
}

/** An assertion that the person added, and why it may not hold in the test. */
export function ownCheck<Place>(
  situation: Situation<Place>,
  check: Check,
): { call?: Call<Place>; problem?: string } {
  const { scene, evidence, rules, edits } = situation;
  const { after } = scene;
  // Selectors are proven inside the LiveView, and the test also sees the layout around it.
  const inView = (selector: string) =>
    after?.live && !selector.startsWith("#") ? `[data-phx-main] ${selector}` : selector;

  const field =
    after && (check.kind === "value" || check.kind === "checked") && pickedOn(after, check);
  const found = field && uniquely(field, after, evidence);
  if (found) {
    const whole = wholePage(after);
    const { fields } = pageAfter(edits, whole);
    const own = whole.counterpart(field) ?? field;
    const { expected = "" } = check;
    const isValue = check.kind === "value";
    const holds = isValue
      ? fields.value(own) === expected
      : fields.checked(own) === (expected !== "false");
    const state = isValue ? { value: expected } : { checked: expected !== "false" };
    return {
      call: { verb: "assertHas", args: [inView(found.selector), state] },
      problem: holds
        ? undefined
        : "A check expects a value that neither the server nor a step gave the field. Change or remove it.",
    };
  }

  const { claim, problem } = claimFor(check, scene, evidence, rules.textOf);
  if (!claim) return { problem };
  const { selector, text, count } = claim;
  const options = { text, count: count || undefined };
  const args = [problem ? selector : inView(selector), ...(text || count ? [options] : [])];
  return { call: { verb: count === 0 ? "refuteHas" : "assertHas", args }, problem };
}
