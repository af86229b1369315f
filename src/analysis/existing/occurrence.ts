import type { Element } from "../../html/tree.ts";
import type { Field } from "../../project/facts.ts";
import type { Mention, RecordKey } from "./keys.ts";
import { keyTo } from "./schemas.ts";
import type { ShownValue } from "./values.ts";

/** One appearance of a record on a page, with the values shown there. */
export interface RecordOccurrence {
  /** "page" if the record is the page's subject. "mention" for a link, button or option. */
  as: "page" | "row" | "form" | "mention";
  element: Element;
  /** Alternative keys for the same record. */
  keys: [RecordKey, ...RecordKey[]];
  values: ShownValue[];
  /** `encloses` is set if the record appeared under that parent's path, page or card. */
  parents: { field: Field; key: RecordKey; encloses?: boolean }[];
  mentions: Mention[];
  /** For a row of a nested form: the prefix of its list's field names, such as "order[items". */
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
