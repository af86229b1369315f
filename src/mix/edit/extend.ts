// Adds exported steps to the end of a test.
import { diffArrays } from "diff";
import { uniqueName } from "../../analysis/names.ts";
import { escapeString } from "../../export/elixir/syntax/literal.ts";
import type { AddedCode } from "../../export/exporter.ts";
import type { TestSpan } from "../../system/framework.ts";
import {
  applyEdits,
  indentationOf,
  insertAfter,
  type LineEdit,
  linesOf,
  replace,
  type Span,
} from "../../system/lines.ts";
import type { TestEnding } from "../run/sandbox.ts";
import { addDirectives } from "./merge.ts";
import { mergeHelpers } from "./merge-helpers.ts";
import { flatten, type Item, ofKind, outlinesOf, testModule } from "./outline.ts";
import { NEW_TEST, type StartingPoint } from "./starting-point.ts";

interface Extended {
  after: string;
  test: TestSpan;
  /** Add this to a line number in the exported code to get its line in `after`. */
  offset: number;
}

/** `generated` is a module whose one test has only the new steps. */
export async function extendTest(
  start: StartingPoint,
  ending: TestEnding,
  generated: string,
  addition: AddedCode,
): Promise<Extended> {
  const { source, test } = start;
  const [file = [], ownFile = []] = await outlinesOf([source, generated]);
  const [module, own] = [testModule(file, test.first), testModule(ownFile)] as [Item, Item];
  const ownTest = ofKind(own.items, "test")[0] as Item;
  const merged = mergeHelpers(source, module, generated, own);
  const textOf = ({ top, last }: Item) => linesOf(merged.source, { first: top, last });

  const names = new Set(ofKind(flatten(module.items), "test").map(({ name }) => name));
  const name = start.isNew ? uniqueName(ownTest.name, names, " ") : test.name;
  const printed = linesOf(merged.source, { first: ownTest.first, last: ownTest.last - 1 });
  const body = printed
    .slice(printed.findIndex((line) => line.endsWith(" do")) + 1)
    .filter((line) => addition.hasCode || line.trimStart().startsWith("#"));
  const old = linesOf(source, test);
  const lines = withSteps(withContextKeys(old, ending, addition), body, ending, addition);
  if (start.isNew) lines[0] = `${lines[0]?.replace(NEW_TEST, () => escapeString(name))}`;

  const helpers = merged.added.flatMap((helper) => ["", ...textOf(helper)]);
  const directives = addDirectives(module, own, textOf);
  const edits = [
    ...directives,
    ...changesBetween(old, lines, test.first),
    insertAfter(module.items.at(-1)?.last ?? 0, helpers),
  ];
  const first = directives.reduce((line, edit) => line + edit.lines.length, test.first);
  const last = first + lines.length - 1;
  const offset = lastNonBlank(lines, lines.length - 2) + first - (ownTest.last - 1);
  return { after: applyEdits(source, edits), test: { name, first, last }, offset };
}

/** Adds the context keys that the new steps read to the pattern in the test's head. */
function withContextKeys(
  lines: string[],
  { head, contextKeys }: TestEnding,
  { reads }: AddedCode,
): string[] {
  const keys = reads.filter((name) => contextKeys.includes(name)).map((key) => `${key}: ${key}`);
  if (keys.length === 0) return lines;
  const characters = [...(lines[head.line] ?? "")];
  const [before, after] = [characters.slice(0, head.column - 1), characters.slice(head.column - 1)];
  // In a multi-line pattern, the closing brace is on a line of its own.
  const isAlone = before.join("").trim() === "" && head.open === ", ";
  if (!isAlone) {
    const text = [...before, head.open, keys.join(", "), head.close, ...after].join("");
    return lines.with(head.line, text);
  }
  const above = lastNonBlank(lines, head.line - 1, true);
  return lines.with(above, `${lines[above]?.replace(/,$/, "")}, ${keys.join(", ")}`);
}

function withSteps(
  old: string[],
  body: string[],
  ending: TestEnding,
  addition: AddedCode,
): string[] {
  const { statement, split, conn = "" } = ending;
  const { session, reads, isOnePipeline } = addition;
  if (body.length === 0) return [...old];
  const margin = `${indentationOf(old[0])}  `;
  const placed = (lines: string[]) => lines.map((line) => line && margin + line.slice(4));
  const lines = [...old];
  const end = lastNonBlank(old, old.length - 2) + 1;
  const trimmed = ({ first, last }: Span) => ({ first, last: lastNonBlank(old, last, true) });

  if (statement?.open && isOnePipeline) {
    const head = body.indexOf(`    ${session}`);
    const above = body.slice(0, head).filter(Boolean);
    const comments = above.filter((line) => line.trimStart().startsWith("#"));
    const definitions = above.filter((line) => !comments.includes(line));
    lines.splice(end, 0, ...placed([...comments, ...body.slice(head + 1)]));
    if (definitions.length > 0) lines.splice(statement.first, 0, ...placed(definitions), "");
    return lines;
  }

  lines.splice(end, 0, ...(end > ending.head.line + 1 ? [""] : []), ...placed(body));
  if (statement && session && reads.includes(session)) {
    const { first, last } = trimmed(statement);
    const own = old.slice(first, last + 1);
    const bound =
      own.length > 1
        ? [`${margin}${session} =`, ...own.map((line) => line && `  ${line}`)]
        : [`${margin}${session} = ${own[0]?.trim()}`];
    lines.splice(first, own.length, ...bound);
  } else if (split && reads.includes(conn)) {
    const { first, last } = trimmed(split);
    lines.splice(first, last - first + 1, ...split.lines.map((line) => line && margin + line));
  }
  return lines;
}

/** The index of the last non-blank line up to `index`. With `isCode`, comments are skipped too. */
function lastNonBlank(lines: string[], index: number, isCode = false): number {
  const isFilled = (line: string) => line.trim() && !(isCode && line.trim().startsWith("#"));
  return lines.slice(0, index + 1).findLastIndex(isFilled);
}

/** The smallest edits from `old` to `now`, so that unchanged lines keep their line endings. */
function changesBetween(old: string[], now: string[], first: number): LineEdit[] {
  let line = first;
  return diffArrays(old, now).flatMap(({ added, removed, value }) => {
    if (added) return insertAfter(line - 1, value);
    line += value.length;
    return removed ? replace({ first: line - value.length, last: line - 1 }, []) : [];
  });
}
