import type { Element } from "../../html/tree.ts";
import { closest } from "../../page/page.ts";
import { perQuestion } from "../memo.ts";
import { allElements } from "../select.ts";
import { submission } from "./accounts.ts";
import {
  fieldErrorsIn,
  flashesIn,
  headingsIn,
  type Phrase,
  phrasesIn,
  phrasesNotIn,
  textsIn,
} from "./content.ts";
import type { Evidence } from "./index.ts";
import { mayBeData, mayCountData } from "./lists.ts";
import { isEvent, isGet } from "./messages.ts";
import type { Outcome } from "./outcomes.ts";
import type { TestPage } from "./pages.ts";
import { referencesAt, rowAround, rowsIn } from "./references.ts";
import { isEdit, type Scene } from "./scenes.ts";

type About = Exclude<Outcome, { kind: "path" }>["about"];

/** Enough to find one that can be proven, on a page where everything is new. */
const MOST_PHRASES = 20;

/** What is different on `after`, the most telling first. `before` is absent if it is another page. */
export function* changes(
  evidence: Evidence,
  scene: Scene,
  after: TestPage,
  before?: TestPage,
  isLate = false,
): Generator<Outcome> {
  const { records, wording, ticks } = evidence;
  function* told(
    about: About,
    phrases: Phrase[],
    lasting: (text: string) => string,
  ): Generator<Outcome> {
    const kind = about.endsWith("gone") ? "gone" : "appeared";
    for (const phrase of phrases.slice(0, MOST_PHRASES)) {
      const text = lasting(phrase.text);
      if (text && !ticks(phrase.element, after))
        yield {
          element: phrase.element,
          text,
          kind,
          about,
          page: after,
          unlike: kind === "gone" ? (before ?? scene.page) : before,
        };
    }
  }
  const sentence = (text: string) => wording.lasting(text).replace(/^\P{L}*$/u, "");
  const whole = (numbers: boolean) => (text: string) =>
    wording.lasting(text, numbers) === text ? text : "";

  const earlier = before ?? scene.page;
  const isNew = ({ text }: Phrase) => !earlier || !textsIn(earlier.root).has(text);
  const isOwn = ({ element }: Phrase) =>
    !records.isForeign(element, after) && !mayBeData(element, after, evidence);

  const isFlash = (flash: Phrase) =>
    /flash/.test(flash.element.attribs.id ?? "") ||
    (isNew(flash) && (!!before || !!submission(scene)));
  yield* told("Flash", flashesIn(after.root).filter(isFlash), sentence);
  // An error's numbers are the app's limits: "should be at least 12 character(s)".
  const errors = fieldErrorsIn(after.root).filter((error) => concerns(error, scene));
  yield* told("Field error", errors, (text) => wording.lasting(text, true));
  if (isEdit(scene) && isValidation(scene) && !isLate) return;

  const fresh = phrasesNotIn(after.root, earlier?.root).filter(isOwn);
  const typed = fresh.filter(({ text }) => wording.wasTyped(text));
  const inRow = ({ element }: Phrase) => !!closest(element, ({ name }) => /^(tr|li)$/.test(name));
  const echoes = function* () {
    yield* told("New row", typed.filter(inRow), whole(true));
    yield* told("Text", typed, whole(true));
  };
  const stayed = scene.step.type !== "visit" && scene.page?.url.pathname === after.url.pathname;
  if (stayed) yield* echoes();
  if (stayed) yield* told("Row gone", removedRow(scene, after), whole(true));
  const aboutForeign = referencesAt(after.url).some((each) => !records.created(each));
  if (aboutForeign && !before) return;

  const earlierHeadings =
    earlier && (scene.step.type !== "visit" || isLate) ? headingsIn(earlier.root) : [];
  const headings = headingsIn(after.root).filter(
    (each) => isOwn(each) && !earlierHeadings.some(({ text }) => text === each.text),
  );
  yield* told("Heading", stayed || before ? headings : headings.slice(0, 1), whole(false));
  if (!stayed && submission(scene)) yield* echoes();
  if (!stayed && !before) return;
  // What else a search or a filter finds is the developer's data.
  if (scene.form && !before && scene.sent.every(isGet)) return;

  // A number that the step did not change itself may count existing data.
  const numbers =
    !isLate && !aboutForeign && !records.hasForeignRows(after) && !mayCountData(after, evidence);
  yield* told("Text", fresh, whole(numbers));
  if (!before) return;
  // Text that is elsewhere on the page too, such as a second counter's.
  yield* told("Text", inNewPlaces(after.root, before.root).filter(isOwn), whole(numbers));
  const left = phrasesNotIn(before.root, after.root).filter(
    ({ element }) => !records.isForeign(element, before),
  );
  if (isLate) yield* told("Text gone", left, whole(false));
  yield* told("Text", fresh, sentence);
  yield* told("Text gone", left, whole(false));
}

const inNewPlaces = perQuestion((root: Element, before: Element) => {
  const places = new Set(phrasesIn(before).map(placeOf));
  return phrasesIn(root).filter((each) => !places.has(placeOf(each)));
});

function placeOf({ element, text }: Phrase): string {
  return `${closest(element, (each) => !!each.attribs.id)?.attribs.id} ${element.name} ${text}`;
}

/** The words of the row that was acted on, unless its record is still there. */
function removedRow({ element, page }: Scene, after: TestPage): Phrase[] {
  if (!element || !page) return [];
  const record = rowAround(element, page.root);
  const row = record?.element ?? closest(element, ({ name }) => /^(tr|li)$/.test(name));
  if (!row || [...rowsIn(after.root).values()].some(({ id }) => id === record?.id)) return [];
  return phrasesIn(row).filter((phrase) => phrase.element !== element);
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
