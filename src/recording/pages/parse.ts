import { documentTree, fragmentTree } from "../../html/parse.ts";
import type { Document } from "../../html/tree.ts";
import type { Recording } from "../format.ts";

/** What a stored page is parsed as: a document, or a LiveView's container. */
export type Kind = "page" | "view";

/** The least recently used come first. */
const parsed = new Map<string, { html: string; tree: Document }>();
/** Size the cache over this many recordings, so the inspector's small ones do not shrink it. */
const RECENT_READERS = 50;
let recentSizes: number[] = [];
const sources = new WeakMap<Document, string>();

/**
 * Returns a function that parses a recording's page by its key. An edit leaves most pages unchanged,
 * so trees are cached across recordings. Do not modify them.
 */
export function treeReader({
  pages,
}: Recording): (kind: Kind, key?: string) => Document | undefined {
  trimCache(Object.values(pages));
  const own = { page: new Map<string, Document>(), view: new Map<string, Document>() };
  return (kind, key) => {
    if (key === undefined || !Object.hasOwn(pages, key)) return undefined;
    const tree = own[kind].get(key) ?? cachedTree(kind, key, pages[key] as string);
    own[kind].set(key, tree);
    return tree;
  };
}

function cachedTree(kind: Kind, key: string, html: string): Document {
  const name = kind + key;
  const known = parsed.get(name);
  const tree = known?.html === html ? known.tree : parseAs(kind, html);
  parsed.delete(name);
  parsed.set(name, { html, tree });
  return tree;
}

export function parseAs(kind: Kind, html: string): Document {
  const tree = kind === "page" ? documentTree(html) : fragmentTree(html);
  sources.set(tree, html);
  return tree;
}

/** The HTML that one of these trees was parsed from. */
export function markupOf(tree: Document): string | undefined {
  return sources.get(tree);
}

/** Limits the cache to twice the HTML of the largest recent recording. */
function trimCache(pages: string[]): void {
  const sum = (texts: string[]) => texts.reduce((total, { length }) => total + length, 0);
  recentSizes = [sum(pages), ...recentSizes].slice(0, RECENT_READERS);
  let excess = sum([...parsed.values()].map(({ html }) => html)) - 2 * Math.max(...recentSizes);
  for (const [name, { html }] of parsed) {
    if (excess <= 0) break;
    excess -= html.length;
    parsed.delete(name);
  }
}
