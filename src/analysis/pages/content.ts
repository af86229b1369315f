import { maxBy } from "es-toolkit";
import { collapseWhitespace, textContent } from "../../html/text.ts";
import {
  childElements,
  type Element,
  hasAttribute,
  isTag,
  isText,
  parentElement,
} from "../../html/tree.ts";
import { fieldKind, isControl } from "../../page/controls.ts";
import { closest } from "../../page/lookup.ts";
import { MARKUP, PATH } from "../conventions.ts";
import { memoize, memoizeAll } from "../memo.ts";
import { allElements, inputsOfType, select } from "./select.ts";

/** A text node that a person reads, and the element that directly holds it. */
export interface TextRun {
  element: Element;
  text: string;
}

const UNREAD = /^(head|script|style|template|noscript|svg|select|textarea|datalist)$/;
export const isMailbox = (url?: URL) => !!url && PATH.mailbox.test(url.pathname);

/** Whether it is the generated login page's mailbox notice or link, shown only in development. */
export function isDevelopmentOnly(element: Element): boolean {
  const isNotice = MARKUP.notice.test(element.attribs.class ?? "");
  return isNotice ? allElements(element).some(leadsToMailbox) : leadsToMailbox(element);
}

const leadsToMailbox = ({ attribs: { href } }: Element) => !!href && PATH.mailbox.test(href);

function isUnseen(element: Element): boolean {
  const { style, hidden } = element.attribs;
  if (hidden !== undefined || UNREAD.test(element.name)) return true;
  if (style && /display:\s*none/.test(style)) return true;
  return isDevelopmentOnly(element);
}

/** In document order, without what is hidden or there in development only. */
export const textRunsIn = memoize((root: Element): TextRun[] => {
  const runs: TextRun[] = [];
  const pending = root.children.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (isTag(node) && !isUnseen(node)) {
      for (let child = node.lastChild; child; child = child.prev) pending.push(child);
    }
    const text = isText(node) && collapseWhitespace(node.data);
    if (text) runs.push({ element: node.parent as Element, text });
  }
  return runs;
});

/** The text of a row that is edited in place: the values of its text inputs. */
export const inputTextsIn = memoize((root: Element): TextRun[] =>
  inputsOfType(root, "text").flatMap((element) => {
    const text = element.attribs.value ?? "";
    return text.trim() ? [{ element, text }] : [];
  }),
);

export const textsIn = memoize(
  (root: Element) => new Set(textRunsIn(root).map(({ text }) => text)),
);

/** Whether some run holds this text. */
export function showsText(root: Element, text: string): boolean {
  return textRunsIn(root).some((run) => run.text.includes(text));
}

const names = (element: Element) => `${element.attribs.id ?? ""} ${element.attribs.class ?? ""}`;

/** The runs of `root` inside elements that pass `test`. Faster than filtering all runs. */
function textRunsWithin(root: Element, test: (element: Element) => boolean): TextRun[] {
  if (closest(root, test)) return textRunsIn(root);
  const isCovered = ({ parent }: Element) =>
    closest(parent as Element, (each) => each === root || isUnseen(each) || test(each)) !== root;
  return allElements(root)
    .filter((each) => test(each) && !isUnseen(each) && !isCovered(each))
    .flatMap((each) => textRunsIn(each));
}

function isFlash(element: Element): boolean {
  const { role, id, class: classes } = element.attribs;
  if (role === "alert" || role === "status") return true;
  const isNamed = (!!id && MARKUP.flash.test(id)) || (!!classes && MARKUP.flash.test(classes));
  return isNamed && !MARKUP.flashGroup.test(names(element));
}

/** Each flash message: its longest run, and the nearest flash element that has an id, if any. */
export const flashesIn = memoize((root: Element): TextRun[] => {
  const flashes = new Map<Element, string>();
  for (const { element, text } of textRunsWithin(root, isFlash)) {
    const inner = closest(element, isFlash);
    if (!inner || MARKUP.flashTitle.test(text)) continue;
    const flash = closest(inner, (each) => isFlash(each) && hasAttribute(each, "id")) ?? inner;
    if (text.length > (flashes.get(flash)?.length ?? 0)) flashes.set(flash, text);
  }
  return [...flashes].map(([element, text]) => ({ element, text }));
});

/** A red paragraph is an error if it has an icon or stands beside a field. */
function isError(element: Element): boolean {
  if (MARKUP.error.test(names(element))) return true;
  if (element.name !== "p" || !MARKUP.errorColour.test(names(element))) return false;
  const parent = parentElement(element);
  const hasIcon = childElements(element).some((each) => each.name === "svg" || iconOf(each));
  return hasIcon || (!!parent && parent.name !== "form" && childElements(parent).some(isControl));
}

