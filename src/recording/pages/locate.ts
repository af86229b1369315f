import type { Document } from "../../html/tree.ts";
import type { Recording } from "../format.ts";
import { addressOf } from "./address.ts";
import { align } from "./align.ts";
import { type Kind, parseAs } from "./parse.ts";
import type { Trace } from "./trace.ts";

/** The address of a traced element in a stored page or view. */
export type Locate = (trace: Trace, key: string, as: Kind) => string | undefined;

/** Enough for the page and view of this gesture and of the one before. */
const TREES_KEPT = 4;

/** Caches all addresses, as the journal is reassembled after each report, but only a few trees. */
export function locatorOf(pages: Recording["pages"]): Locate {
  const addresses = new WeakMap<Trace, Map<string, string | undefined>>();
  /** The least recently used comes first. */
  const trees = new Map<string, Document>();

  const treeOf = (key: string, as: Kind): Document => {
    const tree = trees.get(key) ?? parseAs(as, pages[key] ?? "");
    trees.delete(key);
    trees.set(key, tree);
    const [oldest = key] = trees.keys();
    if (trees.size > TREES_KEPT) trees.delete(oldest);
    return tree;
  };

  return (trace, key, as) => {
    const known = addresses.get(trace) ?? new Map<string, string | undefined>();
    addresses.set(trace, known);
    if (!known.has(key)) {
      const element = align(treeOf(key, as), trace);
      known.set(key, element && addressOf(element));
    }
    return known.get(key);
  };
}
