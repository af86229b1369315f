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
  /** Floki reads the selectors for this page: it alone, or LazyHTML too. */
  floki?: "only" | "too";
}

// The panel exports again after each keystroke, so trees are kept, the least recently used first.
const parsed = new Map<string, { html: string; tree: Document }>();
/** The inspector's small exports come in between, and must not push a large recording out. */
const RECENT_EXPORTS = 50;
let recentSizes: number[] = [];

function cachedTree(name: string, html: string, parse: typeof documentTree): Document {
  const known = parsed.get(name);
  const tree = known?.html === html ? known.tree : parse(html);
  parsed.delete(name);
  parsed.set(name, { html, tree });
  return tree;
}

/** Leaves room for twice the HTML of the largest recent recording. */
function makeRoom(pages: string[]): void {
  const sum = (texts: string[]) => texts.reduce((total, { length }) => total + length, 0);
  recentSizes = [sum(pages), ...recentSizes].slice(0, RECENT_EXPORTS);
  let excess = sum([...parsed.values()].map(({ html }) => html)) - 2 * Math.max(...recentSizes);
  for (const [name, { html }] of parsed) {
    if (excess <= 0) break;
    excess -= html.length;
    parsed.delete(name);
  }
}

/** Gives a function from snapshots to pages, which parses each stored page once. */
export function pageReader(
  { pages }: Recording,
  testId?: string,
): (snapshot?: Snapshot) => TestPage | undefined {
  makeRoom(Object.values(pages));
  const treeOf = (key: string | undefined, parse: typeof documentTree) => {
    const html = key !== undefined && Object.hasOwn(pages, key) ? pages[key] : undefined;
    if (html === undefined) return undefined;
    return cachedTree(`${parse === documentTree} ${key}`, html, parse);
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
    let value = known.get(key);
    if (value === undefined && !known.has(key)) {
      value = read(key);
      known.set(key, value);
    }
    return value as Value;
  };
}

/** The same for a question that has more to it, such as a selector. */
export function perQuestion<Key extends object, Rest extends unknown[], Value>(
  read: (key: Key, ...rest: Rest) => Value,
): (key: Key, ...rest: Rest) => Value {
  const answersFor = perNode((_key: Key) => new Map<string, Value>());
  return (key, ...rest) => {
    const answers = answersFor(key);
    const question =
      rest.length === 1 && typeof rest[0] === "string" ? rest[0] : JSON.stringify(rest);
    if (!answers.has(question)) answers.set(question, read(key, ...rest));
    return answers.get(question) as Value;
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
