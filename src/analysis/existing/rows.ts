// Groups a page's mentions of records into the rows, items and cards that show them.

import { type Element, parentElement } from "../../html/tree.ts";
import { closest } from "../../page/lookup.ts";
import type { ProjectFacts, Schema } from "../../project/facts.ts";
import { MARKUP } from "../conventions.ts";
import { groupBy } from "../grouping.ts";
import { only, select } from "../pages/select.ts";
import { pushedEventOf } from "../records/attributes.ts";
import { isListItem, listedKind, ownMention } from "../records/references.ts";
import { idKey, keysInPath, type Mention, type RecordKey, schemaAt } from "./keys.ts";
import { repeatedAround } from "./repeated.ts";
import { keyTo, nameField, recordName, schemaIn } from "./schemas.ts";
import { valuesInCells } from "./values.ts";

type Resolved = Mention & { key: RecordKey };

export interface RowMentions {
  element: Element;
  /** The row's own record, by its id and its slug. */
  keys: [RecordKey, ...RecordKey[]];
  mentions: Mention[];
  /** The other records that it links to. */
  related: RecordKey[];
}

const NEVER_A_ROW = /^(a|button|input|select|textarea|label|span|td|ul|ol|tbody|table|dialog)$/;

export function rowsAmong(mentions: Mention[], root: Element, facts: ProjectFacts, path: string) {
  const named = new Set(
    mentions.flatMap(({ element, attribute, text, key }) => {
      const isOwnId = attribute === "id" && element.attribs.id?.endsWith(text);
      const row = isOwnId ? element : key && closest(element, (e) => e.attribs["data-id"] === text);
      return row && key && !NEVER_A_ROW.test(row.name) ? [row] : [];
    }),
  );
  const listed = listedSchema(facts, path);
  const withEventKey = (mention: Mention) =>
    mention.key || !mention.attribute.startsWith("phx-")
      ? mention
      : { ...mention, key: guessKey(mention, [], facts) };
  const repeated = repeatedAround(mentions.map(withEventKey), keysInPath(facts, path));
  const isRow = (each: Element) =>
    named.has(each) ||
    (repeated.has(each) && (each.name === "a" || !NEVER_A_ROW.test(each.name))) ||
    isListItem(each) ||
    (!NEVER_A_ROW.test(each.name) && MARKUP.card.test(each.attribs.class ?? ""));
  const groups = groupBy(mentions, ({ element }) => closest(element, isRow) ?? root);

  const rows = new Map<Element, RowMentions>();
  const others: Resolved[] = [];
  for (const [element, group] of groups) {
    const resolved = group.flatMap((mention): Resolved[] => {
      const key = mention.key ?? guessKey(mention, element === root ? [] : group, facts, listed);
      return key ? [{ ...mention, key }] : [];
    });
    const row = element === root ? undefined : rowOf(element, resolved, listedKind(path));
    if (row) rows.set(element, row);
    for (const each of resolved) if (!row?.mentions.includes(each)) others.push(each);
  }
  for (const element of listed ? select(root, "tbody > tr") : []) {
    const key = listed && !rows.has(element) && keyByName(listed, element);
    if (key) rows.set(element, { element, keys: [key], mentions: [], related: [] });
  }
  return { rows, others };
}

/** The schema of a page's rows. On a record's own page, its child schema if it has just one. */
function listedSchema(facts: ProjectFacts, path: string): Schema | undefined {
  const schema = schemaAt(facts, path);
  if (!schema || keysInPath(facts, path).at(-1)?.schema !== schema) return schema;
  return only(facts.schemas.filter((each) => each.source && keyTo(each, schema))) ?? schema;
}

/** Guesses an id's schema from its row, the event's name, a mention beside it, or the page. */
function guessKey(mention: Mention, beside: Mention[], facts: ProjectFacts, listed?: Schema) {
  const { element, attribute, text } = mention;
  const own = schemaOfRow(element, text, facts);
  if (own) return idKey(own, text);
  // In /lists/3/todos/3, the last record is the row's subject.
  const same = beside.findLast((each) => each.key && each.text === text)?.key;
  if (attribute === "id" && !isListItem(element)) return same;
  const event = pushedEventOf(element) ?? element.attribs["phx-click"] ?? "";
  const schema = schemaIn(facts, event) ?? same?.schema ?? listed;
  return schema && idKey(schema, text);
}

/** Reads the schema of `<li id="cards-2-7" data-id="7">` from its DOM id, or from its list's. */
function schemaOfRow(element: Element, id: string, facts: ProjectFacts): Schema | undefined {
  const row = closest(element, isListItem);
  if (row?.attribs["data-id"] !== id) return undefined;
  return [row, parentElement(row)].flatMap(
    (each) => schemaIn(facts, each?.attribs.id ?? "") ?? [],
  )[0];
}

/** A row's own record is the one in its id, or else the one that most of its links are about. */
function rowOf(element: Element, all: Resolved[], kind: string): RowMentions | undefined {
  const subjects = all.filter(
    (each, index) =>
      all[index + 1]?.element !== each.element || all[index + 1]?.attribute !== each.attribute,
  );

  const inId = all.find((each) => each.element === element && /^(data-)?id$/.test(each.attribute));
  const isListed = ({ key }: Resolved) => recordName(key.schema) === kind;
  const key = (inId ?? ownMention(subjects, (each) => each.key.schema, isListed))?.key;
  if (!key) return undefined;

  const alike = all.filter((each) => each.key.schema === key.schema);
  const isOther = (each: Resolved) => each.key.field === key.field && each.text !== key.text;
  // A card that contains a whole list is not a row.
  if (!inId && alike.some(isOther)) return undefined;
  const mentions = alike.filter((each) => !isOther(each));
  const related = all.filter((each) => each.key.schema !== key.schema).map((each) => each.key);
  return { element, keys: [key, ...mentions.map((each) => each.key)], mentions, related };
}

/** A table without links or ids still shows records, if its columns are the schema's fields. */
function keyByName(schema: Schema, row: Element): RecordKey | undefined {
  const cells = valuesInCells(schema, row);
  const name = cells.find(({ field }) => field === nameField(schema));
  return name && cells.length > 1 ? { schema, field: name.field.name, text: name.text } : undefined;
}
