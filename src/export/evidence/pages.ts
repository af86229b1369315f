import { documentTree, fragmentTree } from "../../html/parse.ts";
import {
  childElements,
  type Document,
  type Element,
  elementsIn,
  hasAttribute,
} from "../../html/tree.ts";
import type { Recording, Snapshot } from "../../recording/format.ts";

/** A page as a test without a browser sees it. */
export interface TestPage {
  url: URL;
  live: boolean;
  /** The `html` element, or on a LiveView page its container. */
  root: Element;
  /** The response that made the document, root layout included. */
  document?: Document;
  /** The connected LiveView's render. */
  view?: Document;
  /** The source of `document`. */
  html?: string;
  /** The browser's DOM stands in for what the server sent. */
  fromDom?: boolean;
  /** The app's own attribute for test ids. */
  testId?: string;
  /** The selector that the person chose for the step that was made on it. */
  chosen?: string;
}

type Parsed = { html: string; tree: Document };

// The panel exports again after each step, so the trees of the last export are kept for the next.
let lastExport = new Map<string, Parsed>();

/** Gives a function from snapshots to pages, which parses each stored page once. */
export function pageReader(
  { pages }: Recording,
  testId?: string,
): (snapshot?: Snapshot) => TestPage | undefined {
  const earlier = lastExport;
  const parsed = new Map<string, Parsed>();
  lastExport = parsed;

  const treeOf = (key: string | undefined, parse: typeof documentTree) => {
    const html = key !== undefined && Object.hasOwn(pages, key) ? pages[key] : undefined;
    if (html === undefined) return undefined;
    const name = `${parse === documentTree} ${key}`;
    const known = parsed.get(name) ?? earlier.get(name);
    const entry = known?.html === html ? known : { html, tree: parse(html) };
    parsed.set(name, entry);
    return entry.tree;
  };

  return (snapshot) => {
    const document = treeOf(snapshot?.page, documentTree);
    const view = treeOf(snapshot?.view, fragmentTree);
    const container = view ? childElements(view)[0] : document && containerIn(document);
    const root = container ?? (document && childElements(document)[0]);
    if (!snapshot || !root || !URL.canParse(snapshot.url)) return undefined;
    const { url, page = "", fromDom } = snapshot;
    const html = document && pages[page];
    return { url: new URL(url), live: !!container, root, document, view, html, fromDom, testId };
  };
}

/** Remembers what `read` finds for as long as the tree lives. */
export function perNode<Key extends object, Value>(read: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, read(key));
    return known.get(key) as Value;
  };
}

const containerIn = perNode(
  (document: Document) => elementsIn(document, (each) => hasAttribute(each, "data-phx-main"))[0],
);

/** The root and every element below it, but for the content of templates. */
export const allElements = perNode((root: Element) => [root, ...elementsIn(root, () => true)]);

export function pathAndQuery(url: URL): string {
  return url.pathname + url.search;
}
