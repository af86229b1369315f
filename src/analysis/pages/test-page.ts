import { memoize as memoizeByValue } from "es-toolkit";
import {
  childElements,
  type Document,
  type Element,
  elementsIn,
  hasAttribute,
  isTag,
} from "../../html/tree.ts";
import type { Recording, Snapshot } from "../../recording/format.ts";
import { markupOf } from "../../recording/pages/parse.ts";
import { memoizePermanently } from "../memo.ts";
import { foldingReader, pinElements } from "./folding.ts";

/** How a target reads every page. */
export interface PageOptions {
  /** The app's own attribute for test ids. */
  readonly testId?: string;
  /**
   * The engine that evaluates the test's selectors. The default is a browser or the session. "both"
   * means Floki, and on a LiveView page also LazyHTML.
   */
  readonly engine?: "lazy-html" | "floki" | "both";
  /** How a selector matches a row by its text, if not in the engine's usual way. */
  readonly rowText?: "fl-contains" | "helper" | "none";
}

/** A page as a test without a browser sees it. Equal snapshots give the same object. */
export interface TestPage extends PageOptions {
  readonly url: URL;
  readonly live: boolean;
  /** The `html` element, or on a LiveView page its container. */
  readonly root: Element;
  /** The response that made the document, root layout included. */
  readonly document?: Document;
  /** The connected LiveView's render. */
  readonly view?: Document;
  /** The source of `document`. */
  readonly html?: string;
  /** Set if the browser's DOM is used in place of the server's HTML. */
  readonly fromDom?: boolean;
  /** The selector that the person chose for the step that was made on this page. */
  readonly chosenSelector?: string;
}

/** Interns equal options, so that each export hits the previous export's page cache. */
const shared = memoizeByValue((options: PageOptions) => options, { getCacheKey: JSON.stringify });

/** Returns a function that parses a recording's snapshots. */
export function pageReader(recording: Recording, given: PageOptions = {}) {
  const options = shared(given);
  const treeOf = foldingReader(recording);
  return (snapshot?: Snapshot, selector?: string): TestPage | undefined => {
    if (!snapshot) return undefined;
    const document = treeOf("page", snapshot.page);
    const view = treeOf("view", snapshot.view);
    const tree = view?.children.some(isTag) ? view : document;
    const page = tree && pageOf(tree, document, options, snapshot.url, snapshot.fromDom);
    return page && withSelector(page, selector);
  };
}

const pageOf = memoizePermanently(
  (
    tree: Document,
    document: Document | undefined,
    options: PageOptions,
    url: string,
    fromDom?: boolean,
  ): TestPage | undefined => {
    const view = tree === document ? undefined : tree;
    const html = document && markupOf(document);
    const [container] = view ? childElements(view) : containersIn(tree, html ?? "");
    const root = container ?? (document && childElements(document)[0]);
    if (!root || !URL.canParse(url)) return undefined;
    pinElements(root);
    const live = !!container;
    const isFlokiOnly = options.engine === "both" && !live && options.rowText !== "helper";
    const engine = isFlokiOnly ? "floki" : options.engine;
    return { ...options, engine, url: new URL(url), live, root, document, view, html, fromDom };
  },
);

/** The source is much quicker to search than the tree. */
function containersIn(document: Document, html: string): Element[] {
  if (!/data-phx-main/i.test(html)) return [];
  return elementsIn(document, (each) => hasAttribute(each, "data-phx-main"));
}

export function usesFloki({ engine }: PageOptions): boolean {
  return engine === "floki" || engine === "both";
}

export function pathAndQuery(url: URL): string {
  return url.pathname + url.search;
}

/** The URL of an absolute link. A test has no current address to resolve a relative one against. */
export function appUrl(href: string | undefined, { url }: TestPage): URL | undefined {
  if (!href || !/^(\/(?!\/)|https?:\/\/)/.test(href) || !URL.canParse(href, url)) return undefined;
  return new URL(href, url);
}

export const withSelector = memoizePermanently(
  (page: TestPage, chosenSelector?: string): TestPage =>
    page.chosenSelector === chosenSelector ? page : { ...page, chosenSelector },
);
