import type { Element } from "../../html/tree.ts";
import { closest } from "../../page/page.ts";
import { isMasked } from "../../recording/placeholders.ts";
import { isRecordSegment, isStableHref } from "../../selector/stability.ts";
import { submission } from "./accounts.ts";
import { fieldErrorsIn, flashesIn, headingsIn, type Phrase, phrasesIn } from "./content.ts";
import type { Evidence } from "./index.ts";
import { isEvent } from "./messages.ts";
import { allElements, perNode, type TestPage } from "./pages.ts";
import { referencesInUrl, rowAround, rowsIn } from "./references.ts";
import { isEdit, type Scene } from "./scenes.ts";

/** Something that shows a step's effect. A target asserts the first that it can prove. */
export type Outcome =
  | (Phrase & {
      kind: "appeared" | "gone";
      page: TestPage;
      /** A page on which the assertion must fail, so that it says something. */
      unlike?: TestPage;
      /** How long the server took, for content that came late. */
      ms?: number;
    })
  | { kind: "path"; path: string; query?: URLSearchParams; ms?: number };

/** Enough to find one that can be proven, on a page where everything is new. */
const MOST_PHRASES = 20;

/** Best first. */
export function* outcomesOf(scene: Scene, evidence: Evidence): Generator<Outcome> {
  const { page } = scene;
  const after = scene.beforeLate ?? scene.after;
  if (!after || after.fromDom) {
    yield* pathOutcomeOf(scene);
    return;
  }
  const arrived = !page || scene.sent.some(({ leaves }) => leaves);
  const moved = page?.url.href !== after.url.href;
  // What came late may have replaced what came first, before the test looks.
  const stays = (outcome: Outcome) =>
    outcome.kind === "path" || !scene.after || [...textsOf(scene.after)].some((text) => text.includes(outcome.text)) === (outcome.kind === "appeared");
  const found = changes(evidence, scene, after, arrived ? undefined : page);
  for (const outcome of found) if (after === scene.after || stays(outcome)) yield outcome;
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
    if (text) yield { ...phrase, text, kind: "appeared", page: after, unlike: beforeLate, ms };
  }
  for (const outcome of changes(evidence, scene, after, beforeLate)) yield { ...outcome, ms };
}

/** For a test that would otherwise assert nothing. */
export function* anyOutcomeOf(scene: Scene, evidence: Evidence): Generator<Outcome> {
  const { after } = scene;
  yield* pathOutcomeOf(scene);
  if (!after) return;
  for (const { element, text } of [...headingsIn(after.root), ...phrasesIn(after.root)]) {
    const lasting = evidence.wording.lasting(text);
    if (!lasting || evidence.records.isForeign(element, after)) continue;
    yield { kind: "appeared", element, text: lasting, page: after };
  }
}

/** `before` is absent if `after` is another page altogether. */
function* changes(
  { records, wording }: Evidence,
  scene: Scene,
  after: TestPage,
  before?: TestPage,
): Generator<Outcome> {
  function* appeared(phrases: Phrase[], lasting: (text: string) => string): Generator<Outcome> {
    for (const phrase of phrases.slice(0, MOST_PHRASES)) {
      const text = lasting(phrase.text);
      if (text) yield { ...phrase, text, kind: "appeared", page: after, unlike: before };
    }
  }
  const sentence = (text: string) => wording.lasting(text).replace(/^\P{L}*$/u, "");
  const whole = (numbers: boolean) => (text: string) =>
    wording.lasting(text, numbers) === text ? text : "";
  const known = before ? textsOf(before) : new Set();
  const earlier = scene.page ? textsOf(scene.page) : new Set();
  const isOwn = ({ element }: Phrase) => !records.isForeign(element, after);

  const isFlash = ({ element, text }: Phrase) =>
    /flash/.test(element.attribs.id ?? "") ||
    (!earlier.has(text) && (!!before || !!submission(scene)));
  yield* appeared(flashesIn(after.root).filter(isFlash), sentence);
  // An error's numbers are the app's limits: "should be at least 12 character(s)".
  const errors = fieldErrorsIn(after.root).filter((error) => concerns(error, scene));
  yield* appeared(errors, (text) => wording.lasting(text, true));
  if (isEdit(scene) && isValidation(scene) && before !== scene.beforeLate) return;

  const aboutForeign = referencesInUrl(after.url.href).some((each) => !records.created(each));
  const headings = headingsIn(after.root).filter(({ text }) => !earlier.has(text) || !before);
  const typed = phrasesIn(after.root).filter(
    (phrase) => wording.wasTyped(phrase.text) && !earlier.has(phrase.text) && isOwn(phrase),
  );
  const sameAddress = scene.page?.url.pathname === after.url.pathname;
  if (sameAddress) yield* appeared(typed, whole(true));
  if (sameAddress && scene.page) yield* removed(scene, scene.page, after, { records, wording });
  if (aboutForeign && !before) return;
  const newHeadings = headings.filter((each) => !sameAddress || !earlier.has(each.text));
  if (!sameAddress || scene.step.type === "visit") {
    yield* appeared(headings.filter(isOwn).slice(0, 1), whole(false));
    if (!before) return;
  }
  yield* appeared(newHeadings.filter(isOwn), whole(false));

  // Beside existing data, a number may count it.
  const numbers = !records.hasForeignRows(after) && !aboutForeign;
  const fresh = phrasesIn(after.root).filter(
    (phrase) => !(before ? known : earlier).has(phrase.text) && isOwn(phrase),
  );
  yield* appeared(fresh, whole(numbers));
  if (!before) return;
  // Text that is elsewhere on the page too, such as a second counter's.
  const places = new Set(phrasesIn(before.root).map(placeOf));
  const changed = phrasesIn(after.root).filter((each) => !places.has(placeOf(each)) && isOwn(each));
  yield* appeared(changed, whole(numbers));
  yield* appeared(fresh, sentence);
  const remaining = textsOf(after);
  const left = phrasesIn(before.root).filter(({ text }) => !remaining.has(text));
  for (const phrase of left.slice(0, MOST_PHRASES)) {
    if (!whole(false)(phrase.text) || records.isForeign(phrase.element, before)) continue;
    yield { ...phrase, kind: "gone", page: after, unlike: before };
  }
}

