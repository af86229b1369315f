// Every occurrence of a record on a page, whether it already existed or the flow created it.

import { ancestors, type Element } from "../../html/tree.ts";
import { closest } from "../../page/lookup.ts";
import type { ProjectFacts } from "../../project/facts.ts";
import { schemaNamed } from "../../project/records.ts";
import { RECORD } from "../conventions.ts";
import { memoizeAll } from "../memo.ts";
import { words } from "../names.ts";
import { headingsIn, type TextRun, textRunsIn } from "../pages/content.ts";
import { allElements, labelsIn, select } from "../pages/select.ts";
import { inForm, nestedIn, optionsIn, selectedIn } from "./forms.ts";
import { idKey, impliedKey, keysInPath, keysInUrl, mentionsOf, type RecordKey } from "./keys.ts";
import { enclosing, type RecordOccurrence } from "./occurrence.ts";
import { type RowMentions, rowsAmong } from "./rows.ts";
import { keyTo, nameField, recordName } from "./schemas.ts";
import {
  asName,
  bareDates,
  labelledValues,
  listedValues,
  type ShownValue,
  valueOfCheckbox,
  valueOfColumn,
  valuesInCells,
} from "./values.ts";

export const occurrencesIn = memoizeAll(
  (root: Element, facts: ProjectFacts, path: string, query: string): RecordOccurrence[] => {
    const inPath = keysInPath(facts, path);
    const mentions = allElements(root).flatMap((element) => mentionsOf(facts, element));
    const { rows, others } = rowsAmong(mentions, root, facts, path);
    const rowsAround = (element: Element) => ancestors(element).flatMap((e) => rows.get(e) ?? []);
    const implied = [impliedKey(facts, path) ?? []].flat();
    const outer = (element: Element) => [
      ...rowsAround(element).map(({ keys }) => keys[0]),
      ...inPath.toReversed(),
      ...implied,
    ];
    const ownRuns = (holder: Element) =>
      textRunsIn(holder).filter(({ element }) => {
        const row = closest(element, (each) => rows.has(each) || each === holder);
        return row === holder;
      });

    const pages = keysInUrl(facts, path + query).map((key, index, all): RecordOccurrence => {
      const isSubject = index === all.length - 1 && inPath.length > 0;
      const values = isSubject ? onPage(key, root, ownRuns(root), path) : [];
      const loose = isSubject ? others.filter(({ element }) => !rowsAround(element)[0]) : [];
      const links = loose.filter(({ attribute }) => attribute === "href").map((each) => each.key);
      const parents = [...enclosing(key, all.slice(0, index)), ...linkedParents(key, links)];
      // A page with a slug in its path may have the record's id in a hidden field.
      const ids = loose.filter(
        (each) =>
          each.element.attribs.type === "hidden" &&
          each.key.schema === key.schema &&
          each.key.field !== key.field,
      );
      const keys: RecordOccurrence["keys"] = [key, ...ids.slice(0, 1).map((each) => each.key)];
      return { as: "page", element: root, keys, values, parents, mentions: [] };
    });
    const listed = [...rows.values()].map((row): RecordOccurrence => {
      const [key] = row.keys;
      const parents = [...enclosing(key, outer(row.element)), ...linkedParents(key, row.related)];
      return { ...row, as: "row", values: inRow(row, ownRuns(row.element), facts), parents };
    });
    const mentioned = others.map((mention): RecordOccurrence => {
      const { element, key, attribute } = mention;
      const url = attribute === "href" ? (element.attribs.href ?? "") : "";
      const inUrl = keysInPath(facts, url);
      const isOwnLink = url.endsWith(`/${key.text}`);
      const label = attribute === "value" ? labelsIn(root).get(element)?.[0] : undefined;
      const title = label ?? (isOwnLink ? element : undefined);
      const values = asName(key.schema, title && titleIn(textRunsIn(title)));
      const isAction = attribute.startsWith("phx-");
      const parents = enclosing(key, isAction ? outer(element) : inUrl.slice(0, -1));
      return { as: "mention", element, keys: [key], values, parents, mentions: [mention] };
    });
    const forms = select(root, "form").flatMap((form) =>
      [inForm, nestedIn].flatMap((read) => read(form, facts, outer(form))),
    );
    const all = [
      ...pages,
      ...implied.map((key): RecordOccurrence => {
        const parents = enclosing(key, inPath);
        return { as: "mention", element: root, keys: [key], values: [], parents, mentions: [] };
      }),
      ...listed,
      ...mentioned,
      ...optionsIn(root, facts),
      ...selectedIn(root, facts),
      ...forms,
    ];
    return all.map((each) => withParents(each, facts));
  },
);

