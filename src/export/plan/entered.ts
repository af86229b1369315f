import { type Document, type Element, elementsIn } from "../../html/tree.ts";
import { Fields } from "../../page/fields.ts";
import type { Page } from "../../page/page.ts";
import { enteredBy } from "../../recording/field-values.ts";
import type { Scene } from "../evidence/scenes.ts";
import { perNode } from "../memo.ts";
import { targetOf, type WholePage } from "./whole-page.ts";

/** The page as the session has it after making these edits, on this or an earlier render. */
export function pageAfter(edits: Scene[], { url, tree }: WholePage): Page {
  const fields = new Fields();
  const named = namedIn(tree);
  for (const scene of edits) {
    const then = targetOf(scene);
    if (!then) continue;
    const field = named.includes(then) ? then : named.find((each) => isSameField(each, then));
    if (field) fields.enter(field, enteredBy(scene.step, field));
  }
  return { url: url.href, tree, encoding: "UTF-8", fields };
}

const namedIn = perNode((tree: Document) => elementsIn(tree, ({ attribs }) => !!attribs.name));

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
