import { read, rootOf } from "../selector/live-tree.ts";

const ALL = { subtree: true, childList: true, attributes: true, characterData: true };
/** How far above an element a change may be and still be about it. */
const NEARBY_LEVELS = 3;

/** Tells of changes to the element's document until stopped. Observing all the time would cost. */
export function watchChanges(
  element: Element,
  tell: (changes: MutationRecord[]) => void,
): () => void {
  const observer = new MutationObserver(tell);
  for (const root of new Set([document, rootOf(element)])) observer.observe(root, ALL);
  return () => observer.disconnect();
}

/** Gives what the page changes in answer to the event that is on its way. */
export function afterEvent(element: Element, tell: (changes: MutationRecord[]) => void): void {
  const batches: MutationRecord[][] = [];
  const stop = watchChanges(element, (changes) => batches.push(changes));
  setTimeout(() => {
    stop();
    tell(batches.flat());
  });
}

export function holds(outer: Node, inner: Node): boolean {
  return Node.prototype.contains.call(outer, inner);
}

/** The element and its ancestors, through shadow roots. */
export function* lineOf(element: Element): Generator<Element> {
  for (let node: Node | null = element; node; ) {
    if (node instanceof Element) yield node;
    node = node instanceof ShadowRoot ? node.host : read(node, "parentNode");
  }
}

/** The element and its nearest ancestors, short of those that hold the whole page. */
export function nearby(element: Element): Element[] {
  const line = [...lineOf(element)].slice(0, NEARBY_LEVELS);
  return line.filter((one) => !/^(html|body|main)$/.test(read(one, "localName")));
}

/** Whether a change is about the element itself, and not about something that a click elsewhere closes. */
export function touches(changes: MutationRecord[], element: Element): boolean {
  const near = new Set<Node | null>(nearby(element));
  return (
    !element.isConnected ||
    changes.some(({ target }) => near.has(target instanceof Text ? target.parentNode : target))
  );
}
