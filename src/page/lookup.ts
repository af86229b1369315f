import { type AnyNode, attribute, type Element, elementsIn, isTag, rootOf } from "../html/tree.ts";

/** The element itself or its nearest ancestor that passes a test, or has one of these tags: "tr, li". */
export function closest(
  start: Element,
  test: string | ((element: Element) => boolean),
): Element | undefined {
  if (typeof test === "string") {
    const tags = test.split(", ");
    return closest(start, ({ name }) => tags.includes(name));
  }
  for (let node: AnyNode | null = start; node && isTag(node); node = node.parent) {
    if (test(node)) return node;
  }
  return undefined;
}

/** Returns a `getElementById` for the tree of `node`. It builds its index on the first call. */
export function idIndex(node: AnyNode): (id: string) => Element | undefined {
  let index: Map<string | undefined, Element> | undefined;
  return (id) => {
    index ??= new Map(
      elementsIn(rootOf(node), (element) => !!attribute(element, "id"))
        .reverse()
        .map((element) => [attribute(element, "id"), element]),
    );
    return index.get(id);
  };
}
