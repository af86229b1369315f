import type { Found } from "./found.ts";
import type { PartKind } from "./parts/part.ts";

export type Engine = "browser" | "lazyhtml" | "floki";

export interface Candidate {
  /** Standard CSS that matches the element alone in its root. */
  selector: string;
  /** What it knows the element by. `generator` is css-selector-generator's choice. */
  kind: PartKind | "content" | "position" | "generator" | "path";
  /** It rests on a position or a number, so other data or a new sibling can break it. */
  fragile: boolean;
  /** Why it ranks where it does, as a sentence. */
  reason: string;
  /** The engines that read it the same way. */
  engines: Engine[];
}

const REASONS: Record<PartKind, string> = {
  "test-id": "A test id is there for tests, so redesigns keep it.",
  id: "The id looks written by a developer, not generated.",
  name: "The form depends on this name, so it seldom changes.",
  binding: "The LiveView handles this name, so it seldom changes.",
  href: "Where it leads outlasts how it looks.",
  aria: "Assistive technology depends on it, though the wording may change.",
  attribute: "The attribute describes the element, but may be edited.",
  data: "A script may depend on this data attribute, but it may be renamed.",
  landmark: "It holds until a second element of this type appears.",
  class: "The class names a thing, but a restyling may rename it.",
  tag: "It holds until another element with this tag appears nearby.",
};

export function toCandidate({ selector, parts, route }: Found): Candidate {
  const engines = enginesFor(selector);
  const [own] = parts;
  if (route === "path" || !own) {
    const start = own ? `from ${own.css}` : "from the top";
    const reason = `Exact, ${start}, but a new sibling at any step makes it point elsewhere.`;
    return { selector, kind: "path", fragile: true, reason, engines };
  }
  if (route === "position") {
    const reason = "Only its place tells it from its look-alikes, so moving them can break it.";
    return { selector, kind: "position", fragile: true, reason, engines };
  }
  if (route === "content") {
    const reason = "It is known by what it or its row holds, so it follows when rows move.";
    return { selector, kind: "content", fragile: false, reason, engines };
  }
  const fragile = parts.some((part) => part.numbered);
  const sentences = [fragile ? "It holds a number that other data may change." : REASONS[own.kind]];
  if (route === "anchored") sentences.push("It needs an ancestor to be unique.");
  return { selector, kind: own.kind, fragile, reason: sentences.join(" "), engines };
}

/** Judges by syntax alone. */
export function enginesFor(selector: string): Engine[] {
  const syntax = selector.replace(/"(\\.|[^"\\])*"|'(\\.|[^'\\])*'/g, "");
  if (/:host|:scope/.test(syntax)) return ["browser"];
  // Floki misreads escapes and these pseudo-classes, and never adds a `tbody` that was left out.
  const troubles = /[^ -~]|:root|:not\(|(^|\s)tbody(:|\s|$)|(^|\s)\*/;
  const flokiAgrees = !selector.includes("\\") && !troubles.test(syntax);
  return flokiAgrees ? ["browser", "lazyhtml", "floki"] : ["browser", "lazyhtml"];
}

/** Keeps the first of each selector, but a path stays last even if it was found before. */
export function withoutRepeats(candidates: Candidate[]): Candidate[] {
  const last = candidates.at(-1);
  if (last && last.selector === candidates[0]?.selector) return [last];
  const seen = new Set([last?.selector]);
  return candidates.filter(
    (next) => next === last || (!seen.has(next.selector) && seen.add(next.selector)),
  );
}
