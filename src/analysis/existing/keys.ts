// Which record a path, a param or an attribute names, by the project's routes and schemas.

import type { Element } from "../../html/tree.ts";
import type { ProjectFacts, Schema } from "../../project/facts.ts";
import { schemaNamed } from "../../project/records.ts";
import { routeFor } from "../../project/routes.ts";
import { isMasked } from "../../recording/secrets/placeholders.ts";
import { NAMED, PATH, RECORD } from "../conventions.ts";
import { memoizeAll } from "../memo.ts";
import { ID, MAY_HOLD_ID, paramsIn, urlsIn, WHOLE_ID } from "../records/attributes.ts";
import { fieldNamed, nameField, schemaCalled, schemaIn } from "./schemas.ts";

/** Identifies a record by its id, its slug or, failing those, its name. */
export interface RecordKey {
  schema: Schema;
  field: string;
  text: string;
}

/** The `field` of a key that only `Phoenix.Param` can make, such as "42-my-trip". */
export const TO_PARAM = "to_param";

export function idKey(schema: Schema, text: string): RecordKey {
  return { schema, field: schema.primaryKey[0] ?? "id", text };
}

const routeAt = (facts: ProjectFacts, path: string) =>
  ["GET", "POST", "PUT", "PATCH", "DELETE"].reduce<ReturnType<typeof routeFor>>(
    (found, method) => found ?? routeFor(facts, path, method),
    undefined,
  );

/** The records in a path, outermost first, each with the index of its segment. */
export const keysInPath = memoizeAll((facts: ProjectFacts, path: string) => {
  const { route, params = {} } = (path.startsWith("/") && routeAt(facts, path)) || {};
  const parts = route?.path.split("/") ?? [];
  return parts.flatMap((part, segment): (RecordKey & { segment: number })[] => {
    const name = part.split(":")[1] ?? "";
    const text = params[name];
    if (!route || !text || isMasked(text)) return [];
    const [, owner = "", suffix = "id"] = NAMED.keyParam.exec(name) ?? [];
    const isLast = !parts.slice(segment + 1).some((each) => each.includes(":"));
    const before = parts[segment - 1] ?? "";
    const named = schemaCalled(facts, owner) ?? schemaCalled(facts, name);
    const schema =
      named ??
      (before.includes(":") ? undefined : schemaCalled(facts, before)) ??
      (isLast ? schemaIn(facts, route.module.replace(/^\w+\./, "")) : undefined);
    if (!schema || PATH.notRecords.test(name)) return [];
    const field = paramField(schema, named ? suffix : name, text);
    return field ? [{ schema, field, text, segment }] : [];
  });
});

/** The record that `/teams/3/current_season` is about, though it gives no id. */
export function impliedKey(facts: ProjectFacts, path: string): RecordKey | undefined {
  const [text, word] = PATH.current.exec(path) ?? [];
  const schema = word && schemaCalled(facts, word);
  return schema && text ? { schema, field: "path", text } : undefined;
}

function paramField(schema: Schema, name: string, text: string): string | undefined {
  const { field: id } = idKey(schema, text);
  if (name !== id && fieldNamed(schema, name)) return name;
  if (!NAMED.keyParam.test(name)) return undefined;
  if (schema.param && schema.param !== id && !/^\d+$/.test(text)) return schema.param;
  if (WHOLE_ID.test(text) || fieldNamed(schema, id)?.type === "string") return id;
  return fieldNamed(schema, RECORD.slug) ? RECORD.slug : TO_PARAM;
}

/** The schema that a page lists or shows, by its path or its module. */
export function schemaAt(facts: ProjectFacts, path: string): Schema | undefined {
  const route = routeAt(facts, path)?.route;
  const parts = route?.path.split("/").filter((part) => /^\w/.test(part)) ?? [];
  const named = parts.flatMap((part) => schemaCalled(facts, part) ?? []).at(-1);
  return named ?? (route && schemaIn(facts, route.module.replace(/^\w+\./, "")));
}

