// The records that a page's forms offer or edit.

import type { Element } from "../../html/tree.ts";
import { controlsOf, optionsOf } from "../../page/controls.ts";
import type { ProjectFacts, Schema } from "../../project/facts.ts";
import { plainText } from "../pages/content.ts";
import { liveSelectsIn, selectionIn } from "../pages/live-select.ts";
import { only, select } from "../pages/select.ts";
import { keyInField, type Mention, mentionsOf, nameKey, type RecordKey } from "./keys.ts";
import { enclosing, type RecordOccurrence } from "./occurrence.ts";
import { nameField, schemaCalled } from "./schemas.ts";
import { asName, partsOfName, valuesInForm } from "./values.ts";

export function optionsIn(root: Element, facts: ProjectFacts): RecordOccurrence[] {
  return select(root, "select[name]").flatMap((field) =>
    optionsOf(field).flatMap((element): RecordOccurrence[] => {
      const [{ name = "" }, text] = [field.attribs, plainText(element)];
      const { value = text } = element.attribs;
      // `post[category]` is a field of the post, so it does not name a category record.
      const named = value === text && !name.includes("[") ? nameKey(facts, name, text) : undefined;
      const key = keyInField(facts, name, value) ?? named;
      return key ? [choiceOf(key, element, text)] : [];
    }),
  );
}

/** A live_select shows a record's id only once it is chosen. */
export function selectedIn(root: Element, facts: ProjectFacts): RecordOccurrence[] {
  return liveSelectsIn(root)
    .flatMap(selectionIn)
    .flatMap(({ input: element, label }): RecordOccurrence[] => {
      const key = keyInField(facts, element.attribs.name ?? "", element.attribs.value);
      return key ? [choiceOf(key, element, label)] : [];
    });
}

/** The record that a form edits, found by an id in it, the enclosing row or page, or its name. */
export function inForm(form: Element, facts: ProjectFacts, outer: RecordKey[]): RecordOccurrence[] {
  const controls = controlsOf(form);
  const owners = controls.map(({ attribs }) => partsOfName(attribs.name).owner).filter(Boolean);
  const schema: Schema | undefined = owners[0] ? schemaCalled(facts, owners[0]) : outer[0]?.schema;
  const values = schema ? valuesInForm(schema, controls) : [];
  if (!schema || !values.some(({ field }) => field.type !== "boolean" || outer[0])) return [];
  const own = [form, ...controls].flatMap((each) => mentionsOf(facts, each));
  const isOwn = ({ element, key }: Mention) =>
    key?.schema === schema && (element === form || /(^|\[)id\]?$/.test(element.attribs.name ?? ""));
  const name = only(values.filter(({ field }) => field === nameField(schema)));
  const key =
    own.findLast(isOwn)?.key ??
    outer.find((each) => each.schema === schema) ??
    (name && { schema, field: name.field.name, text: name.text });
  return key ? [{ as: "form", element: form, keys: [key], values, parents: [], mentions: [] }] : [];
}

/** The stored rows of a nested form, whose fields are named like `order[items][0][id]`. */
export function nestedIn(
  form: Element,
  facts: ProjectFacts,
  outer: RecordKey[],
): RecordOccurrence[] {
  const controls = controlsOf(form);
  return controls.flatMap((element): RecordOccurrence[] => {
    const { name = "", value } = element.attribs;
    const [, prefix, list] = /^((.+)\]\[\d+\])\[id\]$/.exec(name) ?? [];
    const key = prefix && keyInField(facts, name, value);
    if (!key) return [];
    const own = controls.filter(({ attribs }) => attribs.name?.startsWith(prefix));
    const values = valuesInForm(key.schema, own, (each) => each.slice(prefix.length + 1, -1));
    const parents = enclosing(key, outer);
    return [{ as: "mention", element, keys: [key], values, parents, mentions: [], list }];
  });
}

/** A mention of the record behind an option, whose text is taken as the record's name. */
function choiceOf(key: RecordKey, element: Element, name: string): RecordOccurrence {
  const values = asName(key.schema, name);
  return { as: "mention", element, keys: [key], values, parents: [], mentions: [] };
}
