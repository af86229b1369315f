import { rootOf } from "../../selector/live-tree.ts";
import { nearby } from "./ancestors.ts";

const ALL = { subtree: true, childList: true, attributes: true, characterData: true };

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

/** Whether a change is about the element itself, and not about something that a click elsewhere closes. */
export function touches(changes: MutationRecord[], element: Element): boolean {
  const near = new Set<Node | null>(nearby(element));
  return (
    !element.isConnected ||
    changes.some(({ target }) => near.has(target instanceof Text ? target.parentNode : target))
  );
}
