// Edits to a test's source that leave every other character as it is.
import { escapeString, stringLiteral } from "../export/elixir/syntax/literal.ts";
import type { Argument, Literal, Pair, Range, Site, SourceFile, TextEdit } from "./trace.ts";

/** A test's part of its file. */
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

/** What each interpolation gave, if the literal can have had this value. */
export function bindingsOf({ parts }: Literal, value: string): Map<string, string> | undefined {
  const pattern = parts.map((part) => (typeof part === "string" ? escapeRegExp(part) : "(.+)"));
  const [whole, ...values] = new RegExp(`^${pattern.join("")}$`, "s").exec(value) ?? [];
  const codes = parts.flatMap((part) => (typeof part === "string" ? [] : part.code));
  if (whole === undefined) return undefined;
  return new Map(codes.map((code, index) => [values[index] as string, code]));
}

const escapeRegExp = (text: string) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

/** The argument itself, or the one literal of the test that a variable can have brought here. */
export function literalFor(source: TestSource, arg: Argument | undefined, value: string) {
  if (arg?.kind === "text") return arg;
  const [one, other] = source.literals.filter(
    (each) =>
      isWithin(each, source.test) && typeof each.parts[0] === "string" && bindingsOf(each, value),
  );
  return other ? undefined : one;
}

/** The text in parts, with the code of each binding in place of its value. */
export function partsOf(text: string, bindings: Map<string, string>): Literal["parts"] {
  if (bindings.size === 0) return [text];
  const values = [...bindings.keys()].map(escapeRegExp).join("|");
  return text
    .split(new RegExp(`(?<![\\p{L}\\p{N}])(${values})(?![\\p{L}\\p{N}])`, "u"))
    .map((piece, index) => (index % 2 ? { code: bindings.get(piece) as string } : piece));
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

/** Nothing if the new value would lose an interpolation, such as the id of the test's record. */
export function rewriteLiteral(literal: Literal, old: string, now: string): TextEdit | undefined {
  const bindings = bindingsOf(literal, old);
  const parts = bindings && partsOf(now, bindings);
  const codes = new Set(parts?.flatMap((part) => (typeof part === "string" ? [] : part.code)));
  return parts && codes.size === bindings?.size ? replaceLiteral(literal, parts) : undefined;
}

/** Adds calls to the session just before it reaches this one. */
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
