import { Element } from "domhandler";
import { parse, parseFragment, html as spec, type Token } from "parse5";
import { adapter } from "parse5-htmlparser2-tree-adapter";
import type { Document } from "./tree.ts";

/** The stock adapter gives every element two more dictionaries, which are slow to make. */
const treeAdapter: typeof adapter = {
  ...adapter,
  createElement(name, namespace, attributes) {
    const element = new Element(name, Object.create(null), []);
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

export function documentTree(html: string): Document {
  return parse(html, parserOptions);
}

/** Parses as the content of a `context` element. In a template, any markup is allowed. */
export function fragmentTree(html: string, context = "template"): Document {
  const name = context.toLowerCase();
  const element = treeAdapter.createElement(name, namespaceOf(name), []);
  return parseFragment(element, html, parserOptions);
}

/** The namespace of an element of that name inside one of the `outer` namespace. */
export function namespaceOf(name: string, outer = spec.NS.HTML): spec.NS {
  if (name === "svg") return spec.NS.SVG;
  return name === "math" ? spec.NS.MATHML : outer;
}
