// Compares the export of a repaired recording with the one that it replaces.
import type { ExportResult } from "../../export/index.ts";

/** An assertion of exported code, with the lines that it wraps onto. */
const ASSERTION = /^( *)(?:\|> |\.|await )?(?:assert|refute|expect).*(?:\n\1 .*)*(?:\n\1[)}].*)?/gm;

const STRING = /"(?:\\.|[^"\\])+"/g;

/** An assertion may quote only the stable part of a text. */
const isPartOf = (literal: string, text: string) =>
  JSON.stringify(text).includes(literal.slice(1, -1));

/** Whether an assertion of this step may be about the text. */
export function mayAssert({ code, steps }: ExportResult, index: number, text: string): boolean {
  const [first = 1, last = 0] = steps[index]?.lines ?? [];
  const own = assertionsIn(
    code
      .split("\n")
      .slice(first - 1, last)
      .join("\n"),
  );
  return (own.join().match(STRING) ?? []).some((literal) => isPartOf(literal, text));
}

export function assertionsIn(code: string): string[] {
  return (code.match(ASSERTION) ?? []).map((text) => text.replace(/\s+/g, " ").trim());
}

export function assertedAt({ steps }: ExportResult, index: number): string[] {
  return steps[index]?.suggestions?.flatMap(({ key, on }) => (on ? key : [])) ?? [];
}

/** No step has lost its code or gained a warning. */
export function stepsHold(now: ExportResult, old: ExportResult): boolean {
  return old.steps.every(({ lines, state }, index) => {
    const other = now.steps[index];
    return (!lines || other?.lines) && (state === "warning" || other?.state !== "warning");
  });
}

/** No step lost its code or gained a warning, and every old assertion is unchanged. */
export function isAsStrict(now: ExportResult, old: ExportResult): boolean {
  const suggestionsHold = old.steps.every((_, index) =>
    assertedAt(old, index).every((key) => assertedAt(now, index).includes(key)),
  );
  const remaining = assertionsIn(now.code);
  const isKept = (assertion: string) => {
    const index = remaining.indexOf(assertion);
    return index >= 0 && remaining.splice(index, 1).length > 0;
  };
  return stepsHold(now, old) && suggestionsHold && assertionsIn(old.code).every(isKept);
}

/** Whether the code changed, and only by swapping one of `texts` for another in assertions. */
export function differsOnlyIn(now: ExportResult, old: ExportResult, texts: string[]): boolean {
  const masked = (assertion: string) =>
    assertion
      .replace(STRING, (literal) => (texts.some((text) => isPartOf(literal, text)) ? "" : literal))
      // A longer text may wrap the line.
      .replace(/,(?=\s*[)}])|\s+/g, "");
  const [one, other] = [now, old].map(({ code }) => code.replace(ASSERTION, masked));
  return now.code !== old.code && one === other;
}