/** The class that names the icon which this element draws. */
export function iconOf({ attribs }: Element): string | undefined {
  return attribs.class?.split(/\s+/).find((name) => MARKUP.icon.test(name));
}

export const fieldErrorsIn = memoize((root: Element): TextRun[] =>
  textRunsWithin(root, ({ name }) => name === "form").flatMap(({ element, text }) => {
    const error = closest(element, (each) => isError(each) || each.name === "form");
    if (!error || error.name === "form" || !closest(error, "form")) return [];
    const wrapsField = allElements(error).some(isControl);
    return wrapsField || error.name === "a" ? [] : [{ element: error, text }];
  }),
);

/** The named fields, without hidden inputs. */
export const fieldsIn = memoize((scope: Element): Element[] =>
  allElements(scope).filter((each) => fieldKind(each) && each.attribs.name),
);

/** Like `fieldsIn`, but includes hidden inputs, where widgets keep their values. */
const sentFieldsIn = memoize((scope: Element): Element[] =>
  allElements(scope).filter(
    (each) => each.attribs.name && (fieldKind(each) || each.attribs.type === "hidden"),
  ),
);

/** The fields, hidden or not, of the smallest group around an error message that has any. */
export function fieldsBeside(error: Element): Element[] {
  const group = closest(error, (each) => sentFieldsIn(each).length > 0);
  return group ? sentFieldsIn(group) : [];
}

/** The field that an error message is about, if it stands beside just one. */
export function fieldOfError(error: Element): Element | undefined {
  const [field, ...others] = fieldsBeside(error).filter(fieldKind);
  return others.every(({ attribs }) => attribs.name === field?.attribs.name) ? field : undefined;
}

const NOT_DATA = /^(nav|menu|header|footer|thead|tfoot)$/;

/** The table row, article or non-menu list item that contains the element. */
export const closestListRow = memoize((element: Element): Element | undefined => {
  const row = closest(element, "tr, li, article");
  const isMenu = ({ name, attribs }: Element) =>
    NOT_DATA.test(name) || /^(menu|menubar|tablist|navigation)$/.test(attribs.role ?? "");
  if (!row || closest(row, isMenu)) return undefined;
  // A lone article is the page's own content.
  return row.name === "article" && countArticles(row.parent as Element) === 1 ? undefined : row;
});

const countArticles = memoize(
  (parent: Element) => childElements(parent).filter(({ name }) => name === "article").length,
);

/** Whether an item has text outside its controls. If not, it is part of a menu or a form. */
export function hasOwnText(item: Element, controls = "a, button, label"): boolean {
  return textRunsIn(item).some(({ element }) => !closest(element, controls));
}

/** The headers of the columns of a table's row. */
export function headersAbove(row: Element): string[] {
  const table = row.name === "tr" && closest(row, "table");
  return table ? headersOf(table) : [];
}

const headersOf = memoize((table: Element): string[] => {
  const rows = select(table, "tr:has(th)").filter((row) => closest(row, "table") === table);
  const filled = (row: Element) => childElements(row).filter(plainText).length;
  // A `thead` may also have a grouping or filter row, so take the row with the most labels.
  const inHead = maxBy(
    rows.filter((row) => closest(row, "thead")),
    filled,
  );
  const headers =
    inHead ??
    rows.find((row) => {
      const count = select(row, "th").length;
      return childElements(row).length === 1 || (count > 1 && count > filled(row) / 2);
    });
  return headers ? childElements(headers).map(plainText) : [];
});

const isHeading = ({ name }: Element) => name === "h1" || name === "h2" || name === "h3";

/** `h1` first. */
export const headingsIn = memoize((root: Element): TextRun[] =>
  textRunsWithin(root, isHeading)
    .map(({ element, text }) => ({ element: closest(element, isHeading) as Element, text }))
    .sort((one, other) => one.element.name.localeCompare(other.element.name)),
);

export function isErrorFlash({ element }: TextRun): boolean {
  const { "phx-click": click = "", "phx-value-key": key } = element.attribs;
  return MARKUP.error.test(names(element)) || key === "error" || MARKUP.errorFlashKey.test(click);
}

/** All text nodes joined. */
export const plainText = memoize((element: Element) => collapseWhitespace(textContent(element)));

/** The runs of `root` whose text `other` lacks. */
export const textRunsNotIn = memoizeAll((root: Element, other?: Element): TextRun[] => {
  const known = other && textsIn(other);
  return textRunsIn(root).filter(({ text }) => !known?.has(text));
});
