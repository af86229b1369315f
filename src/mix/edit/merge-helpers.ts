import { uniqueName } from "../../analysis/names.ts";
import { type LineEdit, remove } from "../../system/lines.ts";
import { flatten, type Item, indexNear, ofKind } from "./outline.ts";

interface MergedHelpers {
  /** The exported file, with helpers renamed where the module already uses their names. */
  source: string;
  /** The exported helpers that the module does not have yet. */
  added: Item[];
  /** Takes out the helpers that only the replaced test called. */
  removed: LineEdit[];
}

export function mergeHelpers(
  existing: string,
  module: Item,
  generated: string,
  own: Item,
  replaced?: Item,
): MergedHelpers {
  const theirs = ofKind(flatten(module.items), "def", "defp");
  const ours = ofKind(own.items, "defp");
  const codeOf = (items: Item[], name: string) =>
    items.flatMap((item) => (item.name === name ? item.code : [])).join("\n");

  const unused = replaced ? helpersOnlyOf(replaced, module) : [];
  const names = new Set(ours.map(({ name }) => name));
  const isSame = ({ name }: Item) => codeOf(ours, name) === codeOf(theirs, name);
  const shared = ours
    .filter((helper) => [...calledFrom([helper], ours)].every(isSame))
    .map(({ name }) => name);
  const dropped = unused.filter(({ name }) => !shared.includes(name));
  const taken = new Set(theirs.filter((item) => !dropped.includes(item)).map(({ name }) => name));
  const renamed = new Map(
    [...names].flatMap((name) => (shared.includes(name) ? [] : [[name, uniqueName(name, taken)]])),
  );

  const lines = generated.split("\n");
  const calls = own.items.flatMap((item) => item.calls ?? []);
  for (const { name, line, column } of calls.toSorted((a, b) => b.column - a.column)) {
    const [text = "", other] = [lines[line - 1], renamed.get(name)];
    const at = indexNear(text, name, column);
    if (other && at >= 0)
      lines[line - 1] = text.slice(0, at) + other + text.slice(at + name.length);
  }
  return {
    source: lines.join("\n"),
    added: ours.filter(({ name }) => renamed.has(name)),
    removed: dropped.map(({ top, last }) => remove(existing, { first: top, last })),
  };
}

/** The private functions that this test calls, directly or not, and nothing else does. */
function helpersOnlyOf(test: Item, module: Item): Item[] {
  const helpers = ofKind(module.items, "defp");
  const byTest = calledFrom([test], helpers);
  const others = flatten(module.items).filter((item) => !byTest.has(item));
  const byOthers = calledFrom(others, helpers);
  return helpers.filter((helper) => byTest.has(helper) && !byOthers.has(helper));
}

/** The roots, and the helpers that they call, directly or not. */
function calledFrom(roots: Item[], helpers: Item[]): Set<Item> {
  const found = new Set(roots);
  for (const { calls = [], code = "", kind } of found) {
    // `setup :name` calls a function by its name.
    const isCalled = ({ name }: Item) =>
      calls.some((call) => call.name === name) || (kind === "setup" && code.includes(name));
    for (const helper of helpers.filter(isCalled)) found.add(helper);
  }
  return found;
}
