import { type AnyNode, descendants, isText } from "./tree.ts";

/** All text nodes joined, as `textContent` gives them. */
export function textContent(node: AnyNode): string {
  if (isText(node)) return node.data;
  let text = "";
  for (const next of descendants(node)) if (isText(next)) text += next.data;
  return text;
}

/** Collapses ASCII whitespace and trims. Inner no-break spaces stay. */
export function collapseWhitespace(text: string): string {
  // It leaves single spaces alone, so that most texts need no copy.
  return text.trim().replace(/ [ \t\n\r\f]+|[\t\n\r\f][ \t\n\r\f]*/g, " ");
}
