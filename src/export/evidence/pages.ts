import {
  childElements,
  type Document,
  type Element,
  elementsIn,
  hasAttribute,
  isTag,
} from "../../html/tree.ts";
import type { Recording, Snapshot } from "../../recording/format.ts";
import { markupOf, treeReader } from "../../recording/pages/parse.ts";
import { perQuestion } from "../memo.ts";

/** What an export's options say about every page. */
export interface Reading {
  /** The app's own attribute for test ids. */
  readonly testId?: string;
  /** Floki reads the selectors: it alone, or on a LiveView page LazyHTML too. */
  readonly floki?: "only" | "too";
}

/** A page as a test without a browser sees it. Equal snapshots give the same object. */
export type TestPage = Reading & Readonly<Rendering>;

interface Rendering {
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

  /** The selector that the person chose for the step that was made on it. */
  chosen?: string;
}

/** Gives a function from a recording's snapshots to pages. */
export function pageReader(recording: Recording, { testId, floki }: Reading = {}) {
  const treeOf = treeReader(recording);
  return (snapshot?: Snapshot, chosen?: string): TestPage | undefined => {
    if (!snapshot) return undefined;
    const { url, page, view, fromDom } = snapshot;
    const document = treeOf("page", page);
    const rendered = treeOf("view", view);
    const tree = rendered?.children.some(isTag) ? rendered : document;
    return tree && pageOf(tree, document, url, fromDom, testId, floki, chosen);
  };
}

const pageOf = perQuestion(
  (
    tree: Document,
    document: Document | undefined,
    url: string,
    fromDom?: boolean,
    testId?: string,
    floki?: Reading["floki"],
    chosen?: string,
  ): TestPage | undefined => {
    const view = tree === document ? undefined : tree;
    const [container] = view
      ? childElements(view)
      : elementsIn(tree, (each) => hasAttribute(each, "data-phx-main"));
    const root = container ?? (document && childElements(document)[0]);
    if (!root || !URL.canParse(url)) return undefined;
    const live = !!container;
    const html = document && markupOf(document);
    floki &&= live ? floki : "only";
    return { url: new URL(url), live, root, document, view, html, fromDom, testId, floki, chosen };
  },
);

export function pathAndQuery(url: URL): string {
  return url.pathname + url.search;
}

/** A test has no current address to resolve a relative link against. */
export function appUrl(href: string | undefined, { url }: TestPage): URL | undefined {
  if (!href || !/^(\/(?!\/)|https?:\/\/)/.test(href) || !URL.canParse(href, url)) return undefined;
  return new URL(href, url);
}

export const withChosen = perQuestion(
  (page: TestPage, chosen?: string): TestPage =>
    page.chosen === chosen ? page : { ...page, chosen },
);
