import { listOperationsOf } from "../../existing/list-operations/index.ts";
import type { Analysis } from "../../index.ts";
import { anyLeavesPage, isFetch, isGet } from "../../messages/messages.ts";
import { pageAfterDrop } from "../../pages/drops.ts";
import { iterateSteps, pinElements } from "../../pages/folding.ts";
import type { TestPage } from "../../pages/test-page.ts";
import { pathPattern, referencesAt, rowAround } from "../../records/references.ts";
import { type AnalyzedStep, isEdit } from "../../steps.ts";
import { submission, wasRejected } from "../../submissions.ts";
import { isValidation } from "../changes.ts";
import { isAbout, textOutcome } from "../outcome.ts";
import { fieldErrors, loginChange, mailSentBy, type SentMail } from "./forms.ts";
import { ListChange } from "./lists.ts";
import type { Postcondition } from "./postcondition.ts";
import { hasName, idsOf, type ListRow, ListRows, type PageWithRows, rowHolding } from "./rows.ts";
import { type EnteredValue, type Save, savesIn } from "./saves.ts";
import { contentOf } from "./shown.ts";
import { controlState, newCount, type Pages } from "./states.ts";
import { type StoredRecord, storedRecord } from "./stored.ts";
import { droppedRow, replacedValue, savedValues } from "./values.ts";

/** What must hold after one step. */
export interface StepPostconditions {
  shown: Postcondition[];
  mail?: SentMail;
  record?: StoredRecord;
}

const MAX_VALUES = 6;

/** Indexed by step. */
export function postconditionsOf(analysis: Analysis): StepPostconditions[] {
  return new PostconditionFinder(analysis).all;
}

class PostconditionFinder {
  readonly all: StepPostconditions[];
  readonly #rows: ListRows;
  /** By path: the latest render, with its step. */
  readonly #latest = new Map<string, [TestPage, number]>();
  /** By URL: the row ids at the latest full page load. */
  readonly #loaded = new Map<string, Set<ListRow["id"]>>();
  /** The latest save, with the values that no page has shown yet. */
  #pending?: { save: Save; unshown: EnteredValue[]; isRepeated: boolean };

  constructor(private readonly analysis: Analysis) {
    const saves = savesIn(analysis.steps, analysis.user?.email);
    // Computed first: it loops over the steps too, and a nested loop cannot fold pages.
    listOperationsOf(analysis);
    this.#rows = new ListRows(analysis, saves);
    this.all = analysis.steps.map(() => ({ shown: [] }));
    const byStep = new Map(saves.map((save) => [save.step, save]));
    const lastOfItsForm = new Map(saves.map((save) => [formKey(save), save]));
    for (const step of iterateSteps("Finding what to assert", analysis.steps)) {
      const save = byStep.get(step);
      if (save || !step.sent.every((each) => isGet(each) || each.kind === "patch")) this.#close();
      if (save) {
        const isRepeated = lastOfItsForm.get(formKey(save)) !== save;
        this.#pending = { save, unshown: save.values, isRepeated };
        this.#at(step).mail = mailSentBy(save, analysis);
      }
      const shown = this.#after(step, !!save);
      for (const { element, shownAt = {} } of shown)
        pinElements(element, ...Object.values(shownAt));
      this.#at(step).shown = shown;
      this.#rows.see(step);
    }
    this.#close();
  }

