import * as v from "valibot";

/** Limits nesting, since the code that prints a payload is recursive. */
const DEEPEST_PAYLOAD = 500;

/** Whatever JSON a page sent with an event. */
export const payload = v.pipe(
  v.unknown(),
  v.check((value) => fitsIn(value, DEEPEST_PAYLOAD), "it is nested too deeply"),
  v.transform(withKeysInOrder),
);

function fitsIn(value: unknown, levels: number): boolean {
  if (typeof value !== "object" || value === null) return true;
  return levels > 0 && Object.values(value).every((item) => fitsIn(item, levels - 1));
}

/** Sorts the keys, so that an export does not depend on how storage or an editor ordered them. */
function withKeysInOrder(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withKeysInOrder);
  if (typeof value !== "object" || value === null) return value;
  const entries = Object.entries(value).sort(([one], [other]) => (one < other ? -1 : 1));
  return Object.fromEntries(entries.map(([key, item]) => [key, withKeysInOrder(item)]));
}
