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
import { fieldErrors, loginChange, mailSentBy, type SentMail } from "./forms.ts";
import { ListChange } from "./lists.ts";
import type { Postcondition } from "./postcondition.ts";
import { hasName, ListRows, rowHolding } from "./rows.ts";
import { type EnteredValue, type Save, savesIn } from "./saves.ts";
import { contentOf } from "./shown.ts";
import { controlState, newCount, type Pages } from "./states.ts";
import { type StoredRecord, storedRecord } from "./stored.ts";
import { droppedRow, type PageWithRows, replacedValue, savedValues } from "./values.ts";

/** What must hold after one step. */
export interface StepPostconditions {
  shown: Postcondition[];
  mail?: SentMail;
  record?: StoredRecord;
}

const MAX_VALUES = 6;

/** By the index of each step. */
export function postconditionsOf(analysis: Analysis): StepPostconditions[] {
  return new PostconditionFinder(analysis).all;
}

class PostconditionFinder {
  readonly all: StepPostconditions[];
  readonly #rows: ListRows;
  /** By path: the latest render, and the latest that came with a fresh load, with their steps. */
  readonly #latest = new Map<string, [TestPage, number]>();
  readonly #loaded = new Map<string, [TestPage, number]>();
  /** The latest save, with the values that no page has shown yet. */
  #pending?: { save: Save; unshown: EnteredValue[]; isRepeated: boolean };

  constructor(private readonly analysis: Analysis) {
    const saves = savesIn(analysis.steps, analysis.user?.email);
    // This loops over the steps too, and could not fold their pages from within the loop below.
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
      for (const { element, place = {} } of shown) pinElements(element, ...Object.values(place));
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
    const { after: page, sent, effect } = step;
    if (!page || page.fromDom || effect.after?.cached || sent.length === 0) return [];
    // What a script drew after its request is not in the server's HTML.
    if (!page.live && sent.some(isFetch) && !anyLeavesPage(sent)) return [];
    const errors = fieldErrors(step, page, this.analysis);
    if (isEdit(step) && isValidation(step)) {
      if (!step.element || !step.page || !this.analysis.existing.editedIn(step.element, step.page))
        return errors;
      const pages = [
        this.#withRows(step.page, step.index - 1),
        this.#withRows(page, step.index),
      ] as const;
      return [...errors, ...new ListChange(step, ...pages, new Set(), this.analysis).ofEditedRow()];
    }

    const now = this.#withRows(page, step.index);
    const path = page.url.pathname;
    const found = [...errors, ...loginChange(step, page), ...this.#saved(now)];
    if (!saves && step.type !== "visit" && step.page && !(submission(step) && wasRejected(step))) {
      found.push(...this.#changed(step, this.#withRows(step.page, step.index - 1), now));
    }
    this.#latest.set(path, [page, step.index]);
    if (anyLeavesPage(sent)) this.#loaded.set(page.url.href, [page, step.index]);
    return found;
  }

  #withRows(page: TestPage, index: number): PageWithRows {
    return { page, rows: this.#rows.on(page, index) };
  }

  #saved(now: PageWithRows): Postcondition[] {
    const pending = this.#pending;
    if (!pending || pending.unshown.length === 0) return [];
    const { save, unshown, isRepeated } = pending;
    const latest = this.#latest.get(now.page.url.pathname);
    const earlier = latest && this.#withRows(...latest);
    const failsOn = earlier?.page ?? save.step.page;
    const shown = savedValues(save, now, failsOn, this.analysis);
    const found = unshown.flatMap((value) => shown.get(value) ?? []).slice(0, MAX_VALUES);
    pending.unshown = unshown.filter((value) => !shown.has(value));
    const dropped =
      earlier && now.page === save.step.after ? droppedRow(now, earlier, this.analysis) : [];
    if (found.length === 0) return dropped;
    // Of several records that one form makes, the last is checked in full and the others by name.
    if (isRepeated) {
      pending.unshown = [];
      return found.map((each, index) => ({ ...each, optional: index > 0 }));
    }
    const replaced = earlier && replacedValue(save, found, now, earlier);
    return [...found, ...(replaced ? [replaced] : dropped)];
  }

  #changed(step: AnalyzedStep, before: PageWithRows, now: PageWithRows): Postcondition[] {
    if (before.page.url.pathname !== now.page.url.pathname) return this.#opened(step, before, now);
    const load = this.#loaded.get(now.page.url.href);
    const loaded = new Set(load && this.#rows.on(...load).map(({ id }) => id));
    const changesTo = (after: PageWithRows) =>
      new ListChange(step, before, after, loaded, this.analysis).postconditions();
    const inList = changesTo(now);
    const dropped =
      inList.some(({ about }) => /^(Moved|Order)$/.test(about)) || pageAfterDrop(step);
    if (typeof dropped === "object") {
      const moves = changesTo({ page: dropped, rows: this.#rows.on(dropped, step.index) });
      return moves.map((each) => ({ ...each, survivesReload: true, needsReload: true }));
    }
    if (inList.length > 0) return inList;
    const pages: Pages = [before.page, now.page];
    return [
      controlState(step, pages, this.analysis) ?? newCount(pages, this.analysis) ?? [],
    ].flat();
  }

  /** A row led to its record's page, which shows the same name. */
  #opened(
    { element }: AnalyzedStep,
    before: PageWithRows,
    { page, rows }: PageWithRows,
  ): Postcondition[] {
    const row = rowHolding(element, before.rows);
    const id = row && rowAround(row.element, before.page.root)?.id;
    if (!row || !hasName(row) || !id || referencesAt(page.url).at(-1)?.id !== id) return [];
    // Behind a dialog, the row itself is still there.
    const run = contentOf(page.root, page.root).find(
      (each) =>
        each.text === row.name.text &&
        !(row.record && rowHolding(each.element, rows)?.record === row.record),
    );
    return run ? [{ ...run, kind: "appeared", about: "Opened", page }] : [];
  }
}

function formKey({ step: { page, form } }: Save): string {
  return `${page && pathPattern(page.url)} ${form?.attribs.id} ${form?.attribs["phx-submit"]}`;
}
