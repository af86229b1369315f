import { maxBy } from "es-toolkit";
/** Like `Map.groupBy`, which Node 20 lacks. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key) {
  const groups = new Map<Key, [Item, ...Item[]]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** Of groups of equal size, the last: a row's links to other records come before its actions. */
export function largestGroup<Group extends unknown[]>(groups: Map<unknown, Group>) {
  return maxBy([...groups.values()].reverse(), ({ length }) => length);
}
