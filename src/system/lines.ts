// Edits by whole lines, which leave every other byte of a file as it was. Lines count from 1.

/** Replaces `count` lines from `line` on. With a count of 0 it inserts before that line. */
export interface LineEdit {
  line: number;
  count: number;
  lines: string[];
}

export interface Span {
  first: number;
  last: number;
}

export const BOM = "\ufeff";

/** The text without a byte order mark or carriage returns. Line numbers do not change. */
export function normalized(text: string): string {
  return text.replace(/^\ufeff/, "").replaceAll("\r\n", "\n");
}

export function linesOf(text: string, { first, last }: Span): string[] {
  return normalized(text)
    .split("\n")
    .slice(first - 1, last);
}

/** The whitespace that the line starts with. */
export function indentationOf(line = ""): string {
  return /^\s*/.exec(line)?.[0] ?? "";
}

export function insertAfter(line: number, lines: string[]): LineEdit {
  return { line: line + 1, count: 0, lines };
}

export function replace({ first, last }: Span, lines: string[]): LineEdit {
  return { line: first, count: last - first + 1, lines };
}

/** Removes the lines, and the blank line above them if there is one. */
export function remove(text: string, { first, last }: Span): LineEdit {
  const [above] = linesOf(text, { first: first - 1, last: first - 1 });
  return replace({ first: above?.trim() === "" ? first - 1 : first, last }, []);
}

/** Insertions at one line keep their order. New lines get the file's most common line ending. */
export function applyEdits(text: string, edits: LineEdit[]): string {
  const bom = text.startsWith(BOM) ? BOM : "";
  const lines = text.slice(bom.length).match(/[^\n]*\n|[^\n]+/g) ?? [];
  const isCrlf = lines.filter((line) => line.endsWith("\r\n")).length * 2 > lines.length;
  const ending = isCrlf ? "\r\n" : "\n";
  const result: string[] = [];
  let next = 0;
  for (const edit of edits.toSorted((a, b) => a.line - b.line || a.count - b.count)) {
    result.push(lines.slice(next, edit.line - 1).join(""));
    next = Math.max(next, edit.line - 1 + edit.count);
    const isOpen = edit.line > lines.length && result.at(-1)?.match(/[^\n]$/);
    result.push(isOpen ? ending : "", edit.lines.map((line) => line + ending).join(""));
  }
  return bom + result.join("") + lines.slice(next).join("");
}

/** Adds the lines at the end of the text, after one blank line. */
export function appendParagraph(text: string, lines: string[]): string {
  const existing = normalized(text).replace(/\n$/, "").split("\n");
  return applyEdits(text, [insertAfter(existing.length, existing.at(-1) ? ["", ...lines] : lines)]);
}
