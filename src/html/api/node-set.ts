import { matcher } from "../query.ts";
import { outerHtml } from "../serialize.ts";
import { textContent } from "../text.ts";
import {
  type AnyNode,
  type Element,
  elementsIn,
  isTag,
  parentElement,
  templateContent,
} from "../tree.ts";
import { plainTree, type TreeNode } from "./plain-tree.ts";
import { cssPath, inDocumentOrder, nthChild } from "./position.ts";

const MAX_PRINTED_NODES = 20;
const MAX_PRINTED_CHARACTERS = 1000;

/** Nodes of one tree, each once, in document order. Every method works on all of them. */
export class NodeSet implements Iterable<NodeSet> {
  readonly #nodes: readonly AnyNode[];
  /** A cache of the elements that `query` searches. A list is quicker to scan than a tree. */
  #searched: Element[] | undefined;

  constructor(nodes: readonly AnyNode[]) {
    this.#nodes = nodes;
  }

  get length(): number {
    return this.#nodes.length;
  }

  *[Symbol.iterator](): Iterator<NodeSet> {
    for (const node of this.#nodes) yield new NodeSet([node]);
  }

  /** A set of one node, or of none. A negative index counts from the end. */
  at(index: number): NodeSet {
    const node = this.#nodes.at(index);
    return new NodeSet(node ? [node] : []);
  }

  /** Finds the matching elements among these nodes and their descendants. */
  query(selector: string): NodeSet {
    const roots = this.#elements();
    const test = matcher(selector, roots);
    this.#searched ??= withDescendants(roots);
    return new NodeSet(this.#searched.filter(test));
  }

  /** Keeps the nodes that match a selector or pass a test. */
  filter(test: string | ((node: NodeSet, index: number) => unknown)): NodeSet {
    if (typeof test === "string") return new NodeSet(this.#elements().filter(matcher(test)));
    return new NodeSet(this.#nodes.filter((node, index) => test(new NodeSet([node]), index)));
  }

  /** The parent elements. The roots of a document or a fragment have none. */
  parentNode(): NodeSet {
    return new NodeSet(inDocumentOrder(this.#nodes.flatMap((node) => parentElement(node) ?? [])));
  }

  /** Text and comments included. A template's children are its content. */
  childNodes(): NodeSet {
    const children = this.#elements().flatMap(
      (element) => (templateContent(element) ?? element).children,
    );
    return new NodeSet(this.length > 1 ? inDocumentOrder(children) : children);
  }

  /** The text of all nodes, joined, with whitespace unchanged. */
  text(): string {
    return this.#nodes.map(textContent).join("");
  }

  /** The attribute's value for each element that has it. */
  attribute(name: string): string[] {
    return this.#elements().flatMap(
      ({ attribs }) => attribs[name] ?? attribs[name.toLowerCase()] ?? [],
    );
  }

  /** All the attributes of each element. */
  attributes(): Record<string, string>[] {
    return this.#elements().map(({ attribs }) => ({ ...attribs }));
  }

  tag(): string[] {
    return this.#elements().map(({ name }) => name);
  }

  /** Each element's position among its parent's elements, from 1. */
  nthChild(): number[] {
    return this.#elements().map(nthChild);
  }

  /** A unique selector for each element. */
  cssPath(): string[] {
    return this.#elements().map(cssPath);
  }

  toHtml(): string {
    return this.#nodes.map(outerHtml).join("");
  }

  toTree(): TreeNode[] {
    return plainTree(this.#nodes);
  }

  toString(): string {
    const entries = this.#nodes.slice(0, MAX_PRINTED_NODES).map((node, index) => {
      const html = isTag(node) ? outerHtml(node) : JSON.stringify(outerHtml(node));
      const shown =
        html.length > MAX_PRINTED_CHARACTERS ? `${html.slice(0, MAX_PRINTED_CHARACTERS)}…` : html;
      return `\n  #${index + 1} ${shown.replaceAll("\n", "\n     ")}`;
    });
    if (this.length > MAX_PRINTED_NODES)
      entries.push(`\n  and ${this.length - MAX_PRINTED_NODES} more`);
    return `NodeSet (${this.length} ${this.length === 1 ? "node" : "nodes"})${entries.join("")}`;
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }

  #elements(): Element[] {
    return this.#nodes.filter(isTag);
  }
}

/** The roots and their descendants, each once. Input and output are in document order. */
function withDescendants(roots: Element[]): Element[] {
  const unvisited = new Set(roots);
  const all: Element[] = [];
  for (const root of unvisited) {
    all.push(root);
    for (const element of elementsIn(root, () => true)) {
      all.push(element);
      if (roots.length > 1) unvisited.delete(element);
    }
  }
  return all;
}
