import { Element } from "domhandler";
import { parse, parseFragment, html as spec, type Token } from "parse5";
import { adapter } from "parse5-htmlparser2-tree-adapter";
import { OVER_PAGE_LIMIT, PAGE_LIMITS } from "./limits.ts";
import type { Document, ParentNode } from "./tree.ts";

/** It passes nothing on, but V8 stores its heirs more compactly than objects with no prototype. */
const NO_ATTRIBUTES = Object.create(null);

/** The stock adapter gives every element two more dictionaries, which are slow to make. */
const treeAdapter: typeof adapter = {
  ...adapter,
  createElement(name, namespace, attributes) {
    const element = new Element(name, Object.create(NO_ATTRIBUTES), []);
    element.namespace = namespace;
    adoptAttributes(element, attributes);
    return element;
  },
  adoptAttributes,
};

function adoptAttributes(element: Element, attributes: Token.Attribute[]): void {
  for (const { name, prefix, value } of attributes) {
    element.attribs[prefix ? `${prefix}:${name}` : name] ??= value;
  }
}

// Tests run no scripts, so the content of <noscript> is markup to them.
export const parserOptions = { treeAdapter, scriptingEnabled: false };

/** Like the other parsers here, it throws past the limit on depth. */
export function documentTree(html: string): Document {
  return parse(html, limitedOptions(html));
}

/** Each node knows its place in the source. */
export function documentTreeWithPlaces(html: string): Document {
  return parse(html, { ...limitedOptions(html), sourceCodeLocationInfo: true });
}

/** Parses as the content of a `context` element. In a template, any markup is allowed. */
export function fragmentTree(html: string, context = "template"): Document {
  const name = context.toLowerCase();
  const element = treeAdapter.createElement(name, namespaceOf(name), []);
  return parseFragment(element, html, limitedOptions(html));
}

function limitedOptions(html: string): typeof parserOptions {
  // `html` and `body` do not count.
  let depth = -2;
  // Each paragraph opens again all the `<b>`s that were left open, which can fill any memory.
  let room = html.length / 2 + 100_000;
  const onItemPush = () => {
    if (++depth > PAGE_LIMITS.pageDepth) throw new RangeError(OVER_PAGE_LIMIT.pageDepth);
    if (--room < 0) throw new RangeError(OVER_PAGE_LIMIT.pageGrowth);
  };
  const onItemPop = (element: ParentNode) => {
    depth--;
    // An array's first push makes room for seventeen, and a copy has none to spare.
    if (element.children.length < 17) element.children = element.children.slice();
  };
  return { ...parserOptions, treeAdapter: { ...treeAdapter, onItemPush, onItemPop } };
}

/** The namespace of an element of that name inside one of the `outer` namespace. */
export function namespaceOf(name: string, outer = spec.NS.HTML): spec.NS {
  if (name === "svg") return spec.NS.SVG;
  return name === "math" ? spec.NS.MATHML : outer;
}
