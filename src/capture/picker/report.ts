import type { StepTarget } from "../../recording/format.ts";
import type { Trace } from "../../recording/pages/trace.ts";
import { type Candidate, type SelectorOptions, selectorsFor } from "../../selector/index.ts";
import { liveTree, read, rootOf } from "../../selector/live-tree.ts";
import { position } from "../../selector/path.ts";
import { selfAndAncestors } from "../../selector/tree.ts";
import { documentHtml } from "../document-html.ts";
import { nameOf } from "../elements/controls.ts";
import { traceOf } from "../elements/trace.ts";

/** What the inspector shows about one element. */
export interface Inspection {
  url: string;
  /** Identifies this load of the page. */
  load: number;
  /** The element's ancestors, outermost first, and then the element. */
  chain: { tag: string; position: number }[];
  candidates: Candidate[];
  /** What its selectors are relative to. */
  root: "document" | "frame" | "shadow";
  target: StepTarget;
  trace?: Trace;
  /** The markup of an input, select or text area, which the server's HTML may lack. */
  field?: string;
  /** Why a person could not act on it now. */
  state?: "disabled" | "hidden";
}

/** The HTML that a test would see for this page. */
export interface PageSource {
  page: string;
  /** The connected LiveView's container. */
  view?: string;
  /** This is the browser's DOM, so it may include what scripts added. */
  fromDom: boolean;
}

export function inspect(element: Element, options: SelectorOptions): Inspection {
  const tree = liveTree(element);
  const candidates = selectorsFor(element, options);
  const owner = read(element, "ownerDocument");
  const inFrame = owner !== document;
  return {
    url: location.href,
    load: performance.timeOrigin,
    chain: selfAndAncestors(tree, element)
      .map((next) => ({ tag: tree.name(next), position: position(tree, next) }))
      .reverse(),
    candidates,
    root: rootOf(element) !== owner ? "shadow" : inFrame ? "frame" : "document",
    target: {
      tag: tree.name(element),
      name: nameOf(element),
      selectors: candidates.map(({ selector }) => selector),
      frame: inFrame ? owner.URL : undefined,
    },
    trace: traceOf(element),
    field: element.matches("input, select, textarea") ? element.outerHTML : undefined,
    state: element.matches(":disabled")
      ? "disabled"
      : element.checkVisibility({ visibilityProperty: true })
        ? undefined
        : "hidden",
  };
}

/** The server's HTML if it is available, or else the DOM. Sends a request only if `askServer`. */
export async function pageSource(askServer: boolean): Promise<PageSource> {
  const view = document.querySelector("[data-phx-main].phx-connected")?.outerHTML;
  // A LiveView's later renders came over its socket, which only a recording sees.
  const page = view ? undefined : await (askServer ? requested() : cached());
  if (page !== undefined) return { page, fromDom: false };
  return { page: documentHtml(), view, fromDom: true };
}

/** This document's response body, if it is still in the browser's cache. */
async function cached(): Promise<string | undefined> {
  const [load] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  if (load?.name.split("#")[0] !== location.href.split("#")[0]) return undefined;
  const body = await fetch(location.href, { cache: "only-if-cached", mode: "same-origin" })
    .then((response) => response.arrayBuffer())
    .catch(() => undefined);
  // After a form's POST, the cache may hold another page of the same URL.
  return body && body.byteLength === load?.decodedBodySize ? decode(body) : undefined;
}

async function requested(): Promise<string> {
  const response = await fetch(location.href, {
    cache: "no-store",
    headers: { accept: "text/html" },
  });
  if (response.redirected) throw new Error(`The server now redirects to ${response.url}.`);
  if (!response.ok) throw new Error(`The server answered with status ${response.status}.`);
  return decode(await response.arrayBuffer());
}

function decode(body: ArrayBuffer): string {
  return new TextDecoder(document.characterSet).decode(body);
}
