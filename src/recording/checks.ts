import { childElements, type Element } from "../html/tree.ts";
import { fieldKind } from "../page/controls.ts";
import { Fields } from "../page/fields.ts";
import { visibleText } from "../page/text.ts";
import type { Check } from "./format.ts";
import { type Trees, targetFor } from "./pages/snapshot.ts";
import { isMasked } from "./secrets/placeholders.ts";

const LONGEST_TEXT = 200;
/** LiveView's bookkeeping, which a test's page does not share. */
const NOT_ASSERTED = /^(data-phx-|phx-r$|style$)/;

/** What could be asserted of an element as it stands, most likely first. */
export function checksFor(trees: Trees, element: Element): Check[] {
  const target = targetFor(trees, element);
  const kind = fieldKind(element);
  const fields = new Fields();
  const text = kind ? "" : visibleText(element);
  const twins = childElements(element.parent ?? element).filter(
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
    { kind: "count", expected: String(twins.length) },
    ...Object.entries(element.attribs).map(
      ([attribute, expected]) =>
        !NOT_ASSERTED.test(attribute) && { kind: "attribute" as const, attribute, expected },
    ),
  ];
  return offered.flatMap((check) =>
    check && !isMasked(check.expected ?? "") ? [{ ...check, target }] : [],
  );
}
