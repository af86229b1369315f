import { collapseWhitespace, textContent } from "../../html/text.ts";
import { type AnyNode, ancestors, type Element, elementsIn, rootOf } from "../../html/tree.ts";
import { closest } from "../../page/lookup.ts";
import { namer } from "../../recording/pages/snapshot.ts";
import { withoutIds } from "../profile.ts";

/**
 * The same element in another rendering of its page, if the match is certain. It must have the same
 * text, action and row. Ties are broken by the surrounding text, and then by position.
 */
export function sameElementIn(other: AnyNode, element: Element): Element | undefined {
  const own = rootOf(element);
  const wanted = describer(own)(element);
  const [twins, candidates] = [own, other].map((tree) => {
    const describe = describer(tree);
    return elementsIn(tree, (each) => each.name === element.name && describe(each) === wanted);
  }) as [Element[], Element[]];

  const around = ancestors(element);
  const others = new Set(twins.filter((twin) => twin !== element).flatMap(ancestors));
  let [ours, theirs] = [twins, candidates];
  for (const [depth, ancestor] of around.entries()) {
    if ((ours.length === 1 && theirs.length <= 1) || others.has(ancestor)) break;
    const isAlike = (each: Element) => textOf(ancestors(each)[depth]) === textOf(ancestor);
    [ours, theirs] = [ours.filter(isAlike), theirs.filter(isAlike)];
  }
  return ours.length === theirs.length ? theirs[ours.indexOf(element)] : undefined;
}

function describer(tree: AnyNode): (element: Element) => string {
  const nameOf = namer(tree);
  return (element) => {
    const { name, type, value, href, "phx-click": click } = element.attribs;
    const choice = type === "radio" || type === "checkbox" ? value : undefined;
    const action = withoutIds(`${href} ${click}`);
    const row = closest(element, "tr, li, article");
    return JSON.stringify([nameOf(element), name, type, choice, action, textOf(row)]);
  };
}

function textOf(element: Element | undefined): string | undefined {
  return element && collapseWhitespace(textContent(element));
}
