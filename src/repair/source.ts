// Edits to a test's source that leave every other character as it is.
import { escapeRegExp } from "es-toolkit";
import { groupBy } from "../analysis/grouping.ts";
import { escapeString, stringLiteral } from "../export/elixir/syntax/literal.ts";
import type { Argument, Literal, Pair, Range, Site, SourceFile, TextEdit } from "./trace.ts";

/** A source file, and the range of one test in it. */
export interface TestSource extends SourceFile {
  test: Range;
}

export const insertAt = (index: number, text: string): TextEdit => ({
  start: index,
  end: index,
  text,
});

export const isWithin = (inner: Range, outer: Range) =>
  outer.start <= inner.start && inner.end <= outer.end;

export function optionAt(args: Argument[], key: string): Pair | undefined {
  const all = args.flatMap((arg) => (arg.kind === "items" ? arg.items : [arg]));
  return all.find((arg): arg is Pair => arg.kind === "pair" && arg.key === key);
}

/** An interpolation's code, and the value that it had in a run. */
export interface Binding {
  code: string;
  value: string;
}

/** What each interpolation gave, if the literal can have had this value. */
export function bindingsOf({ parts }: Literal, value: string): Binding[] | undefined {
  const pattern = parts.map((part) => (typeof part === "string" ? escapeRegExp(part) : "(.+)"));
  const [whole, ...values] = new RegExp(`^${pattern.join("")}$`, "s").exec(value) ?? [];
  const codes = parts.flatMap((part) => (typeof part === "string" ? [] : part.code));
  if (whole === undefined) return undefined;
  return codes.map((code, index) => ({ code, value: values[index] as string }));
}

/** The argument if it is a literal, or else the test's only literal that can produce `value`. */
export function literalFor(source: TestSource, arg: Argument | undefined, value: string) {
  if (arg?.kind === "text") return arg;
  const [one, other] = source.literals.filter(
    (each) =>
      isWithin(each, source.test) && typeof each.parts[0] === "string" && bindingsOf(each, value),
  );
  return other ? undefined : one;
}

/** Splits the text so that the odd pieces are the values of bindings. */
export function splitAtValues(text: string, bindings: Binding[]): string[] {
  if (bindings.length === 0) return [text];
  const values = bindings.map(({ value }) => escapeRegExp(value)).join("|");
  return text.split(new RegExp(`(?<![\\p{L}\\p{N}])(${values})(?![\\p{L}\\p{N}])`, "u"));
}

/**
 * The text in parts, with the code of each binding in place of its value. Two records may have the
 * same id. Their bindings keep their order, and if the text has fewer or more, there is no answer.
 */
export function partsOf(text: string, bindings: Binding[]): Literal["parts"] | undefined {
  const pieces = splitAtValues(text, bindings);
  const parts: Literal["parts"] = [...pieces];
  for (const [value, same] of groupBy(bindings, (each) => each.value)) {
    const indexes = [...pieces.keys()].filter((index) => index % 2 && pieces[index] === value);
    const isShared = new Set(same.map(({ code }) => code)).size > 1;
    if (isShared && indexes.length > 0 && indexes.length !== same.length) return undefined;
    for (const [nth, index] of indexes.entries())
      parts[index] = { code: (same[isShared ? nth : 0] as Binding).code };
  }
  return parts;
}

export function codeOf(parts: Literal["parts"], sigil?: string): string {
  if (sigil !== "p" && parts.every((part) => typeof part === "string"))
    return stringLiteral(parts.join(""));
  const inner = parts.map((part) =>
    typeof part === "string" ? escapeString(part) : `#{${part.code}}`,
  );
  return `${sigil === "p" ? "~p" : ""}"${inner.join("")}"`;
}

export function replaceLiteral({ start, end, sigil }: Literal, parts: Literal["parts"]): TextEdit {
  return { start, end, text: codeOf(parts, sigil) };
}

/** Undefined if the new value would lose an interpolation, such as the id of the test's record. */
export function rewriteLiteral(literal: Literal, old: string, now: string): TextEdit | undefined {
  const bindings = bindingsOf(literal, old);
  const parts = bindings && partsOf(now, bindings);
  const codes = new Set(parts?.flatMap((part) => (typeof part === "string" ? [] : part.code)));
  return parts && bindings.every(({ code }) => codes.has(code))
    ? replaceLiteral(literal, parts)
    : undefined;
}

/** Inserts calls into the pipeline just before `site`. */
export function insertCalls({ text }: SourceFile, site: Site, calls: string[]): TextEdit {
  if (site.subject) return insertAt(site.subject.end, calls.map((call) => ` |> ${call}`).join(""));
  const [, margin] = /(\r?\n[ \t]*)\|>\s*$/.exec(text.slice(0, site.start).slice(-200)) ?? [];
  return insertAt(site.start, calls.map((call) => `${call}${margin ?? " "}|> `).join(""));
}

export function applyTextEdits(text: string, edits: TextEdit[]): string {
  const ordered = edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
  const pieces = ordered.map(
    (edit, index) => text.slice(ordered[index - 1]?.end ?? 0, edit.start) + edit.text,
  );
  return pieces.join("") + text.slice(ordered.at(-1)?.end ?? 0);
}

/** `"Save Product" → "Save"` */
export function changeOf({ text }: SourceFile, edit: TextEdit): string {
  return `${text.slice(edit.start, edit.end)} → ${edit.text}`;
}
