import { maxBy } from "es-toolkit";
import { attribute, type Element, hasAttribute, parentElement } from "../../html/tree.ts";
import { closest } from "../../page/lookup.ts";
import { isMasked } from "../../recording/secrets/placeholders.ts";
import { isRecordSegment } from "../../selector/parts/stability.ts";
import { MARKUP, PATH, RECORD, singular } from "../conventions.ts";
import { groupBy } from "../grouping.ts";
import { memoize, memoizeAll } from "../memo.ts";
import { closestListRow, hasOwnText, plainText } from "../pages/content.ts";
import { allElements } from "../pages/select.ts";
import type { TestPage } from "../pages/test-page.ts";
import { ID, ID_PARAM, MAY_HOLD_ID, paramsIn, urlsIn, WHOLE_ID } from "./attributes.ts";

/** A mention of a database record. `kind` is like "product", or empty where the page does not say. */
export interface Reference {
  kind: string;
  id: string;
}

const DOM_ID = new RegExp(`^([a-z][a-z_-]*?)[-_](${ID})$`, "i");

/** Caches by text, since most pages repeat the same links and ids. */
function cached(read: (text: string) => readonly Reference[]): typeof read {
  const known = new Map<string, readonly Reference[]>();
  return (text) => {
    if (known.size > 20_000) known.clear();
    if (!known.has(text)) known.set(text, read(text));
    return known.get(text) as Reference[];
  };
}

const inLink = cached((href) =>
  /^(\w+:|\/\/)/.test(href) || PATH.developmentOnly.test(href) ? [] : referencesInUrl(href),
);

const inDomId = cached((value) => {
  const [, kind, id] = DOM_ID.exec(value) ?? [];
  return kind && id && !PATH.notRecords.test(kind) ? [{ kind: singular(kind), id }] : [];
});

