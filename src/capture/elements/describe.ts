import type { ElementReport } from "../../recording/journal/entries.ts";
import { attributeSelector, classSelector } from "../../selector/escape.ts";
import { bestSelector, nthChildPath } from "../../selector/live.ts";
import { read, rootOf } from "../../selector/live-tree.ts";
import { isStableClass } from "../../selector/parts/stability.ts";
import { nameOf } from "./controls.ts";
import { traceOf } from "./trace.ts";

/** Reading the text of more elements than this would hold up a click. */
const MAX_COMPARED = 300;
const LIST_ITEM = "li, [role=option]";

/** Describes an element as it is now. Selectors avoid `hoverClasses`, which will not last. */
export function describeElement(element: Element, hoverClasses: string[] = []): ElementReport {
  const hosts = hostsOf(element);
  const best = bestSelector(element);
  const isLasting = !hoverClasses.some((name) => best.includes(classSelector(name)));
  const name = nameOf(element);
  // Match a list item by text too: it may be unique only while its list is filtered.
  const needsText = best.includes(":nth-") || Element.prototype.matches.call(element, LIST_ITEM);
  const among = needsText && hosts.length === 0 && selectorToSearchByText(element, name);
  const target = {
    tag: element.localName,
    name,
    ...(among && { among }),
    selectors: [...new Set([...(isLasting ? [best] : []), nthChildPath(element)])],
    ...(hosts.length > 0 && { hosts }),
  };
  if (window === top) return { target, trace: traceOf(element) };
  return { target: { ...target, frame: location.href, frames: framesOf(window) } };
}

/** A broad selector, such as `li`, among whose matches only this element has the text `name`. */
function selectorToSearchByText(element: Element, name: string): string | undefined {
  const text = name.toLowerCase();
  const hasText = (one: Element) =>
    read(one, "textContent")?.replace(/\s+/g, " ").toLowerCase().includes(text);
  if (!text || !hasText(element)) return undefined;
  const role = Element.prototype.getAttribute.call(element, "role");
  const tag = CSS.escape(read(element, "localName"));
  const kinds = [
    ...(role ? [attributeSelector("role", role)] : []),
    ...[...read(element, "classList")]
      .filter(isStableClass)
      .slice(0, 2)
      .map((one) => classSelector(one)),
    tag,
    // An option's text is often in a `div` or `span`, and that tag alone would match ancestors too.
    ...(Element.prototype.matches.call(element, "li > *") ? [`li > ${tag}`] : []),
  ];
  return kinds.find((kind) => {
    const all = document.querySelectorAll(kind);
    return all.length <= MAX_COMPARED && [...all].filter(hasText).length === 1;
  });
}

function hostsOf(element: Element): string[] {
  const root = rootOf(element);
  return root instanceof ShadowRoot ? [...hostsOf(root.host), bestSelector(root.host)] : [];
}

function framesOf(inner: Window): (string | number)[] {
  const { parent } = inner;
  if (parent === inner) return [];
  return [...framesOf(parent), selectorOf(inner) ?? positionOf(inner)];
}

function selectorOf(inner: Window): string | undefined {
  try {
    return inner.frameElement ? bestSelector(inner.frameElement) : undefined;
  } catch {
    return undefined;
  }
}

/** The frame's index in its parent, which can be read even across origins. */
function positionOf(inner: Window): number {
  const { parent } = inner;
  const siblings = Array.from({ length: parent.length }, (_, index) => parent[index]);
  return Math.max(0, siblings.indexOf(inner));
}
