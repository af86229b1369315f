// Finds the rows of a list that has no list markup.

import { ancestors, childElements, type Element } from "../../html/tree.ts";
import { hasOwnText, textRunsIn } from "../pages/content.ts";
import type { Mention, RecordKey } from "./keys.ts";
import { keyTo } from "./schemas.ts";

/** How many ancestors to search between a link or button and its row. */
const MAX_LEVELS = 8;

const isSame = (one: RecordKey, other: RecordKey) =>
  one.schema === other.schema && one.text === other.text;

/**
 * The largest elements that each mention a single record. One counts as a row if a sibling mentions
 * another record of the same schema, or if it describes a child of a record in the page's path.
 */
export function repeatedAround(mentions: Mention[], inPath: RecordKey[]): Set<Element> {
  const held = heldBy(mentions);
  const rows = new Set<Element>();
  for (const [list, content] of held) {
    if (content !== "several") continue;
    const items = childElements(list).flatMap((element) => {
      const key = held.get(element);
      return key && key !== "several" && textRunsIn(element).length > 1 ? [{ element, key }] : [];
    });
    for (const { element, key } of items) {
      const hasTwin = items.some(
        (other) =>
          other.element.name === element.name &&
          other.key.schema === key.schema &&
          other.key.text !== key.text,
      );
      const isChild =
        inPath.some(({ schema }) => keyTo(key.schema, schema)) &&
        !inPath.some((each) => isSame(each, key));
      if (hasTwin || (isChild && hasOwnText(element, "a, button, form"))) rows.add(element);
    }
  }
  return rows;
}

/** Maps each ancestor of a mention to the one record mentioned inside it, or to "several". */
function heldBy(mentions: Mention[]): Map<Element, RecordKey | "several"> {
  const subjects = new Map(mentions.flatMap(({ element, key }) => (key ? [[element, key]] : [])));
  const held = new Map<Element, RecordKey | "several">();
  for (const [element, key] of subjects) {
    for (const holder of [element, ...ancestors(element)].slice(0, MAX_LEVELS)) {
      const known = held.get(holder) ?? key;
      held.set(holder, known !== "several" && isSame(known, key) ? key : "several");
    }
  }
  return held;
}
