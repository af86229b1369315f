import { rootOf } from "../../selector/live-tree.ts";
import { nearby } from "./ancestors.ts";

const ALL = { subtree: true, childList: true, attributes: true, characterData: true };

const FIELD_TAGS = ["input", "select", "textarea"];
/** The most fields of each tag to watch. Their values are read on every key press. */
const MAX_FIELDS = 500;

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

/** Calls back when the page's listeners have had the event, before the browser acts on it. */
export function afterListeners(event: Event, callback: () => void): void {
  const done = new AbortController();
  const finish = () => {
    if (done.signal.aborted) return;
    done.abort();
    callback();
  };
  const options = { signal: done.signal, passive: true };
  addEventListener(event.type, (each) => each === event && finish(), options);
  // A fallback, in case the page stops the event's propagation.
  setTimeout(finish);
}

/** What the page's own listeners did with an event. */
export interface Reaction {
  changes: MutationRecord[];
  /** The listeners changed the value of a field other than the event's target. */
  setsValue: boolean;
  /** The listeners changed the DOM, or `setsValue` is true. */
  changedPage: boolean;
}

/** Reports only the listeners' changes. `afterEvent` also sees default actions and server data. */
export function onReaction(
  event: Event,
  element: Element,
  callback: (reaction: Reaction) => void,
): void {
  const valuesChanged = watchValues(element);
  const batches: MutationRecord[][] = [];
  const observer = new MutationObserver((changes) => batches.push(changes));
  for (const root of new Set([document, rootOf(element)])) observer.observe(root, ALL);
  afterListeners(event, () => {
    const changes = [...batches.flat(), ...observer.takeRecords()].filter(isContentChange);
    observer.disconnect();
    const setsValue = valuesChanged();
    callback({ changes, setsValue, changedPage: setsValue || changes.length > 0 });
  });
}

/** Many pages set a class on `html` or `body` when the keyboard is used. */
export function isContentChange({ target, type }: MutationRecord): boolean {
  return type !== "attributes" || !/^(HTML|BODY)$/.test(target.nodeName);
}

/** Returns a function that tells whether any named field's value has changed since this call. */
export function watchValues(except?: Element): () => boolean {
  const values = () =>
    FIELD_TAGS.flatMap(namedFields)
      .map((field) => field !== except && field.value + field.checked)
      .join("\n");
  const before = values();
  return () => values() !== before;
}

/** Uses a live collection, which browsers cache. `querySelectorAll` would rescan on every key. */
function namedFields(tag: string): HTMLInputElement[] {
  const found: HTMLInputElement[] = [];
  for (const field of document.getElementsByTagName(tag)) {
    if (field.hasAttribute("name") && found.push(field as HTMLInputElement) === MAX_FIELDS) break;
  }
  return found;
}

/** Whether the page changed at or near the element. A menu that closes elsewhere does not count. */
export function changedNear(changes: MutationRecord[], element: Element): boolean {
  const near = new Set<Node | null>(nearby(element));
  return (
    !element.isConnected ||
    changes.some(({ target }) => near.has(target instanceof Text ? target.parentNode : target))
  );
}
