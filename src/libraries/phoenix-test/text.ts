// How each release of PhoenixTest reads an element's text.

import { memoize, memoizeAll } from "../../analysis/memo.ts";
import type { TextRule } from "../../analysis/pages/select.ts";
import { collapseWhitespace } from "../../html/text.ts";
import { type AnyNode, type Element, isTag, isText, templateContent } from "../../html/tree.ts";
import { wordSet } from "../../html/word-set.ts";
import type { Features } from "../versions.ts";

const childrenOf = (parent: Element): AnyNode[] => (templateContent(parent) ?? parent).children;
const isBlank = (text: string) => !/[^ \t\n\r\f]/.test(text);

/** A space goes before each child element, and a select or text area after other text is left out. */
export const phoenixText = memoize((element: Element) => collapseWhitespace(textBelow(element)));

function textBelow(parent: Element): string {
  let text = "";
  for (const node of childrenOf(parent)) {
    if (isText(node) && !isBlank(node.data)) text += node.data;
    if (isTag(node) && !(text && /^(select|textarea)$/.test(node.name)))
      text += ` ${textBelow(node)}`;
  }
  return text;
}

const TEXT_TAGS = wordSet(`
  a abbr b bdo blockquote br cite code dd dfn div dl dt em figcaption figure hr i kbd li mark menu
  ol p pre q rp rt s samp small span strong sub sup time u ul var wbr
`);

/** After any text or space, 0.8 skips elements outside `TEXT_TAGS`, such as cells and headings. */
const inlineText = memoize((element: Element) => collapseWhitespace(inlineBelow(element)));

function inlineBelow(parent: Element): string {
  let text = "";
  for (const node of childrenOf(parent)) {
    if (isText(node)) text += node.data;
    if (isTag(node) && (!text || TEXT_TAGS.has(node.name))) text += inlineBelow(node);
  }
  return text;
}

/** Floki has no blank text nodes. */
function flokiPieces(parent: Element, unread: RegExp): string[] {
  return childrenOf(parent).flatMap((node) => {
    if (isText(node)) return isBlank(node.data) ? [] : node.data;
    if (!isTag(node) || unread.test(node.name)) return [];
    return node.name === "br" ? "\n" : flokiPieces(node, unread);
  });
}

const flokiRule = memoizeAll(({ collapsesText, skipsSelectText }: Features, scoped: boolean) =>
  memoize((element: Element) => {
    const unread = skipsSelectText ? /^(script|select)$/ : /^script$/;
    // `within` prints its element and parses it again, with each text on a line of its own.
    const text = flokiPieces(element, unread).join(scoped ? "\n" : "");
    return collapsesText ? collapseWhitespace(text) : text.trim();
  }),
);

/** `scoped` is for the calls inside a `within`. */
export function sessionText(features: Features, scoped = false): TextRule {
  if (features.spacesText) return phoenixText;
  return features.lazySessions ? inlineText : flokiRule(features, scoped);
}
