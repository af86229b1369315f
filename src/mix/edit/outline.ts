import { UsageError } from "../../system/errors.ts";
import type { TestSpan } from "../../system/framework.ts";
import { normalized, type Span } from "../../system/lines.ts";
import { parseWith } from "../scripts.ts";

/** A statement of a file, a module or a `describe`, as Elixir's parser sees it. */
export interface Item extends Span {
  kind:
    | ("defmodule" | "describe" | "test" | "setup")
    | ("use" | "import" | "alias" | "require")
    | ("def" | "defp" | "attribute" | "other");
  name: string;
  /** The first line of the comment above it, or else its own. */
  top: number;
  /** Its code without formatting, for comparing statements. A block has `items` instead. */
  code?: string;
  /** The functions that it calls without a module, and in a definition its own name. */
  calls?: { name: string; line: number; column: number }[];
  items: Item[];
}

export const NO_TEST_MODULE = "It holds no test module.";
export const NOT_FORMATTED =
  "Its module is not laid out on separate lines. Run `mix format` on it.";

type Outline = { items: Item[] } | { error: string };

/**
 * A cache by source. Starting Elixir takes most of a second, and one save parses a file repeatedly.
 */
const known = new Map<string, Outline>();
const OUTLINES_KEPT = 32;

/** The top-level statements of each source. */
export async function outlinesOf(sources: string[]): Promise<Item[][]> {
  const outlines = new Map(known);
  const fresh = sources.filter((source) => !known.has(source));
  if (fresh.length > 0) {
    const inputs = Object.fromEntries(fresh.map((source, index) => [index, normalized(source)]));
    const results = await parseWith<Outline[]>("outline", { ...inputs, count: `${fresh.length}` });
    for (const [index, source] of fresh.entries()) {
      for (const map of [outlines, known]) map.set(source, results[index] as Outline);
    }
    for (const source of [...known.keys()].slice(0, -OUTLINES_KEPT)) known.delete(source);
  }
  return sources.map((source) => {
    const outline = outlines.get(source) as Outline;
    if ("error" in outline) throw new UsageError(`It is not valid Elixir: ${outline.error}`);
    return outline.items;
  });
}

/** The tests in each source, including those inside a `describe`. */
export async function testsIn(sources: string[]): Promise<Item[][]> {
  return (await outlinesOf(sources)).map((items) => ofKind(flatten(items), "test"));
}

/** Finds the test by the layout of our own printer. Undefined if its name has an escape in it. */
export function testInExport(code: string): TestSpan | undefined {
  const lines = code.split("\n");
  const index = lines.findIndex((line) => /^ {2}(test|feature)\b/.test(line));
  const name = /^ +\w+ "([^"\\]*)"/.exec(lines[index] ?? "")?.[1];
  const end = lines.indexOf("  end", index);
  return name === undefined || end < 0 ? undefined : { name, first: index + 1, last: end + 1 };
}

/** The items and all that they hold. */
export function flatten(items: Item[]): Item[] {
  return items.flatMap((item) => [item, ...flatten(item.items)]);
}

export function ofKind(items: Item[], ...kinds: Item["kind"][]): Item[] {
  return items.filter(({ kind }) => kinds.includes(kind));
}

/** The module with this line in it, or else the first that has tests, or else the last. */
export function testModule(file: Item[], line = 0): Item | undefined {
  const modules = ofKind(file, "defmodule");
  return (
    modules.find(({ first, last }) => first <= line && line <= last) ??
    modules.find(({ items }) => ofKind(flatten(items), "test").length > 0) ??
    modules.at(-1)
  );
}

/**
 * The string index of `text`, which Elixir's parser reported at `column`. Its columns count
 * graphemes or code points, so the index may be a little higher.
 */
export function indexNear(line: string, text: string, column: number): number {
  const estimate = [...line].slice(0, column - 1).join("").length;
  return line.indexOf(text, estimate);
}
