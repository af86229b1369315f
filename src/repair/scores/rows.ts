// Whether two elements, on two renderings of a page, are in the row of the same record.
import { memoize } from "../../analysis/memo.ts";
import { textRunsIn } from "../../analysis/pages/content.ts";
import { childElements, type Element } from "../../html/tree.ts";
import { closest } from "../../page/page.ts";
import { isRow, profileOf, roleOf } from "../profile.ts";
import { isNumber, termsOf } from "../terms.ts";

export function isInSameRow(old: Element, now: Element): boolean {
  const [one, other] = [profileOf(old).row, profileOf(now).row];
  if (!one || !other) return !one && !other;
  // A column may have been added or removed.
  const isPart = (part: Element, whole: Element) =>
    wordsOf(part).every((word) => wordsOf(whole).includes(word));
  if (isPart(one, other) || isPart(other, one)) return true;
  // A fixture has the recorded name, but its other columns may differ.
  const sharing = rowsBeside(one).filter((row) =>
    ownTextsOf(row).some((text) => ownTextsOf(other).includes(text)),
  );
  return sharing.length === 1 && sharing[0] === one;
}

/** The row's texts, without numbers and without the links and buttons that every row has. */
const textsOf = memoize((row: Element): string[] => {
  const isControl = (each: Element) => /^(link|button)$/.test(roleOf(each) ?? "");
  return textRunsIn(row)
    .filter(({ element }) => !closest(element, isControl))
    .map(({ text }) =>
      termsOf(text)
        .filter((term) => !isNumber(term))
        .join(" "),
    )
    .filter(Boolean);
});

const wordsOf = memoize((row: Element) => textsOf(row).flatMap((text) => text.split(" ")));

/** The texts that no sibling row has. "true" and "false" do not identify a record. */
const ownTextsOf = memoize((row: Element): string[] => {
  const others = new Set(rowsBeside(row).flatMap((each) => (each === row ? [] : textsOf(each))));
  return textsOf(row).filter((text) => !others.has(text) && !/^(true|false)$/.test(text));
});

function rowsBeside(row: Element): Element[] {
  return row.parent ? childElements(row.parent).filter(isRow) : [row];
}
