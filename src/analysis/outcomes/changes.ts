import type { Element } from "../../html/tree.ts";
import { closest } from "../../page/lookup.ts";
import { EVENT, MARKUP } from "../conventions.ts";
import { countedBy } from "../existing/counts.ts";
import type { Analysis } from "../index.ts";
import { memoizeAll } from "../memo.ts";
import { isEvent, isGet } from "../messages/messages.ts";
import {
  fieldErrorsIn,
  fieldOfError,
  flashesIn,
  headingsIn,
  type TextRun,
  textRunsIn,
  textRunsNotIn,
  textsIn,
} from "../pages/content.ts";
import type { TestPage } from "../pages/test-page.ts";
import { mayBeData, mayCountData } from "../records/lists.ts";
import { referencesAt, rowAround, rowsIn } from "../records/references.ts";
import { type AnalyzedStep, fieldName, isEdit } from "../steps.ts";
import { submission } from "../submissions.ts";
import { type TextOutcome, textOutcome } from "./outcome.ts";
import { isMeaningful } from "./stable-text.ts";

/** Enough candidates to find a provable one, even on an entirely new page. */
const MAX_TEXT_RUNS = 20;

/** The changes on `after`, most useful first. `before` is absent after a navigation. */
export function* pageChanges(
  analysis: Analysis,
  step: AnalyzedStep,
  after: TestPage,
  before?: TestPage,
  isLate = false,
): Generator<TextOutcome> {
  const { records, stableText, changesOnTimer } = analysis;
  const earlier = before ?? step.page;
  function* outcomes(
    about: TextOutcome["about"],
    runs: TextRun[],
    stable: (text: string) => string,
  ) {
    const failsOn = about.endsWith("gone") ? earlier : before;
    for (const { element, text: shown } of runs.slice(0, MAX_TEXT_RUNS)) {
      const text = stable(shown);
      if (text && !changesOnTimer(element, after))
        yield textOutcome(about, { element, text }, after, failsOn);
    }
  }
  const sentence = (text: string) => {
    const part = stableText.of(text);
    return /\p{L}/u.test(part) && isMeaningful(part, text) ? part : "";
  };
  const whole = (numbers: boolean) => (text: string) =>
    stableText.of(text, numbers) === text ? text : "";

  const isNew = ({ text }: TextRun) => !earlier || !textsIn(earlier.root).has(text);
  const isOwn = ({ element }: TextRun) =>
    !records.isExisting(element, after) && !mayBeData(element, after, analysis);

  const isFlash = (flash: TextRun) =>
    (MARKUP.generatedFlashId.test(flash.element.attribs.id ?? "") && !step.effect.after?.cached) ||
    (isNew(flash) && (!!before || !!submission(step)));
  yield* outcomes("Flash", flashesIn(after.root).filter(isFlash), sentence);
  // Keep an error's numbers, which are fixed limits: "should be at least 12 character(s)".
  const errors = fieldErrorsIn(after.root).filter((error) => isCausedBy(error, step));
  yield* outcomes("Field error", errors, (text) => stableText.of(text, true));
  if (isEdit(step) && isValidation(step) && !isLate) return;

  const fresh = textRunsNotIn(after.root, earlier?.root).filter(isOwn);
  const typed = fresh.filter(({ text }) => stableText.wasTyped(text));
  const inRow = ({ element }: TextRun) => !!closest(element, "tr, li");
  const echoes = function* () {
    yield* outcomes("New row", typed.filter(inRow), whole(true));
    yield* outcomes("Text", typed, whole(true));
  };
  const stayed = step.type !== "visit" && step.page?.url.pathname === after.url.pathname;
  if (stayed) yield* echoes();
  if (stayed) yield* outcomes("Row gone", removedRow(step, after), whole(true));
  const aboutExisting = referencesAt(after.url).some((each) => !records.created(each));
  if (aboutExisting && !before) return;

  const earlierHeadings =
    earlier && (step.type !== "visit" || isLate) ? headingsIn(earlier.root) : [];
  const headings = headingsIn(after.root).filter(
    (each) => isOwn(each) && !earlierHeadings.some(({ text }) => text === each.text),
  );
  yield* outcomes("Heading", stayed || before ? headings : headings.slice(0, 1), whole(false));
  if (!stayed && submission(step)) yield* echoes();
  if (!stayed && !before) return;
  // A search's other results come from the developer's database.
  if (step.form && !before && step.sent.every(isGet)) return;

  // Numbers are asserted only where they cannot be counts of existing data.
  const numbers =
    !isLate && !aboutExisting && !records.hasExistingRows(after) && !mayCountData(after, analysis);
  const isUncounted = ({ element }: TextRun) => !countedBy(element, after, analysis);
  yield* outcomes("Text", fresh.filter(isUncounted), whole(numbers));
  if (!before) return;
  // Text that is new at its position but not on the page, such as a second counter's.
  const moved = inNewPlaces(after.root, before.root).filter(isOwn);
  yield* outcomes("Text", moved.filter(isUncounted), whole(numbers));
  const left = textRunsNotIn(before.root, after.root).filter(
    ({ element }) => !records.isExisting(element, before),
  );
  if (isLate) yield* outcomes("Text gone", left, whole(false));
  yield* outcomes("Text", fresh, sentence);
  yield* outcomes("Text gone", left, whole(false));
}

const inNewPlaces = memoizeAll((root: Element, before: Element) => {
  const places = new Set(textRunsIn(before).map(placeOf));
  return textRunsIn(root).filter((each) => !places.has(placeOf(each)));
});

function placeOf({ element, text }: TextRun): string {
  return `${closest(element, (each) => !!each.attribs.id)?.attribs.id} ${element.name} ${text}`;
}

/** The texts of the row that was acted on, unless its record is still on the page. */
function removedRow({ element, page }: AnalyzedStep, after: TestPage): TextRun[] {
  if (!element || !page) return [];
  const record = rowAround(element, page);
  const row = record?.element ?? closest(element, "tr, li");
  if (!row || [...rowsIn(after).values()].some(({ id }) => id === record?.id)) return [];
  return textRunsIn(row).filter((run) => run.element !== element);
}

/** Whether the step only validates a form: it sends only change events and is not a search. */
export function isValidation({ form, sent }: AnalyzedStep): boolean {
  const submits = form && (form.attribs["phx-submit"] ?? form.attribs.action);
  const searches = sent.some((each) => isEvent(each, "change") && EVENT.filters.test(each.event));
  return !!submits && !searches && sent.every((each) => isEvent(each, "change"));
}

/** While a form is being filled, a step causes only the errors beside its own field. */
export function isCausedBy(error: TextRun, step: AnalyzedStep): boolean {
  if (!isEdit(step)) return true;
  const name = fieldOfError(error.element)?.attribs.name;
  return !!name && name === fieldName(step);
}
