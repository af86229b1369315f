import type { Part } from "../parts/part.ts";

/** A selector that matches only one element, and the parts that it is built from. */
export interface SearchResult {
  selector: string;
  /** Except in a path, the first part describes the element itself. */
  parts: Part[];
  /** How the selector identifies the element. */
  strategy: "direct" | "anchored" | "content" | "position" | "path";
}
