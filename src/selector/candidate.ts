import type { PartKind } from "./parts/part.ts";
import type { SearchResult } from "./search/result.ts";

export type Engine = "browser" | "lazyhtml" | "floki";

export interface Candidate {
  /** Standard CSS that matches only this element in its root. */
  selector: string;
  /** What it identifies the element by. `generator` is css-selector-generator's choice. */
  kind: PartKind | "content" | "position" | "generator" | "path";
  /** It depends on a position or a number, so other data or a new sibling can break it. */
  fragile: boolean;
  /** Why it ranks where it does, as a sentence. */
  reason: string;
  /** The selector engines in which it matches the same element. */
  engines: Engine[];
}

const REASONS: Record<PartKind, string> = {
  "test-id": "A test id exists for tests, so a redesign keeps it.",
  id: "The id looks written by a developer, not generated.",
  name: "The form depends on this name, so it rarely changes.",
  binding: "The LiveView handles this event by name, so it rarely changes.",
  href: "A URL changes less often than the markup around it.",
  aria: "Assistive technology depends on it, though the wording may change.",
  attribute: "The attribute describes the element, but may be edited.",
  data: "A script may depend on this data attribute, but it may be renamed.",
  landmark: "It works until a second element of this type appears.",
  class: "The class describes the element, but restyling may rename it.",
  tag: "It works until another element with this tag appears nearby.",
};

export function toCandidate({ selector, parts, strategy }: SearchResult): Candidate {
  const engines = enginesFor(selector);
  const [own] = parts;
  if (strategy === "path" || !own) {
    const start = own ? `from ${own.css}` : "from the root";
    const reason = `An exact path ${start}. A new sibling at any level breaks it.`;
    return { selector, kind: "path", fragile: true, reason, engines };
  }
  if (strategy === "position") {
    const reason =
      "Only its position separates it from similar elements, so reordering can break it.";
    return { selector, kind: "position", fragile: true, reason, engines };
  }
  if (strategy === "content") {
    const reason = "It is identified by its own or its row's content, so it survives reordering.";
    return { selector, kind: "content", fragile: false, reason, engines };
  }
  const fragile = parts.some((part) => part.numbered);
  const sentences = [
    fragile ? "It contains a number that other data may change." : REASONS[own.kind],
  ];
  if (strategy === "anchored") sentences.push("It needs an ancestor to be unique.");
  return { selector, kind: own.kind, fragile, reason: sentences.join(" "), engines };
}

/** The engines that support a selector's syntax. It does not look at the page. */
export function enginesFor(selector: string): Engine[] {
  const syntax = selector.replace(/"(\\.|[^"\\])*"|'(\\.|[^'\\])*'/g, "");
  if (/:host|:scope/.test(syntax)) return ["browser"];
  // Floki misreads escapes and these pseudo-classes, and never adds a `tbody` that was left out.
  const misreadByFloki = /[^ -~]|:root|:not\(|(^|\s)tbody(:|\s|$)|(^|\s)\*/;
  const flokiAgrees = !selector.includes("\\") && !misreadByFloki.test(syntax);
  return flokiAgrees ? ["browser", "lazyhtml", "floki"] : ["browser", "lazyhtml"];
}

/** Removes duplicates, keeping the first of each. The final path always stays last. */
export function withoutDuplicates(candidates: Candidate[]): Candidate[] {
  const last = candidates.at(-1);
  if (last && last.selector === candidates[0]?.selector) return [last];
  const seen = new Set([last?.selector]);
  return candidates.filter(
    (next) => next === last || (!seen.has(next.selector) && seen.add(next.selector)),
  );
}
