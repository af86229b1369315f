import { type AnyNode, isTag, isText } from "../html/tree.ts";

/** A string, or a pattern. */
export type Text = string | RegExp;

const UNSEEN = new Set(["head", "script", "style", "template", "datalist", "iframe"]);
const UNSEEN_IN_LABEL = new Set([...UNSEEN, "select", "textarea"]);

/** These stand apart from their neighbours even with no space in the markup. */
const SEPARATE = new Set(
  `address article aside blockquote br button caption dd details dialog div dl dt fieldset figcaption
  figure footer form h1 h2 h3 h4 h5 h6 header hr legend li main menu nav ol optgroup option p pre
  section select summary table td textarea th tr ul`.split(/\s+/),
);

/** Any run of whitespace, no-break spaces included, reads as one space. */
export function normalize(text: string): string {
  return text.replace(/\s+/g, " ").trim();
}

/** The words that a person reads in a node. No stylesheet is applied, so hidden text counts. */
export function visibleText(node: AnyNode): string {
  return normalize(rawText(node, UNSEEN));
}

/** A label's words, without those of the control inside it. */
export function labelText(label: AnyNode): string {
  return normalize(rawText(label, UNSEEN_IN_LABEL));
}

function rawText(root: AnyNode, unseen: Set<string>): string {
  let text = "";
  const pending: (AnyNode | " ")[] = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node === " ") text += node;
    else if (isText(node)) text += node.data;
    else if ("children" in node) {
      if (isTag(node) && SEPARATE.has(node.name)) {
        text += " ";
        pending.push(" ");
      }
      if (node !== root && isTag(node) && unseen.has(node.name)) continue;
      for (let i = node.children.length; i--; ) pending.push(node.children[i] as AnyNode);
    }
  }
  return text;
}

export function equalsText(actual: string, wanted: Text): boolean {
  // `search` ignores the state that a global pattern keeps between calls.
  return typeof wanted === "string" ? actual === normalize(wanted) : actual.search(wanted) >= 0;
}

export function containsText(actual: string, wanted: Text): boolean {
  return typeof wanted === "string"
    ? actual.includes(normalize(wanted))
    : equalsText(actual, wanted);
}
