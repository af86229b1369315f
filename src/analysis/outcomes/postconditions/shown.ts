// Where a page shows a value that was entered, perhaps in another format.

import { childElements, contains, type Element } from "../../../html/tree.ts";
import { closest } from "../../../page/lookup.ts";
import { flashesIn, headersAbove, type TextRun, textRunsIn } from "../../pages/content.ts";
import { lettersAndDigits } from "../stable-text.ts";
import type { EnteredValue } from "./saves.ts";

/** A list may truncate a long text. A prefix of this length is enough to recognize it. */
const ENOUGH = 20;

/** The part of `shown` that stands for the entered text, if any does. */
export function partShowing(shown: string, entered: string): string | undefined {
  if (!entered) return undefined;
  if (shown.toLowerCase() === entered.toLowerCase()) return shown;
  const amount = /^\D{0,4}?(-?\d[\d,]*(?:\.\d+)?)\D{0,4}$/.exec(shown)?.[1];
  if (amount && Number(amount.replaceAll(",", "")) === Number(entered)) return shown;
  if (entered.length > ENOUGH && shown.startsWith(entered.slice(0, ENOUGH)))
    return entered.slice(0, ENOUGH).trim();
  return entered.length > 3 && ` ${shown} `.includes(` ${entered} `) ? entered : undefined;
}

/** The runs of `scope` that may show a record: not a flash, a label or a button. */
export function contentOf(scope: Element, root: Element): TextRun[] {
  const flashes = new Set(flashesIn(root).map(({ element }) => element));
  const isAside = (each: Element) => flashes.has(each) || /^(label|button|nav)$/.test(each.name);
  return textRunsIn(scope).filter(({ element }) => !closest(element, isAside));
}

/** Returns a predicate for texts that label this value's field. */
function labelTest({ name, label }: EnteredValue): (text: string) => boolean {
  const names = [label, name.match(/\w+/g)?.at(-1)?.replace(/_id$/, "") ?? ""];
  const plain = names.map(lettersAndDigits).filter(Boolean);
  return (text) => plain.includes(lettersAndDigits(text));
}

/** The text in the row's cell whose column is headed by the field's label. */
export function inColumn(row: Element, value: EnteredValue): TextRun | undefined {
  const [headers, cells] = [headersAbove(row), childElements(row)];
  const cell = cells[headers.findIndex(labelTest(value))];
  const runs = cell && cells.length === headers.length ? textRunsIn(cell) : [];
  return runs.length === 1 ? runs[0] : undefined;
}

/** The text after the field's label, as on a detail page, and any element with only that pair. */
export function besideLabel(runs: TextRun[], value: EnteredValue) {
  const isLabel = labelTest(value);
  for (let index = 1; index < runs.length; index++) {
    const label = runs[index - 1] as TextRun;
    const run = runs[index] as TextRun;
    if (!isLabel(label.text)) continue;
    const term = closest(label.element, "dt");
    const detail = closest(run.element, "dd");
    const group = closest(run.element, (each) => textRunsIn(each).length > 1);
    const isPair = group && textRunsIn(group).length === 2 && contains(group, label.element);
    if (isPair && !closest(group, "thead")) return { run, group };
    const terms = term?.parent ? childElements(term.parent) : [];
    if (term && detail && terms[terms.indexOf(term) + 1] === detail) return { run };
  }
  return undefined;
}
