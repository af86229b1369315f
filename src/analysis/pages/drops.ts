// A script moves a dragged row, so the server's HTML may not show the move until a reload.

import { ancestors, childElements, type Element, parentElement } from "../../html/tree.ts";
import { closest } from "../../page/page.ts";
import { addressOf, elementAt } from "../../recording/pages/address.ts";
import { LIST } from "../conventions.ts";
import { memoize } from "../memo.ts";
import { isEvent, valuesIn } from "../messages/messages.ts";
import { rowsIn } from "../records/references.ts";
import type { AnalyzedStep } from "../steps.ts";
import type { TestPage } from "./test-page.ts";

interface Drop {
  row: Element;
  /** The list that it was dropped in, and its index among that list's children. */
  list: Element;
  index: number;
}

/** Where a drag that reached a LiveView left its row. */
export const dropOf = memoize((step: AnalyzedStep): Drop | undefined => {
  const { page, element } = step;
  const pushed = step.sent.find((each) => isEvent(each, "hook"));
  if (step.type !== "drag" || step.path || !pushed || !page?.view || !element) return undefined;
  const isRow = (each: Element) =>
    rowsIn(page).has(each) || "phx-hook" in (parentElement(each)?.attribs ?? {});
  const row = closest(element, isRow);
  const source = row && parentElement(row);
  const to = step.to.viewNode ? elementAt(page.view, step.to.viewNode) : undefined;
  if (!source || !to || to === row) return undefined;
  const depth = ancestors(source).length;
  const list = closest(to, (each) => each.name === source.name && ancestors(each).length === depth);
  if (!list) return undefined;

  const items = childElements(list);
  const [, sent] = [...valuesIn(pushed)].find(([name]) => LIST.newPosition.test(name)) ?? [];
  const under = items.indexOf(closest(to, ({ parent }) => parent === list) as Element);
  const index = typeof sent === "number" ? sent : under < 0 ? items.length : under;
  return list === source && index === items.indexOf(row) ? undefined : { row, list, index };
});

/** The page before the drag, with the row where it was dropped. */
export const pageAfterDrop = memoize((step: AnalyzedStep): TestPage | undefined => {
  const drop = dropOf(step);
  const view = drop && step.page?.view?.cloneNode(true);
  if (!view || !step.page) return undefined;
  const [row, list] = [drop.row, drop.list].map((each) => elementAt(view, addressOf(each)));
  if (!row?.parent || !list) return undefined;
  setChildren(row.parent as Element, (all) => all.filter((each) => each !== row));
  setChildren(list, (all) => all.toSpliced(drop.index, 0, row));
  return { ...step.page, view, root: childElements(view)[0] as Element };
});

function setChildren(parent: Element, change: (children: Element[]) => Element[]): void {
  parent.children = change(childElements(parent));
  for (const [index, child] of parent.children.entries()) {
    const [prev = null, next = null] = [parent.children[index - 1], parent.children[index + 1]];
    Object.assign(child, { parent, prev, next });
  }
}
