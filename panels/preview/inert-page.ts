import { cloneNode } from "domhandler";
import { queryAll } from "../../src/html/query.ts";
import { outerHtml } from "../../src/html/serialize.ts";
import { descendants, type Element, isTag } from "../../src/html/tree.ts";
import { escapeHtml } from "../../src/recording/pages/rewrite-html.ts";
import type { Trees } from "../../src/recording/pages/snapshot.ts";

/** Each element of an inert page has this attribute, with its index in `elements`. */
export const INDEX = "data-pipewright";

/** These elements can load or navigate in ways that a content security policy does not cover. */
const UNSAFE = /^(script|meta|base|iframe|frame|frameset|object|embed|noscript|portal)$/;

export interface InertPage {
  html: string;
  elements: Element[];
}

/**
 * A recorded page as a document for a frame that runs no script. It may load styles, images and
 * fonts from the page's own origin if `trusted`, and otherwise nothing at all.
 */
export function inertPage({ page, view }: Trees, url: string, trusted: boolean): InertPage {
  const elements: Element[] = [];
  const [shown, shownView] = [page, view].map((tree) => {
    if (!tree) return undefined;
    const copy = cloneNode(tree, true);
    const originals = [...descendants(tree)].filter(isTag);
    for (const [at, element] of [...descendants(copy)].filter(isTag).entries()) {
      makeInert(element);
      element.attribs[INDEX] = String(elements.push(originals[at] as Element) - 1);
    }
    return copy;
  });

  const [container] = shown ? queryAll(shown, "[data-phx-main]") : [];
  const live = shownView?.children.find(isTag);
  if (container && live)
    Object.assign(container, { attribs: live.attribs, children: live.children });

  const origin = trusted ? new URL(url).origin : "";
  const policy = `default-src 'none'; form-action 'none'; style-src 'unsafe-inline' ${origin}; img-src data: ${origin}; font-src data: ${origin}`;
  // The frame's sandbox blocks new windows, so `target="_blank"` disables all links.
  const head = `<meta http-equiv="Content-Security-Policy" content="${escapeHtml(policy)}"><meta http-equiv="x-dns-prefetch-control" content="off"><base href="${escapeHtml(url)}" target="_blank">`;
  const body = shown ? outerHtml(shown).replace(/^<!doctype[^>]*>/i, "") : "";
  return { html: `<!DOCTYPE html>${head}${body}`, elements };
}

function makeInert(element: Element): void {
  const { name, attribs } = element;
  if (UNSAFE.test(name) || (name === "link" && attribs.rel !== "stylesheet")) {
    Object.assign(element, { name: "style", attribs: {}, children: [] });
  }
  for (const each of ["target", "autofocus", "ping"]) delete element.attribs[each];
}
