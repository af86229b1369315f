// Both browser libraries for Elixir assert only on what is visible. A recording has no styles, so
// that is judged from the markup.

import { MARKUP } from "../../analysis/conventions.ts";
import { memoize } from "../../analysis/memo.ts";
import { textContent } from "../../html/text.ts";
import { type AnyNode, ancestors, type Element, isTag, isText } from "../../html/tree.ts";
import { BLOCKS, normalize } from "../../page/text.ts";

const UNRENDERED = /^(head|script|style|template|datalist|noscript)$/;

function hidesItself({ name, attribs }: Element): boolean {
  const { hidden, style = "", class: classes = "" } = attribs;
  const isStyledAway = /display:\s*none/.test(style) || MARKUP.hiddenClass.test(classes);
  return UNRENDERED.test(name) || hidden !== undefined || isStyledAway;
}

/** A modal is hidden in the server's HTML, and `phx-mounted` shows it. */
export function isHidden(element: Element): boolean {
  const chain = [element, ...ancestors(element)];
  return chain.some(hidesItself) && !chain.some(({ attribs }) => "phx-mounted" in attribs);
}

/** An element's text, or "" if Playwright counts it as hidden, as it does every `<option>`. */
export const visibleContent = memoize((element: Element) =>
  isHidden(element) || element.name === "option" ? "" : normalize(textContent(element)),
);

/** The text as WebDriver reads it: as rendered, with a line for each block. */
export const renderedText = memoize((element: Element): string => {
  if (isHidden(element)) return "";
  const pieces: string[] = [];
  const pending: (AnyNode | "\n")[] = [element];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node === "\n") pieces.push(node);
    else if (isText(node)) pieces.push(inDrawnCase(node.data.replace(/\s+/g, " "), node));
    else if (isTag(node) && !(hidesItself(node) && isHidden(node))) {
      const edge = BLOCKS.has(node.name) ? (["\n"] as const) : [];
      for (const each of [...edge, ...node.children.toReversed(), ...edge]) pending.push(each);
    }
  }
  return pieces
    .join("")
    .replace(/ +/g, " ")
    .replace(/\s*\n\s*/g, "\n")
    .trim();
});

function inDrawnCase(text: string, node: AnyNode): string {
  const classes = text.trim() ? ancestors(node).map(({ attribs }) => attribs.class ?? "") : [];
  const [change] = classes.flatMap((each) => MARKUP.caseClass.exec(each)?.[0] ?? []);
  if (change === "uppercase") return text.toUpperCase();
  if (change === "lowercase") return text.toLowerCase();
  return change === "capitalize" ? text.replace(/(?<!\S)\p{L}/gu, (at) => at.toUpperCase()) : text;
}
