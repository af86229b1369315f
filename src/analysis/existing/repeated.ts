// Finds the rows of a list whose markup does not say that it is one.

import { ancestors, childElements, type Element } from "../../html/tree.ts";
import { textRunsIn } from "../pages/content.ts";
import type { Mention, RecordKey } from "./keys.ts";

/** Bounds the way up from a link or a button to its row. */
const MAX_LEVELS = 8;

/** The elements that each mention one record, beside a sibling that mentions another of its kind. */
export function repeatedAround(mentions: Mention[]): Set<Element> {
  const subjects = new Map(mentions.flatMap(({ element, key }) => (key ? [[element, key]] : [])));
  const held = new Map<Element, RecordKey | "several">();
  for (const [element, key] of subjects) {
    for (const holder of [element, ...ancestors(element)].slice(0, MAX_LEVELS)) {
      const known = held.get(holder) ?? key;
      const isSame = known !== "several" && known.schema === key.schema && known.text === key.text;
      held.set(holder, isSame ? key : "several");
    }
  }
  const rows = new Set<Element>();
  for (const [list, content] of held) {
    if (content !== "several") continue;
    const items = childElements(list).flatMap((element) => {
      const key = held.get(element);
      const isRow = key && key !== "several" && textRunsIn(element).length > 1;
      return isRow ? [{ element, key }] : [];
    });
    for (const { element, key } of items) {
      const isTwin = (other: (typeof items)[number]) =>
        other.element.name === element.name &&
        other.key.schema === key.schema &&
        other.key.text !== key.text;
      if (items.some(isTwin)) rows.add(element);
    }
  }
  return rows;
}
