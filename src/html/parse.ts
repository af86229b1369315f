import { parse, type Token } from "parse5";
import { adapter } from "parse5-htmlparser2-tree-adapter";
import { OVER_PAGE_LIMIT, PAGE_LIMITS } from "./parser/limits.ts";
import { contextElement } from "./parser/namespaces.ts";
import { newElement, newText } from "./parser/nodes.ts";
import { QuickParser } from "./parser/quick-parser.ts";
import { type Document, type Element, isText, type ParentNode } from "./tree.ts";

/** The default adapter creates two more objects for each element, which is slow. */
const treeAdapter: typeof adapter = {
  ...adapter,
  createElement(name, namespace, attributes) {
    const element = newElement(name, namespace);
    adoptAttributes(element, attributes);
    return element;
  },
  adoptAttributes,
  insertText(parent, text) {
    const last = parent.children.at(-1);
    if (last && isText(last)) last.data += text;
    else adapter.appendChild(parent, newText(text));
  },
};

function adoptAttributes(element: Element, attributes: Token.Attribute[]): void {
  for (const { name, prefix, value } of attributes) {
    element.attribs[prefix ? `${prefix}:${name}` : name] ??= value;
  }
}

// Tests run without scripts, so parse the content of <noscript> as markup.
export const parserOptions = { treeAdapter, scriptingEnabled: false };

/** Parses a whole page. Like the functions below, it throws if the page is nested too deep. */
export function documentTree(html: string): Document {
  return QuickParser.parse(html, limitedOptions(html));
}

/** Like `documentTree`, but each node also has its offsets in the source. */
export function documentTreeWithLocations(html: string): Document {
  return parse(html, { ...limitedOptions(html), sourceCodeLocationInfo: true });
}

/** Parses as the content of a `context` element. In a template, any markup is allowed. */
export function fragmentTree(html: string, context = "template"): Document {
  const { name, namespace } = contextElement(context);
  const parent = treeAdapter.createElement(name, namespace, []);
  const parser = QuickParser.getFragmentParser(parent, limitedOptions(html));
  parser.tokenizer.write(html, true);
  return parser.getFragment();
}

function limitedOptions(html: string): typeof parserOptions {
  // `html` and `body` do not count.
  let depth = -2;
  // The parser reopens every unclosed `<b>` in each paragraph, which could exhaust memory.
  let elementsLeft = html.length / 2 + 100_000;
  const onItemPush = () => {
    if (++depth > PAGE_LIMITS.pageDepth) throw new RangeError(OVER_PAGE_LIMIT.pageDepth);
    if (--elementsLeft < 0) throw new RangeError(OVER_PAGE_LIMIT.pageGrowth);
  };
  const onItemPop = (element: ParentNode) => {
    depth--;
    // V8 reserves 17 slots at an array's first push. Copying the array frees the unused ones.
    if (element.children.length < 17) element.children = element.children.slice();
  };
  return { ...parserOptions, treeAdapter: { ...treeAdapter, onItemPush, onItemPop } };
}
