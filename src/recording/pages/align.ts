import {
  type AnyNode,
  ancestors,
  childElements,
  type Document,
  descendants,
  type Element,
  isTag,
  isText,
} from "../../html/tree.ts";
import { hashText, holdsNoText, TRACE_TEXT_LENGTH, type Trace, type TraceLevel } from "./trace.ts";

/** The score for each identifying attribute that matches. Any other attribute scores 1. */
const IDENTITY = new Map([
  ["id", 8],
  ["name", 6],
  ["href", 4],
  ["action", 4],
  ["value", 4],
  ["phx-click", 4],
  ["data-to", 4],
  ["aria-label", 4],
]);
const SAME_TEXT = 5;
/** Small, because any script that adds a sibling changes it. It only breaks ties. */
const SAME_INDEX = 0.25;

/**
 * Finds a live element's counterpart in the server's HTML. Scripts may have moved, wrapped or
 * edited it, so each element of its tag is scored by what it and its ancestors still share.
 */
export function align(tree: Document, trace: Trace): Element | undefined {
  const [own, ...outer] = trace.levels;
  if (!own) return undefined;
  const candidates = [...descendants(tree)]
    .filter(isTag)
    .filter(({ name, attribs }) => name === own.tag && attribs.name === own.attributes.name);
  // More fields of this name than the server sent: a script has cloned one.
  if (trace.namesakes >= candidates.length) return undefined;

  const scores = new Scores();
  let best: { element: Element; score: number } | undefined;
  for (const element of candidates) {
    const around = ancestors(element).slice(0, outer.length + 2);
    if (!isRecognised(own, element) && !scores.inSamePlace(trace.levels, [element, ...around])) {
      continue;
    }
    let score = 2 * scores.of(own, element);
    for (const level of outer) score += Math.max(0, ...around.map((one) => scores.of(level, one)));
    if (!best || score > best.score) best = { element, score };
  }
  return best?.element;
}

function isRecognised(level: TraceLevel, element: Element): boolean {
  const shared = (name: string) => level.attributes[name] && hasSameAttribute(level, element, name);
  return [...IDENTITY.keys()].some(shared) || hasSameText(level, element);
}

function hasSameText({ text }: TraceLevel, element: Element): boolean {
  return text !== "" && hashText(text) === hashText(textOf(element));
}

function hasSameAttribute(level: TraceLevel, element: Element, name: string): boolean {
  return level.attributes[name] === element.attribs[name]?.slice(0, TRACE_TEXT_LENGTH);
}

/** Caches scores, since the rows of a table share their ancestors. */
class Scores {
  #known = new Map<TraceLevel, Map<Element, number>>();
  #indexes = new Map<Element, number>();

  of(level: TraceLevel, element: Element): number {
    if (level.tag !== element.name) return 0;
    const known = this.#known.get(level) ?? new Map<Element, number>();
    this.#known.set(level, known);
    const score = known.get(element) ?? this.#compute(level, element);
    known.set(element, score);
    return score;
  }

  /** Matches by position, for an element with no text or id, such as an icon button. */
  inSamePlace(levels: TraceLevel[], elements: Element[]): boolean {
    return levels.slice(0, 3).every((level, depth) => {
      const element = elements[depth];
      if (element?.name !== level.tag) return false;
      if (depth > 0) return this.of(level, element) > 0;
      const sameIdentity = [...IDENTITY.keys()].every((name) =>
        hasSameAttribute(level, element, name),
      );
      return sameIdentity && this.#indexOf(element) === level.index;
    });
  }

  #compute(level: TraceLevel, element: Element): number {
    let score = this.#indexOf(element) === level.index ? SAME_INDEX : 0;
    if (hasSameText(level, element)) score += SAME_TEXT;
    for (const name of Object.keys(level.attributes)) {
      if (hasSameAttribute(level, element, name)) score += IDENTITY.get(name) ?? 1;
      else if (element.attribs[name] !== undefined) score -= (IDENTITY.get(name) ?? 0) / 2;
    }
    return score;
  }

  #indexOf(element: Element): number {
    if (!this.#indexes.has(element) && element.parent) {
      const siblings = childElements(element.parent).filter(({ name }) => name === element.name);
      for (const [index, sibling] of siblings.entries()) this.#indexes.set(sibling, index);
    }
    return this.#indexes.get(element) ?? 0;
  }
}

function textOf(element: Element): string {
  let text = "";
  const visit = (node: AnyNode): void => {
    if (isText(node)) text += node.data.replace(/\s+/g, "");
    if (!isTag(node) || holdsNoText(node.name)) return;
    for (const child of node.children) if (text.length < TRACE_TEXT_LENGTH) visit(child);
  };
  visit(element);
  return text.slice(0, TRACE_TEXT_LENGTH);
}