function placeOf({ element, text }: Phrase): string {
  return `${closest(element, (each) => !!each.attribs.id)?.attribs.id} ${element.name} ${text}`;
}

/** The row that was acted on, if it is no longer there. */
function* removed(
  { element }: Scene,
  before: TestPage,
  after: TestPage,
  { wording }: Pick<Evidence, "records" | "wording">,
): Generator<Outcome> {
  const record = element && rowAround(element, before.root);
  const row =
    record?.element ?? (element && closest(element, ({ name }) => /^(tr|li)$/.test(name)));
  if (!row || [...rowsIn(after.root).values()].some(({ id }) => id === record?.id)) return;
  for (const phrase of phrasesIn(row).slice(0, MOST_PHRASES)) {
    if (phrase.element === element || wording.lasting(phrase.text, true) !== phrase.text) continue;
    yield { ...phrase, kind: "gone", page: after, unlike: before };
  }
}

/** A change to a form that will be submitted shows its effect then. */
function isValidation({ form, sent }: Scene): boolean {
  const submits = form && (form.attribs["phx-submit"] ?? form.attribs.action);
  const searches = sent.some((each) => isEvent(each, "change") && /search|filter/.test(each.event));
  return !!submits && !searches && sent.every((each) => isEvent(each, "change"));
}

/** While a form is being filled, only the errors beside the edited field are its doing. */
function concerns({ element: error }: Phrase, scene: Scene): boolean {
  if (!isEdit(scene)) return true;
  const named = (root: Element) => allElements(root).filter((each) => each.attribs.name);
  const group = closest(error, (each) => named(each).length > 0);
  return !!group && named(group).every((each) => each.attribs.name === scene.element?.attribs.name);
}

const textsIn = perNode((root: Element) => new Set(phrasesIn(root).map(({ text }) => text)));
const textsOf = ({ root }: TestPage) => textsIn(root);

/** Where the step led, if the server knows: a static page's script may have rewritten the address. */
export function* pathOutcomeOf({ step, after }: Scene): Generator<Outcome> {
  const { requests, after: snapshot } = step.effect;
  const ends = requests.map(({ kind, url, redirects }) => ({
    kind,
    url: redirects.at(-1)?.url ?? url,
  }));
  const loaded = ends.findLast(({ kind, url }) => kind === "document" || url === snapshot?.url);
  const href = after?.live ? after.url.href : (loaded?.url ?? (step.type === "visit" && step.url));
  if (!href) return;
  const { pathname, search, searchParams } = new URL(href);
  const path = pathname.split("/").map((part) => (isRecordSegment(part) ? "*" : part));
  const lasts = search && isStableHref(search) && !isMasked(search) && !/%40|@/.test(search);
  yield { kind: "path", path: path.join("/"), ...(lasts && { query: searchParams }) };
}