/** `post[category_id]=3`, `tag_ids[]=3` and `category=news` each name a record. A bare `id` does not. */
export function keyInField(facts: ProjectFacts, name: string, value: unknown) {
  const text = String(value);
  if (!WHOLE_ID.test(text)) {
    const isSlug = /^[a-z\d-]+$/.test(text) && !RECORD.noChoice.test(text);
    const word = NAMED.withoutSlug(name.replace(/.*\[|\]$/g, ""));
    const schema = isSlug ? schemaCalled(facts, word) : undefined;
    return schema && fieldNamed(schema, RECORD.slug) && { schema, field: RECORD.slug, text };
  }
  const path = name.replaceAll("-", "_").match(/[a-z]\w*/gi) ?? [];
  const [last = "", owner = ""] = path.toReversed();
  const ownerSchema = schemaCalled(facts, owner);
  const field = ownerSchema && fieldNamed(ownerSchema, last);
  const word = last.replace(/(_i|I)ds?$/, "");
  let schema = PATH.notRecords.test(last) ? undefined : schemaCalled(facts, word);
  if (last === "id") schema = ownerSchema;
  else if (field?.parent) schema = schemaNamed(facts, field.parent);
  else if (field && word === last) schema = undefined;
  return schema && idKey(schema, text);
}

/** The key of the record that a param names by its name, as in `category=Books`. */
export function nameKey(facts: ProjectFacts, word: string, text: string): RecordKey | undefined {
  const isName = /\p{L}/u.test(text) && !RECORD.noChoice.test(text) && !PATH.notRecords.test(word);
  const schema = isName ? schemaCalled(facts, word) : undefined;
  const field = schema && nameField(schema)?.name;
  return schema && field ? { schema, field, text } : undefined;
}

export function keysInUrl(facts: ProjectFacts, url: string): RecordKey[] {
  const [path = "", query = ""] = url.replace(/#.*/s, "").split("?");
  const inQuery = [...new URLSearchParams(query)].flatMap(
    ([name, value]) => keyInField(facts, name, value) ?? [],
  );
  return [...inQuery, ...keysInPath(facts, path)];
}

/** An id or a slug in an attribute. `key` is absent if the attribute does not imply a schema. */
export interface Mention {
  element: Element;
  attribute: string;
  text: string;
  key?: RecordKey;
}

const IN_DOM_ID = new RegExp(`^([a-z][a-z_-]*?)[-_](${ID})(?:[-_][a-z][a-z_-]*)?$`, "i");

function isList({ name, attribs }: Element): boolean {
  return (
    /^(ul|ol|tbody)$/.test(name) || /^(stream|append|prepend)$/.test(attribs["phx-update"] ?? "")
  );
}

/** The mentions in an element's attributes. Of several in one, the last is its subject. */
export function mentionsOf(facts: ProjectFacts, element: Element): Mention[] {
  const attributes = Object.keys(element.attribs).filter((name) => MAY_HOLD_ID.test(name));
  return attributes.flatMap((attribute): Mention[] => {
    if (attribute === "id") return inDomId(facts, element);
    const inUrls = urlsIn(element, attribute).flatMap((url) => keysInUrl(facts, url));
    const inParams = paramsIn(element, attribute).flatMap(([name, text]) => {
      const isName = attribute.startsWith("phx-value-") && !WHOLE_ID.test(text);
      const owner = isName ? NAMED.withoutName(name) : name;
      const key =
        keyInField(facts, owner, text) ?? (isName ? nameKey(facts, owner, text) : undefined);
      return key || (name === "id" && WHOLE_ID.test(text)) ? { element, attribute, text, key } : [];
    });
    return [...inUrls.map((key) => ({ element, attribute, text: key.text, key })), ...inParams];
  });
}

function inDomId(facts: ProjectFacts, element: Element): Mention[] {
  const { id = "" } = element.attribs;
  const [, word = "", text] = IN_DOM_ID.exec(id) ?? [];
  // A nested form's index, as in "order_items_0_name", is not an id.
  if (!text || /_\d+_/.test(id) || PATH.notRecords.test(word)) return [];
  // The number in `<ul id="todos-3">` or `<form id="new-todo-3">` is the parent's id.
  const schema = isList(element) || RECORD.newForm.test(word) ? undefined : schemaIn(facts, word);
  return [{ element, attribute: "id", text, key: schema && idKey(schema, text) }];
}
