import { finalUrl } from "../../recording/journal/entries.ts";
import { isMasked } from "../../recording/secrets/placeholders.ts";
import { isStableHref } from "../../selector/parts/stability.ts";
import { changes } from "./changes.ts";
import { headingsIn, type Phrase, phrasesIn, textsIn } from "./content.ts";
import { lastLoadOf, lateMoveOf } from "./effects.ts";
import type { Evidence } from "./index.ts";
import { mayBeData } from "./lists.ts";
import { anyLeaves } from "./messages.ts";
import type { TestPage } from "./pages.ts";
import { wildPath } from "./references.ts";
import type { Scene } from "./scenes.ts";

/** Something that shows a step's effect. A target asserts the first that it can prove. */
export type Outcome =
  | (Phrase & {
      kind: "appeared" | "gone";
      /** For people: what kind of thing it is. */
      about: "Flash" | "Field error" | "Heading" | "New row" | "Row gone" | "Text" | "Text gone";
      page: TestPage;
      /** A page on which the assertion must fail, so that it says something. */
      unlike?: TestPage;
      /** How long the server took, for content that came late. */
      ms?: number;
    })
  | { kind: "path"; path: string; query?: URLSearchParams; ms?: number };

/** Best first. */
export function* outcomesOf(scene: Scene, evidence: Evidence): Generator<Outcome> {
  const { page } = scene;
  const after = scene.beforeLate ?? scene.after;
  if (!after || after.fromDom) {
    yield* pathOutcomeOf(scene);
    return;
  }
  const move = lateMoveOf(scene.step)?.kind ?? "patch";
  const arrived = !page || move !== "patch" || anyLeaves(scene.sent);
  const moved = page?.url.href !== after.url.href;
  // What came late may have replaced what came first, before the test looks.
  const stays = (outcome: Outcome) =>
    outcome.kind === "path" ||
    !scene.after ||
    [...textsIn(scene.after.root)].some((text) => text.includes(outcome.text)) ===
      (outcome.kind === "appeared");
  const found = changes(evidence, scene, after, arrived ? undefined : page);
  for (const outcome of found) if (!scene.beforeLate || stays(outcome)) yield outcome;
  if (arrived || moved) yield* pathOutcomeOf(scene);
}

/** What arrived on its own after the server's reply. */
export function* lateOutcomesOf(
  scene: Scene,
  evidence: Evidence,
  next?: Scene,
): Generator<Outcome> {
  const { after, beforeLate, step } = scene;
  if (!after || !beforeLate) return;
  const ms = step.effect.late?.ms;
  // Above all, the test must wait for what its next step acts on.
  for (const phrase of next?.element ? phrasesIn(next.element).slice(0, 1) : []) {
    const text = evidence.wording.lasting(phrase.text, true);
    if (text)
      yield {
        ...phrase,
        text,
        kind: "appeared",
        about: "Text",
        page: after,
        unlike: beforeLate,
        ms,
      };
  }
  for (const outcome of changes(evidence, scene, after, beforeLate, true)) yield { ...outcome, ms };
}

/** For a test that would otherwise assert nothing. */
export function* anyOutcomeOf(scene: Scene, evidence: Evidence): Generator<Outcome> {
  const { after } = scene;
  yield* pathOutcomeOf(scene);
  if (!after) return;
  for (const { element, text } of [...headingsIn(after.root), ...phrasesIn(after.root)]) {
    const lasting = evidence.wording.lasting(text);
    if (!lasting || evidence.records.isForeign(element, after)) continue;
    if (evidence.ticks(element, after) || mayBeData(element, after, evidence)) continue;
    yield { kind: "appeared", about: "Text", element, text: lasting, page: after };
  }
}

/** Where the step led, if the server knows: a static page's script may have rewritten the address. */
export function* pathOutcomeOf({ step, after }: Scene): Generator<Outcome> {
  const { requests, after: snapshot } = step.effect;
  const last = lastLoadOf(step);
  // An empty answer leads nowhere, and one that never came might have led anywhere.
  if (last && step.type !== "visit" && (last.status === 204 || (!last.status && !snapshot?.page)))
    return;
  const loaded = requests.findLast(
    (each) => each.kind === "document" || finalUrl(each) === snapshot?.url,
  );
  const href = after?.live
    ? after.url.href
    : loaded
      ? finalUrl(loaded)
      : step.type === "visit" && step.url;
  if (!href) return;
  const url = new URL(href);
  const { search, searchParams } = url;
  const lasts = search && isStableHref(search) && !isMasked(search) && !/%40|@/.test(search);
  yield { kind: "path", path: wildPath(url), ...(lasts && { query: searchParams }) };
}