export function referencesInUrl(href: string): Reference[] {
  if (/^(\w+:\/\/[^/]*)?[a-z_/-]*$/.test(href)) return [];
  const [, path = "", query = ""] = /^(?:\w+:\/\/[^/]*)?([^?#]*)\??([^#]*)/.exec(href) ?? [];
  const segments = path.replace(/\/(19|20)\d\d(\/\d\d){1,2}(?=\/|$)/, "").split("/");
  const found: Reference[] = [];
  segments.forEach((id, index) => {
    if (!isRecordSegment(id) || isMasked(id)) return;
    const kind = singular(segments[index - 1] ?? "");
    const isFile = /\.[a-z]{2,4}$/.test(id) && !/^\d+\./.test(id);
    if (!isFile && !PATH.notRecords.test(kind)) found.push({ kind, id });
  });
  if (!query) return found;
  return found.concat(
    [...new URLSearchParams(query)].flatMap(([name, id]) => inField(name, id) ?? []),
  );
}

/** Memoized `referencesInUrl`, for a page's URL. */
export const referencesAt = memoize((url: URL) => referencesInUrl(url.href));

/** `post[category_id]=3` mentions category 3. */
export function inField(name: string, value: unknown): Reference | undefined {
  const [isId, kind = "", camelCase] = ID_PARAM.exec(name) ?? [];
  const id = String(value);
  // `inputs_for` numbers its rows with `_persistent_id`.
  if (!isId || kind === "_persistent" || !WHOLE_ID.test(id)) return undefined;
  return { kind: singular(camelCase ?? kind), id };
}

/**
 * The references in an element's attributes, each with the attribute's name. Not memoized: it runs
 * on every element, and V8's WeakMap is at least ten times slower past two million keys.
 */
export function referencesOf(element: Element): (Reference & { in: string })[] {
  const found = [];
  for (const name in element.attribs) {
    if (!MAY_HOLD_ID.test(name)) continue;
    for (const { kind, id } of inAttribute(element, name, element.attribs[name] as string))
      found.push({ kind, id, in: name });
  }
  return found;
}

function inAttribute(element: Element, name: string, value: string): readonly Reference[] {
  if (!/\d/.test(value)) return [];
  if (name === "id") return isListItem(element) ? inDomId(value) : [];
  const isUnsure = name.startsWith("data-") && !(name === "data-id" && isDataItem(element));
  // The ids of nested rows do not identify the form's own record.
  const params = paramsIn(element, name).filter(([each]) => !isUnsure && !NESTED_ID.test(each));
  return [
    ...urlsIn(element, name).flatMap(inLink),
    ...params.flatMap(([param, id]) => inField(param, id) ?? []),
  ];
}

/** Whether a `data-id` here is a record's id. Outside a list row it may number a tab or a slide. */
function isDataItem(element: Element): boolean {
  const list = parentElement(element)?.attribs ?? {};
  const isData = hasOwnText(element) || "phx-hook" in list;
  return closestListRow(element) === element && isData && !MARKUP.tabs.test(list.class ?? "");
}

const NESTED_ID = /\[\d+\]\[id\]$/;

export function isListItem(element: Element): boolean {
  const { name, parent } = element;
  if (name === "tr" || name === "li" || name === "article") return true;
  return !!parent && "attribs" in parent && hasAttribute(parent, "phx-update");
}

/** The element that shows a record: a table row, a list item, a card, or else the mention itself. */
export interface Row extends Reference {
  element: Element;
}

/** The likely kind of a page's rows: "post" at `/users/3/posts`. */
export const listedKind = (path: string) => singular(path.split("/").findLast(Boolean) ?? "");

export const rowsIn = memoize(({ root, url }: TestPage) => rowsOf(root, listedKind(url.pathname)));

const rowsOf = memoizeAll((root: Element, listed: string): Map<Element, Row> => {
  const mentions = allElements(root).flatMap((element): Row[] => {
    const reference = referencesOf(element).pop();
    return reference ? [{ ...reference, element }] : [];
  });
  const byRow = groupBy(
    mentions,
    ({ element }) => closest(element, isListItem) ?? cardAround(element) ?? element,
  );
  return new Map([...byRow].map(([element, own]) => [element, rowOf(element, own, listed)]));
});

/**
 * Picks a mention of the row's own record, taken to be the one that it mentions most. A tie goes to
 * the kind that the page lists, then to the record of the row's actions, then to the first.
 */
export function ownMention<Mention extends { element: Element }>(
  mentions: Mention[],
  recordOf: (mention: Mention) => unknown,
  isListed: (mention: Mention) => boolean,
): Mention | undefined {
  const groups = [...groupBy(mentions, recordOf).values()];
  const most = maxBy(groups, ({ length }) => length)?.length;
  const tied = groups.filter(({ length }) => length === most);
  const isAction = ({ element }: Mention) =>
    element.name !== "a" || RECORD.action.test(plainText(element));
  const withOne = (test: typeof isAction) => tied.length > 1 && tied.find((all) => all.some(test));
  return (withOne(isListed) || withOne(isAction) || tied[0])?.[0];
}

function rowOf(element: Element, mentions: Row[], listed: string): Row {
  const own = inAttribute(element, "id", element.attribs.id ?? "")[0];
  const isListed = ({ kind }: Row) => kind === listed;
  const id = (own ?? ownMention(mentions, (each) => each.id, isListed))?.id ?? "";
  // A path names the kind better than a DOM id such as "row-4" does.
  const named = mentions.find((each) => each.id === id && each.kind && each.kind !== own?.kind);
  return { id, kind: (named ?? own)?.kind ?? "", element };
}

function cardAround(mention: Element): Element | undefined {
  return closest(mention, (each) => {
    const named = MARKUP.card.test(attribute(each, "class") ?? "");
    return named || (each.name === "div" && DOM_ID.test(attribute(each, "id") ?? ""));
  });
}

export function rowAround(element: Element, page: TestPage): Row | undefined {
  const rows = rowsIn(page);
  const found = rows.size > 0 ? closest(element, (each) => rows.has(each)) : undefined;
  return found && rows.get(found);
}

/** What the helper `id_in` of an exported test finds in this text. */
export function lastIdIn(text: string): string | undefined {
  return text.match(new RegExp(ID, "g"))?.at(-1);
}

/** The path with `*` in place of each id or token. */
export function pathPattern({ pathname }: URL): string {
  return pathname.replace(/[^/]+/g, (part) => (isRecordSegment(part) ? "*" : part));
}
