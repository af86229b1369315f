import { childElements, type Element } from "../html/tree.ts";
import { fieldKind } from "../page/controls.ts";
import type { Fields } from "../page/fields.ts";
import { visibleText } from "../page/text.ts";
import type { Check } from "./format.ts";
import { type Trees, targetFor } from "./pages/snapshot.ts";
import { isMasked } from "./secrets/placeholders.ts";

const LONGEST_TEXT = 200;
/** Attributes that LiveView or scripts manage, and that differ in a test. */
const NOT_ASSERTED = /^(data-phx-|phx-r$|style$)/;

/** The assertions that can be made about an element, the most useful first. */
export function checksFor(trees: Trees, element: Element, fields: Fields): Check[] {
  const target = targetFor(trees, element);
  const kind = fieldKind(element);
  const text = kind ? "" : visibleText(element);
  const siblings = childElements(element.parent ?? element).filter(
    ({ name }) => name === element.name,
  );

  const offered: (Omit<Check, "target"> | false)[] = [
    text !== "" && text.length <= LONGEST_TEXT && { kind: "text", expected: text },
    (kind === "text" || kind === "select") && { kind: "value", expected: fields.value(element) },
    (kind === "checkbox" || kind === "radio") && {
      kind: "checked",
      expected: String(fields.checked(element)),
    },
    { kind: "present" },
    { kind: "absent" },
    { kind: "count", expected: String(siblings.length) },
    ...Object.entries(element.attribs).map(
      ([attribute, expected]) =>
        !NOT_ASSERTED.test(attribute) && { kind: "attribute" as const, attribute, expected },
    ),
  ];
  return offered.flatMap((check) =>
    check && !isMasked(check.expected ?? "") ? [{ ...check, target }] : [],
  );
}

/** Whether the assertion compares with a text or a number that the user may edit. */
export function hasExpectation({ kind }: Check): boolean {
  return kind === "text" || kind === "value" || kind === "count" || kind === "attribute";
}

/** What is wrong with `expected` for this kind of assertion, if anything. */
export function expectationError({ kind }: Check, expected: string): string | undefined {
  if (kind === "count" && !/^\d{1,9}$/.test(expected)) return "Enter a whole number, such as 3.";
  if (kind === "text" && expected.trim() === "") return "Enter the text to look for.";
  return undefined;
}
