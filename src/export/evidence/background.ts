// What a page does on a timer is no step's doing, and would come out otherwise in the test.

import type { Element } from "../../html/tree.ts";
import { addressOf } from "../../recording/address.ts";
import type { Request, Step } from "../../recording/format.ts";
import { phrasesNotIn } from "./content.ts";
import type { TestPage } from "./pages.ts";
import type { Scene } from "./scenes.ts";

/** A page that changes in more places than this has loaded something, and is not ticking. */
const MOST_TICKING = 20;

/** "Loading", "Chargement…", "-". */
const PLACEHOLDER = /^\p{L}+ing\b|loading|\bwait|moment|pending|queued|\.\.\.|…|^[^\p{L}\p{N}]*$/iu;

/** Tells polls and heartbeats: a script's request that repeats unchanged, whatever the person does. */
export function pollsIn(steps: Step[]): (request: Request) => boolean {
  const seen = new Map<string, { causes: Set<string>; repeats: boolean }>();
  // Keystrokes merge into one step, and each may send a request.
  for (const step of steps.filter(({ type }) => type !== "fill")) {
    const cause = step.type === "visit" ? "" : `${step.type} ${step.target.selectors[0]}`;
    const own = new Set<string>();
    for (const key of step.effect.requests.filter(({ kind }) => kind === "fetch").map(keyOf)) {
      const known = seen.get(key) ?? { causes: new Set(), repeats: false };
      known.causes.add(cause);
      known.repeats ||= own.has(key);
      seen.set(key, known);
      own.add(key);
    }
  }
  return (request) => {
    const { causes, repeats } = seen.get(keyOf(request)) ?? {};
    // A double click repeats its request too, but nothing else sends that one.
    return request.kind === "fetch" && !!repeats && !!causes && (causes.size > 2 || causes.has(""));
  };
}

function keyOf({ method, url, params, body }: Request): string {
  // A poll often carries the time, to get past caches.
  return JSON.stringify([method, url, params, body]).replace(/\d{10,}/g, "");
}

/** Tells text that keeps changing with nothing to prompt it, such as a ticker's. */
export function tickersIn(scenes: Scene[]): (element: Element, page: TestPage) => boolean {
  const latest = new Map<string, { text: string; unprompted: boolean }>();
  const recurring = new Set<string>();
  const tickingPaths = new Set<string>();
  const sure = new Set<string>();
  for (const { step, page, beforeLate, after, sent } of scenes) {
    if (!after) continue;
    const unprompted = !sent.some(({ kind }) => kind === "event");
    // One change tells a ticker where nothing asked for it, and nothing was being waited for.
    const isIdle =
      sent.length === 0 &&
      !step.unproven &&
      step.effect.events.length + step.effect.requests.length === 0;
    const from = unprompted ? (beforeLate ?? (isIdle && page?.live ? page : undefined)) : undefined;
    for (const place of from ? replacedIn(from, after) : []) sure.add(place);
    if (!beforeLate) continue;
    const earlier = changedIn(beforeLate, after);
    for (const [place, text] of changedIn(after, beforeLate)) {
      if (!earlier.has(place)) continue;
      const last = latest.get(place);
      latest.set(place, { text, unprompted });
      if (!last) continue;
      recurring.add(place);
      // One sure case is enough for a page: the others may have ticked between two snapshots.
      if (last.text === earlier.get(place) && (last.unprompted || unprompted))
        tickingPaths.add(after.url.pathname);
    }
  }
  return (element, page) => {
    if (sure.size === 0 && !tickingPaths.has(page.url.pathname)) return false;
    const place = placeOf(element, page);
    return sure.has(place) || (tickingPaths.has(page.url.pathname) && recurring.has(place));
  };
}

/** The places where one text gave way to another, and the first did not stand in for the second. */
function replacedIn(before: TestPage, after: TestPage): string[] {
  const now = changedIn(after, before);
  return [...changedIn(before, after)].flatMap(([place, text]) =>
    now.has(place) && !PLACEHOLDER.test(text) ? place : [],
  );
}

/** By place, the texts of `page` that `other` lacks. */
function changedIn(page: TestPage, other: TestPage): Map<string, string> {
  const changed = phrasesNotIn(page.root, other.root).slice(0, MOST_TICKING);
  return new Map(changed.map(({ element, text }) => [placeOf(element, page), text]));
}

function placeOf(element: Element, { url }: TestPage): string {
  return `${url.pathname} ${addressOf(element)}`;
}
