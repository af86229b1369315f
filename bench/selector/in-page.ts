// The part of the selector benchmark that runs in the browser.
import { finder } from "@medv/finder";
import { getCssSelector } from "css-selector-generator";
import { bestSelector } from "../../src/selector/index.ts";
import { seeded } from "../random.ts";
import { EDITS } from "./edits.ts";

const CONTROLS = "a[href], button, input:not([type=hidden]), select, textarea";
const css = (selector: string) => document.querySelectorAll(selector);

const contenders = {
  Pipewright: { generate: bestSelector, resolve: css },
  "css-selector-generator": { generate: getCssSelector, resolve: css },
  "@medv/finder": { generate: finder, resolve: css },
  Playwright: {
    generate: (element: Element) => playwright.generateSelectorSimple(element),
    resolve: (selector: string) =>
      playwright.querySelectorAll(playwright.parseSelector(selector), document),
  },
};

let sample: Element[] = [];

/** Draws `count` elements of any kind and as many links and controls, taking turns. */
export function draw(count: number) {
  const random = seeded(1);
  const pools = [[...css("body *")], [...css(`body :is(${CONTROLS})`)]];
  const size = pools[0].length;
  const drawn = Array.from({ length: count * 2 }, (_, index) => {
    const pool = pools[index % 2];
    return pool.splice(random(pool.length), 1);
  });
  sample = [...new Set(drawn.flat())];
  return { size, count: sample.length };
}

function hits(name: string, selector: string, element: Element): boolean {
  const found = contenders[name].resolve(selector);
  return found.length === 1 && found[0] === element;
}

export function measure(name: string, index: number) {
  const start = performance.now();
  const selector = contenders[name].generate(sample[index]);
  return { selector, ms: performance.now() - start };
}

/** Whether each contender's selector is right and, for a link or control, the edits that break it. */
export function judge(index: number, selectors: Record<string, string>, withEdits: boolean) {
  const element = sample[index];
  const isEdited = withEdits && element.matches(CONTROLS);
  const verdicts = Object.entries(selectors).map(([name, selector]) => {
    const correct = hits(name, selector, element);
    return { name, selector, correct, broken: correct && isEdited ? [] : undefined };
  });
  for (const [edit, apply] of Object.entries(isEdited ? EDITS : {})) {
    const undo = apply(element, index + 1);
    for (const { name, selector, broken } of verdicts) {
      if (broken && !hits(name, selector, element)) broken.push(edit);
    }
    undo();
  }
  return verdicts;
}
