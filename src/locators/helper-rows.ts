import { only, select } from "../analysis/pages/select.ts";
import type { TestPage } from "../analysis/pages/test-page.ts";
import { childElements, type Element } from "../html/tree.ts";
import { anchorOf, tagOf } from "./selectors.ts";

/**
 * The selectors that are safe for the `row` helper. It falls back to a row's position, so for a row
 * without an id they must match exactly its siblings.
 */
export function searchableRowSelectors(row: Element, kinds: string[], page: TestPage): string[] {
  if (page.rowText !== "helper" || !row.parent) return kinds;
  const { id } = row.attribs;
  if (id && /^[^"\\]+$/.test(id) && only(select(page.root, `[id="${id}"]`))) return kinds;
  const tag = tagOf(row);
  const anchor = anchorOf(row, page);
  const inParent = `${tag === "tr" ? "thead + tbody" : tagOf(row.parent as Element)} > ${tag}`;
  const anchored = anchor
    ? [`${anchor} > ${tag}`, `${anchor} ${tag}`, `${anchor} ${inParent}`]
    : [];
  const siblings = childElements(row.parent).filter(({ name }) => name === row.name);
  return [...kinds, ...anchored, inParent].filter((kind) => {
    const found = select(page.root, kind);
    return found.length === siblings.length && found.every((each) => siblings.includes(each));
  });
}