  #at({ index }: AnalyzedStep): StepPostconditions {
    return this.all[index] as StepPostconditions;
  }

  #close(): void {
    const { save, unshown = [], isRepeated } = this.#pending ?? {};
    if (save && !isRepeated)
      this.#at(save.step).record = storedRecord(save, unshown, this.analysis);
    this.#pending = undefined;
  }

  #after(step: AnalyzedStep, saves: boolean): Postcondition[] {
    const { page: before, after: page, element, index, sent, effect } = step;
    if (!page || page.fromDom || effect.after?.cached || sent.length === 0) return [];
    // Content that a script rendered after a fetch is not in the server's HTML.
    if (!page.live && sent.some(isFetch) && !anyLeavesPage(sent)) return [];
    const errors = fieldErrors(step, page, this.analysis);
    if (isEdit(step) && isValidation(step)) {
      const edited = before && element && this.analysis.existing.editedIn(element, before);
      if (!edited) return errors;
      const [was, now] = [this.#rows.on(before, index - 1), this.#rows.on(page, index)];
      return [...errors, ...new ListChange(step, was, now, this.analysis).ofEditedRow(edited)];
    }

    const now = this.#rows.on(page, index);
    const found = [...errors, ...loginChange(step, page), ...this.#saved(now)];
    if (!saves && step.type !== "visit" && before && !(submission(step) && wasRejected(step)))
      found.push(...this.#changed(step, this.#rows.on(before, index - 1), now));
    this.#latest.set(page.url.pathname, [page, index]);
    if (anyLeavesPage(sent)) this.#loaded.set(page.url.href, idsOf(now));
    return found;
  }

  #saved(now: PageWithRows): Postcondition[] {
    const pending = this.#pending;
    if (!pending || pending.unshown.length === 0) return [];
    const { save, unshown, isRepeated } = pending;
    const latest = this.#latest.get(now.page.url.pathname);
    const earlier = latest && this.#rows.on(...latest);
    const failsOn = earlier?.page ?? save.step.page;
    const shown = savedValues(save, now, failsOn, this.analysis);
    const found = unshown.flatMap((value) => shown.get(value) ?? []).slice(0, MAX_VALUES);
    pending.unshown = unshown.filter((value) => !shown.has(value));
    const dropped =
      earlier && now.page === save.step.after ? droppedRow(now, earlier, this.analysis) : [];
    if (found.length === 0) return dropped;
    // If one form creates several records, check the last in full and the others by name only.
    if (isRepeated) {
      pending.unshown = [];
      return found.map((each, index) => ({ ...each, optional: index > 0 }));
    }
    const replaced = earlier && replacedValue(save, found, now, earlier);
    return [...found, ...(replaced ? [replaced] : dropped)];
  }

  #changed(step: AnalyzedStep, before: PageWithRows, now: PageWithRows): Postcondition[] {
    if (before.page.url.pathname !== now.page.url.pathname) return this.#opened(step, before, now);
    const loaded = this.#loaded.get(now.page.url.href);
    const changesTo = (after: PageWithRows) =>
      new ListChange(step, before, after, this.analysis, loaded).postconditions();
    const inList = changesTo(now);
    const hasMoved = inList.some((each) => isAbout(each, "Moved", "Order"));
    const dropped = !hasMoved && pageAfterDrop(step);
    if (dropped) {
      const moves = changesTo(this.#rows.on(dropped, step.index));
      return moves.map((each) => ({ ...each, survivesReload: true, needsReload: true }));
    }
    if (inList.length > 0) return inList;
    const pages: Pages = [before.page, now.page];
    const state = controlState(step, pages, this.analysis) ?? newCount(pages, this.analysis);
    return state ? [state] : [];
  }

  /** After a click from a row to its record's page, asserts that the page shows the same name. */
  #opened(
    { element }: AnalyzedStep,
    before: PageWithRows,
    { page, rows }: PageWithRows,
  ): Postcondition[] {
    const row = rowHolding(element, before.rows);
    const id = row && rowAround(row.element, before.page)?.id;
    if (!row || !hasName(row) || !id || referencesAt(page.url).at(-1)?.id !== id) return [];
    // Skip the row itself, which is still there if the record opened in a dialog.
    const run = contentOf(page.root, page.root).find(
      (each) =>
        each.text === row.name.text &&
        !(row.record && rowHolding(each.element, rows)?.record === row.record),
    );
    return run ? [textOutcome("Opened", run, page)] : [];
  }
}

function formKey({ step: { page, form } }: Save): string {
  return `${page && pathPattern(page.url)} ${form?.attribs.id} ${form?.attribs["phx-submit"]}`;
}
