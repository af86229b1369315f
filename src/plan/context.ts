import type { Analysis } from "../analysis/index.ts";
import { isFetch, isGet, type Message, valuesIn } from "../analysis/messages/messages.ts";
import { isDevelopmentOnly } from "../analysis/pages/content.ts";
import { allElements } from "../analysis/pages/select.ts";
import { rowsIn } from "../analysis/records/references.ts";
import {
  type AnalyzedStep,
  fieldName,
  isSubmittedLater,
  missesElement,
  sameForm,
} from "../analysis/steps.ts";
import type { Element } from "../html/tree.ts";
import type { CandidateLocator } from "../locators/locator.ts";
import type { Capabilities } from "./capabilities.ts";
import type { Diagnostic } from "./diagnostics.ts";
import { RecordIds } from "./record-ids.ts";

/** What the planner shares with a target while it plans one test. */
export class PlanContext {
  /** By step. */
  readonly diagnostics: Diagnostic[][];
  readonly ids = new RecordIds(this);
  /** The edits that are in the current page's fields. */
  edits: AnalyzedStep[] = [];
  /** For a target that defers edits: those that no call has written or sent yet. */
  unsentEdits: AnalyzedStep[] = [];

  constructor(
    readonly analysis: Analysis,
    readonly can: Capabilities,
  ) {
    this.diagnostics = analysis.steps.map(() => []);
  }

  report({ index }: { index: number }, diagnostic: Diagnostic): void {
    this.diagnostics[index]?.push(diagnostic);
  }

  /** Reports any problem with the locator that a target chose for the step's element. */
  reportLocator(step: AnalyzedStep, locator: Partial<CandidateLocator>, isOwnElement = true): void {
    const { selector } = step;
    if (selector && isOwnElement && locator.selector !== selector && !missesElement(step))
      this.report(step, { kind: "selector-unusable", selector });
    if (!locator.fragile) return;
    const shifts = !this.can.database || this.#mayShift(step, locator.scope?.element);
    this.report(step, { kind: shifts ? "position-shifts" : "fragile" });
  }

  /** Whether the page has content that the test's will lack. */
  #mayShift({ page }: AnalyzedStep, scope?: Element): boolean {
    if (!page) return false;
    const isExistingRow = (each: Element) =>
      rowsIn(page).has(each) && this.analysis.records.isExisting(each, page);
    return allElements(scope ?? page.root)
      .slice(1)
      .some((each) => isExistingRow(each) || (each.name === "div" && isDevelopmentOnly(each)));
  }

  /** Removes the edits that a message sends from `unsentEdits`. Returns all the steps it covers. */
  markSent(step: AnalyzedStep, message: Message): number[] {
    // A script that saves a draft, or checks a field, leaves the edit for the form to send.
    if (isFetch(message) && isSubmittedLater(step)) return [step.index];
    const values = valuesIn(message);
    const json = this.unsentEdits.length > 0 ? JSON.stringify([...values.values()]) : "";
    const submits =
      message.kind === "event"
        ? message.type === "submit"
        : values.size > 0 && (!isGet(message) || !!step.form || isFetch(message));
    const carried = this.unsentEdits.filter((edit) => {
      const name = fieldName(edit) ?? "";
      if (edit === step) return true;
      if (edit.form && step.form && name)
        return sameForm(edit.form, step.form) && (submits || values.has(name));
      if (values.has(name) || (submits && !edit.element)) return true;
      const typed = edit.type === "fill" && JSON.stringify(edit.value).slice(1, -1);
      return !!typed && json.includes(typed);
    });
    this.markWritten(carried);
    return [...carried.map(({ index }) => index), step.index];
  }

  /** Marks the unsent edits, up to the step with this index, as skipped. */
  skipUnsent(kind: "left-unsent" | "not-sent-yet", last = Infinity): void {
    const edits = this.unsentEdits.filter(({ index }) => index <= last);
    for (const edit of edits) this.report(edit, { kind });
    this.markWritten(edits);
  }

  markWritten(edits: AnalyzedStep[]): void {
    const written = new Set(edits);
    this.unsentEdits = this.unsentEdits.filter((edit) => !written.has(edit));
  }
}
