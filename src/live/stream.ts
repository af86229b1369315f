import type { ChildNode } from "domhandler";
import { attribute, isTag } from "../html/tree.ts";
import { isPayload } from "./frame.ts";
import { idOf } from "./nodes.ts";

/** What one diff does to one stream. The rows themselves come as markup. */
export interface StreamChange {
  ref: string;
  inserts: Map<string, Insert>;
  deletes: Set<unknown>;
  reset: boolean;
}

interface Insert {
  at: number;
  limit: number | undefined;
  updateOnly: boolean;
}

export const STREAM_REF = "data-phx-stream";

export function parseStream(value: unknown): StreamChange {
  const [ref, given, deletes, reset] = Array.isArray(value) ? value : [];
  // Early releases of 0.20 give the inserts by id.
  const list = isPayload(given) ? Object.entries(given).map((entry) => entry.flat()) : given;
  if (!Array.isArray(list) || !Array.isArray(deletes)) throw new Error("a stream is malformed");
  const inserts = new Map<string, Insert>();
  for (const [id, at, limit, updateOnly] of list) {
    if (!Number.isInteger(at)) throw new Error("a stream's row has no position");
    inserts.set(id, { at, limit: limit ?? undefined, updateOnly: updateOnly === true });
  }
  return { ref: String(ref), inserts, deletes: new Set(deletes), reset: reset === true };
}

/** A stream container's children, after merging the newly rendered rows into the old ones. */
export function mergeRows(
  old: ChildNode[],
  fresh: ChildNode[],
  changes: StreamChange[],
): ChildNode[] {
  // Rows are kept by id in slots, so that replacing one takes no search.
  const slots = old.filter((row) => survives(row, changes)).map((row) => ({ row }));
  const byId = new Map(slots.map((slot) => [idOf(slot.row), slot]));
  for (const row of fresh) {
    if (!isTag(row)) continue;
    const id = idOf(row);
    const change = changes.find(({ inserts }) => inserts.has(id));
    const insert = change?.inserts.get(id);
    if (change) row.attribs[STREAM_REF] = change.ref;

    const existing = id === "" ? undefined : byId.get(id);
    if (existing) existing.row = row;
    else if (!insert?.updateOnly) {
      const slot = { row };
      slots.splice(insert && insert.at >= 0 ? insert.at : slots.length, 0, slot);
      byId.set(id, slot);
    }

    const limit = insert?.limit;
    if (limit !== undefined && slots.length > Math.abs(limit)) {
      const cut = limit < 0 ? slots.splice(0, slots.length + limit) : slots.splice(limit);
      for (const slot of cut) byId.delete(idOf(slot.row));
    }
  }
  return slots.map((slot) => slot.row);
}

/** The children of a container with `phx-update="append"` or "prepend", which predate streams. */
export function joinRows(old: ChildNode[], fresh: ChildNode[], prepends: boolean): ChildNode[] {
  const byId = (rows: ChildNode[]) =>
    new Map(rows.filter((row) => isTag(row) && idOf(row)).map((row) => [idOf(row), row]));
  const [known, rendered] = [byId(old), byId(fresh)];
  const kept = [...known].map(([id, row]) => rendered.get(id) ?? row);
  const added = [...rendered].flatMap(([id, row]) => (known.has(id) ? [] : row));
  return prepends ? [...added, ...kept] : [...kept, ...added];
}

function survives(row: ChildNode, changes: StreamChange[]): boolean {
  if (!isTag(row) || idOf(row) === "") return false;
  return !changes.some(
    ({ ref, reset, deletes }) =>
      deletes.has(idOf(row)) || (reset && attribute(row, STREAM_REF) === ref),
  );
}
