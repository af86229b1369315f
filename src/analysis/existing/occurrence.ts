import type { Element } from "../../html/tree.ts";
import type { Field } from "../../project/facts.ts";
import type { Mention, RecordKey } from "./keys.ts";
import { keyTo } from "./schemas.ts";
import type { ShownValue } from "./values.ts";

/** What one place on a page shows of one record. */
export interface RecordOccurrence {
  /** A "page" is about the record. A "mention" is a link, a button or an option. */
  as: "page" | "row" | "form" | "mention";
  element: Element;
  /** All name the same record. */
  keys: [RecordKey, ...RecordKey[]];
  values: ShownValue[];
  /** `encloses` if the record was found through that parent: in its path, page or card. */
  parents: { field: Field; key: RecordKey; encloses?: boolean }[];
  mentions: Mention[];
  /** For a row of a nested form: how its list's fields begin, such as "order[items". */
  list?: string;
}

/** The parents of a record among the records around it. */
export function enclosing(
  { schema, text }: RecordKey,
  outer: RecordKey[],
): RecordOccurrence["parents"] {
  return outer.flatMap((key) => {
    const field = keyTo(schema, key.schema);
    const isItself = key.schema === schema && key.text === text;
    return field && !isItself ? [{ field, key, encloses: true }] : [];
  });
}
