import { NodeSet } from "./api/node-set.ts";
import { buildTree, type TreeNode } from "./api/plain-tree.ts";
import { documentTree, fragmentTree } from "./parse.ts";
import { decodeHtml } from "./parser/decode.ts";
import { withinPageSize } from "./parser/limits.ts";

export type { NodeSet, TreeNode };

export type Source = string | Uint8Array | ArrayBuffer;

export interface ParseOptions {
  /** The Content-Type header that bytes came with. Its charset overrides the page's `<meta>`. */
  contentType?: string;
}

/** Parses a whole page as a browser does. The set holds its top-level nodes. */
export function parseDocument(source: Source, { contentType }: ParseOptions = {}): NodeSet {
  return new NodeSet(documentTree(textOf(source, contentType)).children);
}

/** Parses markup as the content of a `context` element, such as "tbody", "g" or "svg title". */
export function parseFragment(
  source: Source,
  { context, contentType }: ParseOptions & { context?: string } = {},
): NodeSet {
  if (context !== undefined && !/^((svg|math) )?[a-z][^\s/>]*$/i.test(context)) {
    throw new TypeError(
      `The context must be the name of an element, not ${JSON.stringify(context)}.`,
    );
  }
  return new NodeSet(fragmentTree(textOf(source, contentType), context).children);
}

/** The reverse of `toTree`. */
export function fromTree(tree: TreeNode[]): NodeSet {
  return new NodeSet(buildTree(tree).children);
}

function textOf(source: Source, contentType?: string): string {
  return withinPageSize(decoded(source, contentType));
}

function decoded(source: Source, contentType?: string): string {
  // A byte-order mark that was read as text would push the head into the body.
  if (typeof source === "string") return source.replace(/^\ufeff/, "");
  if (source instanceof ArrayBuffer) return decodeHtml(new Uint8Array(source), contentType);
  if (ArrayBuffer.isView(source)) return decodeHtml(source, contentType);
  throw new TypeError(
    `Expected HTML as a string or as bytes, not ${source === null ? null : typeof source}.`,
  );
}
