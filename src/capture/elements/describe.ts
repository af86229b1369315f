import type { ElementReport } from "../../recording/journal/entries.ts";
import { classSelector } from "../../selector/escape.ts";
import { bestSelector, nthChildPath } from "../../selector/live.ts";
import { rootOf } from "../../selector/live-tree.ts";
import { nameOf } from "./controls.ts";
import { traceOf } from "./trace.ts";

/** Describes an element as it is now. Selectors avoid `hoverClasses`, which will not last. */
export function describeElement(element: Element, hoverClasses: string[] = []): ElementReport {
  const hosts = hostsOf(element);
  const best = bestSelector(element);
  const isLasting = !hoverClasses.some((name) => best.includes(classSelector(name)));
  const target = {
    tag: element.localName,
    name: nameOf(element),
    selectors: [...new Set([...(isLasting ? [best] : []), nthChildPath(element)])],
    ...(hosts.length > 0 && { hosts }),
  };
  if (window === top) return { target, trace: traceOf(element) };
  return { target: { ...target, frame: location.href, frames: framesOf(window) } };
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
