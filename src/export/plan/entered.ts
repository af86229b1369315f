import { type Document, type Element, elementsIn } from "../../html/tree.ts";
import { Fields } from "../../page/fields.ts";
import type { Page } from "../../page/page.ts";
import { enteredBy } from "../../recording/editing/field-values.ts";
import type { GestureStep } from "../../recording/format.ts";
import type { Scene } from "../evidence/scenes.ts";
import { perQuestion } from "../memo.ts";
import { targetOf, type WholePage } from "./whole-page.ts";

/** The page as the session has it after making these edits, on this or an earlier render. */
export function pageAfter(edits: Scene[], page: WholePage): Page {
  const entries = edits.flatMap((scene) => {
    const then = targetOf(scene);
    const field = then && sameFieldIn(page.tree, then);
    // An edit of the recording makes its steps anew, so they are known by what they say.
    const { before, target, effect, ...said } = scene.step as GestureStep;
    return field ? entryOf(field, JSON.stringify(said)) : [];
  });
  return pageWith(page, ...entries);
}

const entryOf = perQuestion((field: Element, step: string) => ({
  field,
  entered: enteredBy(JSON.parse(step), field),
}));

const pageWith = perQuestion(
  ({ url, tree }: WholePage, ...entries: ReturnType<typeof entryOf>[]): Page => {
    const fields = new Fields();
    for (const { field, entered } of entries) fields.enter(field, entered);
    return { url: url.href, tree, encoding: "UTF-8", fields };
  },
);

const sameFieldIn = perQuestion((tree: Document, then: Element) => {
  const named = elementsIn(tree, ({ attribs }) => !!attribs.name);
  return named.includes(then) ? then : named.find((each) => isSameField(each, then));
});

function isSameField({ attribs: one }: Element, { attribs: other }: Element): boolean {
  const isChoice = one.type === "checkbox" || one.type === "radio";
  return ["name", "type", "id", ...(isChoice ? ["value"] : [])].every(
    (key) => one[key] === other[key],
  );
}

export function isOfSameField(one: Scene, other: Scene): boolean {
  const [first, second] = [targetOf(one), targetOf(other)];
  if (!first || !second) return false;
  return first === second || (!!first.attribs.id && isSameField(first, second));
}
