import {
  fieldErrorsIn,
  fieldOfError,
  flashesIn,
  isErrorFlash,
} from "../../analysis/pages/content.ts";
import { childElements, type Element } from "../../html/tree.ts";
import { fieldNamer, type Namer } from "../../page/names.ts";
import type { Page } from "../../page/page.ts";
import { list, shorten } from "../errors/explain.ts";

const LONGEST_ERROR = 200;

/** The field errors and error flashes on a page. They often explain why a step failed. */
export function describePageErrors({ tree }: Page): string | undefined {
  const [root] = childElements(tree);
  if (!root) return undefined;
  const namesOf = fieldNamer(root);
  const fieldErrors = fieldErrorsIn(root);
  const flashes = flashesIn(root).filter(
    (flash) => isErrorFlash(flash) && !fieldErrors.some(({ text }) => text === flash.text),
  );
  const errors = new Set([
    ...fieldErrors.map(({ element, text }) => withLabel(text, element, namesOf)),
    ...flashes.map(({ text }) => text),
  ]);
  if (errors.size === 0) return undefined;
  return `The page shows:${list([...errors], (text) => shorten(text, LONGEST_ERROR))}`;
}

/** "Price: must be greater than 0", if the error stands beside a single field. */
function withLabel(text: string, error: Element, namesOf: Namer): string {
  const field = fieldOfError(error);
  const [label] = field ? Object.values(namesOf(field)).flat() : [];
  return label ? `${label}: ${text}` : text;
}
