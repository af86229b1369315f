import { collapseWhitespace, textContent } from "../html/text.ts";
import { type AnyNode, ancestors, type Element, elementsIn, rootOf } from "../html/tree.ts";
import { namer } from "../recording/pages/snapshot.ts";

const ROWS = new Set(["tr", "li", "article"]);

/**
 * The element's counterpart in another rendering of its page, where there is no doubt about it.
 * It has the same words and is in the same row. Among twins, its id or the text around it decides.
 */
export function sameElementIn(other: AnyNode, element: Element): Element | undefined {
  const own = rootOf(element);
  const wanted = describer(own)(element);
  const [twins, candidates] = [own, other].map((tree) => {
    const describe = describer(tree);
    return elementsIn(tree, (each) => each.name === element.name && describe(each) === wanted);
  }) as [Element[], Element[]];

  const marks: ((each: Element) => string | undefined)[] = [
    () => "",
    ...ancestors(element).map((_, depth) => (each: Element) => textOf(ancestors(each)[depth])),
    // An id with a digit may be a record's, and the same number may be another record's there.
    (each) =>
      [each, ...ancestors(each)].find(({ attribs }) => /^\D+$/.test(attribs.id ?? ""))?.attribs.id,
  ];
  for (const mark of marks) {
    const isAlike = (each: Element) => mark(each) === mark(element);
    const found = candidates.filter(isAlike);
    if (found.length === 1 && twins.filter(isAlike).length === 1) return found[0];
  }
  return undefined;
}

function describer(tree: AnyNode): (element: Element) => string {
  const nameOf = namer(tree);
  return (element) => {
    const { name, type, value } = element.attribs;
    const choice = type === "radio" || type === "checkbox" ? value : undefined;
    const row = [element, ...ancestors(element)].find((each) => ROWS.has(each.name));
    return JSON.stringify([nameOf(element), name, type, choice, textOf(row)]);
  };
}

function textOf(element: Element | undefined): string | undefined {
  return element && collapseWhitespace(textContent(element));
}
