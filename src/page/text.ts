import { type AnyNode, isTag, isText } from "../html/tree.ts";
import { wordSet } from "../html/word-set.ts";

export type Text = string | RegExp;

const NOT_RENDERED = new Set(["head", "script", "style", "template", "datalist", "iframe"]);
const NOT_LABEL_TEXT = new Set([...NOT_RENDERED, "select", "textarea"]);

/**
 * The text of these elements is separated from its neighbours, even with no space in the markup.
 */
export const BLOCKS = wordSet(`
  address article aside blockquote br button caption dd details dialog div dl dt fieldset figcaption
  figure footer form h1 h2 h3 h4 h5 h6 header hr legend li main menu nav ol optgroup option p pre
  section select summary table td textarea th tr ul
`);

/** Collapses each run of whitespace, including no-break spaces, to one space, and trims. */
export function normalize(text: string): string {
  return text.replace(/\s+/g, " ").trim();
}

/** The text that a user reads in a node. Styles are not applied, so hidden text counts too. */
export function visibleText(node: AnyNode): string {
  return normalize(rawText(node, NOT_RENDERED));
}

/** A label's text, without that of a select or textarea inside it. */
export function labelText(label: AnyNode): string {
  return normalize(rawText(label, NOT_LABEL_TEXT));
}

function rawText(root: AnyNode, skipped: Set<string>): string {
  let text = "";
  const pending: (AnyNode | " ")[] = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node === " ") text += node;
    else if (isText(node)) text += node.data;
    else if ("children" in node) {
      if (isTag(node) && BLOCKS.has(node.name)) {
        text += " ";
        pending.push(" ");
      }
      if (node !== root && isTag(node) && skipped.has(node.name)) continue;
      for (let i = node.children.length; i--; ) pending.push(node.children[i] as AnyNode);
    }
  }
  return text;
}

export function equalsText(actual: string, wanted: Text): boolean {
  // Unlike `test`, `search` ignores the `lastIndex` of a global pattern.
  return typeof wanted === "string" ? actual === normalize(wanted) : actual.search(wanted) >= 0;
}

export function containsText(actual: string, wanted: Text): boolean {
  return typeof wanted === "string"
    ? actual.includes(normalize(wanted))
    : equalsText(actual, wanted);
}
