import type { Part } from "./parts/part.ts";

/** A selector that matches one element alone, and what it is made of. */
export interface Found {
  selector: string;
  /** The facts that it rests on. Unless it is a path, the first is the element's own. */
  parts: Part[];
  /** How it reaches the element. */
  route: "direct" | "anchored" | "content" | "position" | "path";
}
