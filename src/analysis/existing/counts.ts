import type { Element } from "../../html/tree.ts";
import { closest } from "../../page/page.ts";
import type { Schema } from "../../project/facts.ts";
import type { Analysis } from "../index.ts";
import { plainText } from "../pages/content.ts";
import type { TestPage } from "../pages/test-page.ts";

import { schemaIn } from "./schemas.ts";

const LONGEST = 40;

/** The number in an element, with the words beside it, such as "Open orders 12". */
function labelled(element: Element): string {
  const group = closest(element, (each) => /\p{L}/u.test(plainText(each)));
  const text = group && /\d/.test(plainText(element)) ? plainText(group) : "";
  return text.length <= LONGEST ? text : "";
}

/** The schema that "12 orders" counts. Undefined if the count started at 0. */
export function countedBy(
  element: Element,
  page: TestPage | undefined,
  { existing: { facts }, steps }: Analysis,
): Schema | undefined {
  const text = labelled(element);
  const plurals = text.match(/\p{L}{2,}s\b/gu) ?? [];
  const [schema] = facts && page ? plurals.flatMap((each) => schemaIn(facts, each) ?? []) : [];
  if (!schema) return undefined;
  const atZero = new RegExp(
    `(^|\\D)${text.replace(/[^\p{L}\d ]/gu, ".").replace(/\d+/g, "0")}`,
    "u",
  );
  const first = steps.find(({ after }) => after?.url.pathname === page?.url.pathname)?.after;
  return first && atZero.test(plainText(first.root)) ? undefined : schema;
}
