// A parsed page takes ten times the memory of its HTML, so a large recording cannot have all of its
// trees at once. Past a limit, a page's tree is folded once the planner has moved on, and unfolds
// when it is next read. That asks two things of the planner:
// - A loop over the steps that reads their pages gets them from `iterateSteps`.
// - An element that is held from one step to another is passed to `pinElements`.

import { Element } from "domhandler";
import { FoldingTree } from "../../html/folding-tree.ts";
import { type AnyNode, type Document, rootOf } from "../../html/tree.ts";
import type { Recording } from "../../recording/format.ts";
import { type Kind, parseAs, treeReader } from "../../recording/pages/parse.ts";
import { clearMemoized } from "../memo.ts";

interface PageLimits {
  /** How many characters of a recording's HTML stay parsed throughout. */
  keptSize: number;
  /** How many more characters may be unfolded, besides the current step's pages. */
  openSize: number;
  /** Called for each step of each outermost loop, to report progress. */
  onStep?(task: string, index: number): void;
}

/** The panel exports again after each edit, so by default all trees are kept. */
let limits: PageLimits = { keptSize: Infinity, openSize: 0 };
const foldable = new WeakMap<AnyNode, FoldingTree>();
/** The unfolded trees, each with the size of its HTML. */
const open = new Map<Document, number>();

export function limitPages(given: PageLimits): void {
  limits = given;
}

/** Like `treeReader`, but the trees past the limit can fold. */
export function foldingReader(recording: Recording): ReturnType<typeof treeReader> {
  const read = treeReader(recording);
  if (limits.keptSize === Infinity) return read;
  const trees = new Map<string, Document | undefined>();
  let room = limits.keptSize;
  return (kind, key) => {
    if (key === undefined || !Object.hasOwn(recording.pages, key)) return undefined;
    const html = recording.pages[key] as string;
    if (!trees.has(kind + key)) {
      room -= html.length;
      trees.set(kind + key, room < 0 ? foldingTree(kind, html) : read(kind, key));
    }
    return trees.get(kind + key);
  };
}

function foldingTree(kind: Kind, html: string): Document {
  const root = parseAs(kind, html);
  const reopen = () => {
    open.set(root, html.length);
    return parseAs(kind, html);
  };
  foldable.set(root, new FoldingTree(root, reopen));
  open.set(root, html.length);
  return root;
}

/** Keeps these elements valid when their trees fold. Ignores values that are not elements. */
export function pinElements(...values: unknown[]): void {
  for (const value of open.size > 0 ? values : []) {
    if (value instanceof Element) foldable.get(rootOf(value))?.keep(value);
  }
}

interface StepPages {
  index: number;
  page?: { document?: Document; view?: Document };
  after?: StepPages["page"];
}

let loops = 0;

/**
 * Iterates over steps, or items with a step, and folds the trees of the steps that it has passed.
 * `task` is the progress label.
 */
export function* iterateSteps<Item extends StepPages | { step: StepPages }>(
  task: string,
  items: Iterable<Item>,
): Generator<Item> {
  // A nested loop must not fold the pages that the outer loop's step is reading.
  const isOutermost = ++loops === 1;
  try {
    for (const item of items) {
      const step: StepPages = "step" in item ? item.step : item;
      if (isOutermost) limits.onStep?.(task, step.index);
      if (isOutermost && open.size > 0) foldOthers(step);
      yield item;
    }
  } finally {
    loops--;
  }
}

function foldOthers({ page, after }: StepPages): void {
  const own = [page, after].flatMap((each) => [each?.document, each?.view]);
  const others = [...open].filter(([root]) => !own.includes(root));
  if (others.reduce((sum, [, size]) => sum + size, 0) <= limits.openSize) return;
  for (const [root] of others) {
    foldable.get(root)?.fold();
    open.delete(root);
  }
  clearMemoized();
}