/** If the links name exactly one record of a parent's schema, that is the parent. */
function linkedParents({ schema }: RecordKey, links: RecordKey[]): RecordOccurrence["parents"] {
  return links.flatMap((key) => {
    const field = key.schema === schema ? undefined : keyTo(schema, key.schema);
    const isOnly = links.every((each) => each.schema !== key.schema || each.text === key.text);
    return field && isOnly ? [{ field, key }] : [];
  });
}

/** Turns foreign key values into parents. A form shows the parent's id, other places its name. */
function withParents(occurrence: RecordOccurrence, facts: ProjectFacts): RecordOccurrence {
  const named = occurrence.values.flatMap(({ field, text, source }) => {
    const schema = field.parent ? schemaNamed(facts, field.parent) : undefined;
    if (!schema) return [];
    if (source === "form") return [{ field, key: idKey(schema, text) }];
    const [name] = RECORD.blank.test(text) ? [] : asName(schema, text);
    return name ? [{ field, key: { schema, field: name.field.name, text: name.text } }] : [];
  });
  const values = occurrence.values.filter(({ field }) => !field.parent);
  return { ...occurrence, values, parents: [...occurrence.parents, ...named] };
}

function titleIn(runs: TextRun[]): string | undefined {
  const plain = runs.filter(
    ({ element, text }) =>
      /\p{L}/u.test(text) && !RECORD.action.test(text) && !closest(element, "button"),
  );
  return (plain.find(({ element }) => /^(h\d|strong|b)$/.test(element.name)) ?? plain[0])?.text;
}

/** Whether a title repeats the path after the id, like "Notes" at /contacts/7/notes: not a name. */
function isAppsWord(title: string, { text }: RecordKey, path = ""): boolean {
  const after = path.includes(text) ? path.slice(path.lastIndexOf(text) + text.length) : "";
  return words(after).some((word) => words(title).includes(word));
}

function inRow(
  { element, keys: [key] }: RowMentions,
  runs: TextRun[],
  facts: ProjectFacts,
): ShownValue[] {
  const { schema } = key;
  const cells = valuesInCells(schema, element);
  const rest = runs.filter(({ text }) => !cells.some((cell) => cell.text === text));
  const values = [
    ...cells,
    ...labelledValues(schema, rest),
    ...valueOfCheckbox(schema, element),
    ...valueOfColumn(schema, element),
    ...bareDates(schema, rest),
  ];
  const unread = rest.filter(({ element, text }) => {
    const link = closest(element, "a");
    return !values.some((each) => each.text === text) && !isAppsWord(text, key, link?.attribs.href);
  });
  const named = values.find(({ field }) => field === nameField(schema));
  if (named) return values;
  // The text of a link to another record is that record's name.
  const own = unread.filter(({ element }) => {
    const linked = keysInUrl(facts, closest(element, "a")?.attribs.href ?? "").at(-1);
    return !linked || linked.schema === schema;
  });
  return [...values, ...asName(schema, titleIn(own) ?? titleIn(unread))];
}

function onPage(key: RecordKey, root: Element, runs: TextRun[], path: string): ShownValue[] {
  const { schema } = key;
  const isContent = ({ element }: TextRun) => !closest(element, "form, nav, thead");
  const isInHeading = ({ element }: TextRun) => closest(element, "h1, h2, h3, h4, h5, h6");
  const headings = headingsIn(root).filter(({ element }) => element.name === "h1");
  const title = titleIn(headings.slice(-1));
  // "Contact 7" and "Contact details" are template text, not the record's name.
  const isOwn =
    title && !words(title).join("_").includes(recordName(schema)) && !isAppsWord(title, key, path);
  const labelled = labelledValues(schema, runs.filter(isContent));
  const dates = bareDates(schema, runs.filter(isInHeading));
  return [
    ...labelled,
    ...listedValues(schema, root),
    ...dates,
    ...(isOwn ? asName(schema, title) : []),
  ];
}
