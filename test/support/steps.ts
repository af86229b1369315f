import { documentTree } from "../../src/html/parse.ts";
import { describeStep } from "../../src/recording/describe.ts";
import type { GestureStep, Recording } from "../../src/recording/format.ts";
import { elementAt } from "../../src/recording/pages/address.ts";

/** The steps after the first visit, as the panel words them. */
export function gesturesOf({ steps }: Recording) {
  return steps.slice(1).map(describeStep);
}

/** The element that a step acted on, in the HTML that the server sent. */
export function nodeOf({ pages }: Recording, { before, target }: GestureStep) {
  return target.node && elementAt(documentTree(pages[before.page]), target.node);
}
