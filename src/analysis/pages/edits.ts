import type { Element } from "../../html/tree.ts";
import { Fields } from "../../page/fields.ts";
import type { Page } from "../../page/page.ts";
import { enteredBy } from "../../recording/editing/field-values.ts";
import { memoizeAll } from "../memo.ts";
import { anyLeavesPage } from "../messages/messages.ts";
import { type AnalyzedStep, isEdit } from "../steps.ts";
import { allElements, only } from "./select.ts";
import { targetElementOf, type WholePage } from "./whole-page.ts";

/** The page with these edits made in its fields. They may have been made on an earlier render. */
export function pageWithEdits(edits: AnalyzedStep[], page: WholePage): Page {
  const entries = edits.flatMap((step) => {
    const edited = targetElementOf(step);
    const field = edited && sameFieldIn(page.root, edited);
    // Each export makes new step objects, so the cache key is the entered value.
    return field ? entryOf(field, JSON.stringify(step, ENTERED_KEYS)) : [];
  });
  return pageWith(page, ...entries);
}

const ENTERED_KEYS = ["type", "value", "options", "checked", "files", "name", "size"];

const entryOf = memoizeAll((field: Element, step: string) => ({
  field,
  entered: enteredBy(JSON.parse(step), field),
}));

const pageWith = memoizeAll(
  ({ url, tree }: WholePage, ...entries: ReturnType<typeof entryOf>[]): Page => {
    const fields = new Fields();
    for (const { field, entered } of entries) fields.enter(field, entered);
    return { url: url.href, tree, encoding: "UTF-8", fields };
  },
);

/** The field under `root` that corresponds to `field` from an earlier render. */
export const sameFieldIn = memoizeAll((root: Element, field: Element): Element | undefined => {
  if (allElements(root).includes(field)) return field;
  const { id, name, type, value } = field.attribs;
  const isChoice = type === "checkbox" || type === "radio";
  const same = allElements(root).filter(
    ({ attribs }) =>
      attribs.name === name && attribs.type === type && (!isChoice || attribs.value === value),
  );
  return only(same) ?? same.find(({ attribs }) => id && attribs.id === id);
});

/** The edits that are still in the page's fields after a step, given those before it. */
export function editsAfter(step: AnalyzedStep, edits: AnalyzedStep[]): AnalyzedStep[] {
  const { type, element, sent } = step;
  if (type === "visit" || element?.attribs.type === "reset" || anyLeavesPage(sent)) return [];
  // Only the last edit of a field counts, which keeps the list short.
  return isEdit(step) ? [...edits.filter((each) => !editsSameField(each, step)), step] : edits;
}

function editsSameField(...steps: [AnalyzedStep, AnalyzedStep]): boolean {
  const [one, other] = steps.map(targetElementOf);
  if (!one || !other) return false;
  const { id, name } = one.attribs;
  return one === other || (!!id && id === other.attribs.id && name === other.attribs.name);
}
