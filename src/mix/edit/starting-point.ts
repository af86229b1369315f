// Finds the test to continue from a file and line: the test at that line, or else a new, empty one
// that runs after the `setup` blocks there.
import { UsageError } from "../../system/errors.ts";
import type { TestSpan } from "../../system/framework.ts";
import { applyEdits, indentationOf, insertAfter, linesOf, normalized } from "../../system/lines.ts";
import {
  flatten,
  type Item,
  NO_TEST_MODULE,
  NOT_FORMATTED,
  ofKind,
  outlinesOf,
  testModule,
} from "./outline.ts";

export interface StartingPoint {
  /** The file, with an empty test in it if the test `isNew`. */
  source: string;
  test: TestSpan;
  isNew: boolean;
  /** The name of the `describe` around the test. */
  group?: string;
}

/** A placeholder name, which the recording's title replaces. */
export const NEW_TEST = "a new recording";

export async function startingPoint(source: string, line = 0): Promise<StartingPoint> {
  const count = normalized(source).trimEnd().split("\n").length;
  if (line > count) throw new UsageError(`It has only ${count} lines.`);
  const module = await moduleIn(source, line);
  const around = flatten(module.items).filter(({ first, last }) => first <= line && line <= last);
  const [test] = ofKind(around, "test");
  const group = ofKind(around, "describe")[0]?.name;
  if (ofKind(around, "other").length > 0) {
    throw new UsageError(`Line ${line} is not in a plain \`test\` block, or in a \`setup\`.`);
  }
  if (!test) return withNewTest(source, group, line);
  const lines = linesOf(source, test);
  const margin = indentationOf(lines[0]);
  const hasClauses = lines.some((each) =>
    /^(rescue|catch|after)\b/.test(each.slice(margin.length)),
  );
  if (lines.at(-1)?.trim().split(/\s*#/)[0] === "end" && !hasClauses) {
    return { source, test, isNew: false, group };
  }
  throw new UsageError(
    `The test "${test.name}" is not a plain \`do\` block with its \`end\` on a line of its own.`,
  );
}

/** Adds an empty test after the last one of the `describe`, or of the module. */
export async function withNewTest(
  source: string,
  group?: string,
  line = 0,
): Promise<StartingPoint> {
  const module = await moduleIn(source, line);
  const parent = ofKind(module.items, "describe").find(({ name }) => name === group) ?? module;
  const anchor =
    ofKind(parent.items, "test", "describe").at(-1) ??
    parent.items.findLast(({ kind }) => kind !== "def" && kind !== "defp");
  const after = anchor?.last ?? parent.first;
  if (after >= parent.last) {
    throw new UsageError(NOT_FORMATTED);
  }
  const [above = ""] = linesOf(source, anchor ?? parent);
  const margin = `${indentationOf(above)}${anchor ? "" : "  "}`;
  const lines = ["", `${margin}test "${NEW_TEST}" do`, `${margin}end`];
  return {
    source: applyEdits(source, [insertAfter(after, lines)]),
    test: { name: NEW_TEST, first: after + 2, last: after + 3 },
    isNew: true,
    group,
  };
}

/** The places that a recording can start from: each test, and each `setup` that tests share. */
export async function startingPointsIn(source: string): Promise<{ line: number; label: string }[]> {
  const module = await moduleIn(source);
  const within = ({ first, items }: Item, group?: string) => [
    { line: first, label: group ? `A new test in “${group}”` : "A new test" },
    ...ofKind(items, "test").map(({ first, name }) => ({
      line: first,
      label: group ? `${group}: ${name}` : name,
    })),
  ];
  const groups = ofKind(module.items, "describe").flatMap((each) => within(each, each.name));
  return [...within(module), ...groups];
}

async function moduleIn(source: string, line?: number): Promise<Item> {
  const [file = []] = await outlinesOf([source]);
  const module = testModule(file, line);
  if (module && ofKind(module.items, "use").length > 0) return module;
  throw new UsageError(NO_TEST_MODULE);
}
