import { rootOf } from "../../selector/live-tree.ts";
import { nearby } from "./ancestors.ts";

const ALL = { subtree: true, childList: true, attributes: true, characterData: true };

/** Observes the element's document until stopped. Observing all the time would slow the page. */
export function watchChanges(
  element: Element,
  callback: (changes: MutationRecord[]) => void,
): () => void {
  const observer = new MutationObserver(callback);
  for (const root of new Set([document, rootOf(element)])) observer.observe(root, ALL);
  return () => observer.disconnect();
}

/** Calls back with what the page changed while it handled the current event. */
export function afterEvent(element: Element, callback: (changes: MutationRecord[]) => void): void {
  const batches: MutationRecord[][] = [];
  const stop = watchChanges(element, (changes) => batches.push(changes));
  setTimeout(() => {
    stop();
    callback(batches.flat());
  });
}

/** Whether the page changed at or near the element. A menu that closes elsewhere does not count. */
export function changedNear(changes: MutationRecord[], element: Element): boolean {
  const near = new Set<Node | null>(nearby(element));
  return (
    !element.isConnected ||
    changes.some(({ target }) => near.has(target instanceof Text ? target.parentNode : target))
  );
}
