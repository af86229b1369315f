import { isPayload, type Payload } from "./frame.ts";
import { parseStream, type StreamChange } from "./stream.ts";

/** A dynamic part between two statics: markup, a component's id, or a nested block. */
export type Part = string | number | Block;

/** A template's statics, filled once per row. Anything but a comprehension has one row. */
export interface Block {
  statics: string[];
  rows: Part[][];
  stream?: StreamChange;
}

/** Everything that the server has rendered. Immutable: a merge shares the unchanged parts. */
export interface Rendered {
  root?: Block;
  components: ReadonlyMap<number, Block>;
}

export const NOTHING_RENDERED: Rendered = { components: new Map() };

/** Throws if the diff does not fit what was rendered before. */
export function mergeDiff(before: Rendered, diff: Payload): Rendered {
  return {
    root: mergeBlock(before.root, diff, undefined),
    components: isPayload(diff.c) ? mergeComponents(before.components, diff.c) : before.components,
  };
}

export function dropComponents(before: Rendered, ids: unknown[]): Rendered {
  const dropped = new Set(ids);
  return {
    ...before,
    components: new Map([...before.components].filter(([id]) => !dropped.has(id))),
  };
}

function mergeComponents(before: Rendered["components"], diffs: Payload): Map<number, Block> {
  const merged = new Map<number, Block>();
  const begun = new Set<number>();
  const merge = (id: number): Block => {
    const done = merged.get(id);
    if (done) return done;
    if (begun.has(id)) throw new Error(`component ${id} borrows its statics from itself`);
    begun.add(id);
    const diff = diffs[id];
    if (!isPayload(diff)) throw new Error(`the diff lacks component ${id}`);
    // A number borrows another component's statics: from this diff or, if negative, from before.
    const { s: lender, ...dynamics } = diff;
    const block =
      typeof lender === "number"
        ? mergeBlock(lender > 0 ? merge(lender) : before.get(-lender), dynamics, undefined)
        : mergeBlock(before.get(id), diff, undefined);
    merged.set(id, block);
    return block;
  };
  for (const id of Object.keys(diffs)) merge(Number(id));
  return new Map([...before, ...merged]);
}

function mergeBlock(old: Part | undefined, diff: Payload, inherited: Payload | undefined): Block {
  // Each diff numbers its own templates, so resolve them now.
  const templates = isPayload(diff.p) ? diff.p : inherited;
  const before = diff.s === undefined && typeof old === "object" ? old : undefined;
  const statics = before?.statics ?? staticsOf(diff.s, templates);
  const mergeRow = (row: Part[] | undefined, changes: unknown) =>
    mergeParts(statics.length - 1, row, changes, templates);
  const stream = diff.stream === undefined ? undefined : parseStream(diff.stream);

  if (isPayload(diff.k)) {
    return { statics, rows: mergeKeyed(before?.rows ?? [], diff.k, mergeRow), stream };
  }
  if (Array.isArray(diff.d)) {
    // LiveView 1.0 sends every row whole.
    return { statics, rows: diff.d.map((row) => mergeRow(undefined, row)), stream };
  }
  if (before && !Object.keys(diff).some((key) => /^\d/.test(key))) return before;
  return { statics, rows: [mergeRow(before?.rows[0], diff)] };
}

function mergeKeyed(
  before: Part[][],
  keyed: Payload,
  mergeRow: (row: Part[] | undefined, changes: unknown) => Part[],
): Part[][] {
  if (typeof keyed.kc !== "number") throw new Error("a list has no row count");
  const existing = (index: unknown) => {
    const row = typeof index === "number" ? before[index] : undefined;
    if (!row) throw new Error(`a list has no row ${index}`);
    return row;
  };
  const rows: Part[][] = [];
  for (let index = 0; index < keyed.kc; index++) {
    const entry = keyed[index] ?? index;
    if (typeof entry === "number") rows.push(existing(entry));
    else if (Array.isArray(entry)) rows.push(mergeRow(existing(entry[0]), entry[1]));
    else rows.push(mergeRow(before[index], entry));
  }
  return rows;
}

function mergeParts(
  count: number,
  before: Part[] | undefined,
  changes: unknown,
  templates: Payload | undefined,
): Part[] {
  if (typeof changes !== "object" || changes === null) throw new Error("a row is not an object");
  return Array.from({ length: count }, (_, index) => {
    const change = (changes as Payload)[index];
    const old = before?.[index];
    if (typeof change === "string" || typeof change === "number") return change;
    if (isPayload(change)) return mergeBlock(old, change, templates);
    if (change !== undefined || old === undefined) throw new Error(`gap ${index} has no content`);
    return old;
  });
}

function staticsOf(value: unknown, templates: Payload | undefined): string[] {
  const statics = typeof value === "number" ? templates?.[value] : value;
  if (Array.isArray(statics) && statics.every((text) => typeof text === "string")) return statics;
  throw new Error("the diff changes a part that was never rendered");
}
