// Collects the repairs to one file, and tracks which tests (its owners) need each edit.
import { applyTextEdits } from "../../repair/source.ts";
import type { Range, TextEdit } from "../../repair/trace.ts";

interface OwnedEdit extends TextEdit {
  owners: Set<string>;
}

export class FileEdits {
  /** All are ranges of the original text. */
  #edits: OwnedEdit[] = [];
  /** The edits that were applied in the last run. */
  #run: OwnedEdit[] = [];

  constructor(readonly original: string) {}

  /** The text for the next run. Ranges that are added later are ranges of this text. */
  next(): string {
    this.#run = this.#edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
    return this.text;
  }

  get text(): string {
    return applyTextEdits(this.original, this.#edits);
  }

  /**
   * Adds all of the edits, or none if one overlaps an existing edit. Returns true if it added one
   * that was not in the last run.
   */
  add(owner: string, edits: TextEdit[]): boolean {
    const moved = edits.map((edit) => this.#inOriginal(edit));
    const isSame = (one: TextEdit, other: TextEdit) =>
      one.start === other.start && one.end === other.end && one.text === other.text;
    const clashes = (edit?: TextEdit) =>
      !edit || this.#edits.some((other) => overlaps(edit, other) && !isSame(edit, other));
    if (moved.some(clashes)) return false;
    let isNew = false;
    for (const edit of moved as TextEdit[]) {
      const known = this.#edits.find((other) => isSame(edit, other));
      isNew ||= !known || !this.#run.includes(known);
      if (known) known.owners.add(owner);
      else this.#edits.push({ ...edit, owners: new Set([owner]) });
    }
    return isNew;
  }

  /** Removes the edits that only these tests need. */
  drop(owners: string[]): void {
    for (const edit of this.#edits) for (const owner of owners) edit.owners.delete(owner);
    this.#edits = this.#edits.filter((edit) => edit.owners.size > 0);
  }

  /** The tests that have an edit outside all of these ranges of the original text. */
  ownersOutside(ranges: Range[]): string[] {
    const isShared = (edit: Range) =>
      !ranges.some(({ start, end }) => start <= edit.start && edit.end <= end);
    return this.#edits.filter(isShared).flatMap(({ owners }) => [...owners]);
  }

  #inOriginal(edit: TextEdit): TextEdit | undefined {
    let shift = 0;
    for (const { start, end, text } of this.#run) {
      const written = { start: start + shift, end: start + shift + text.length };
      if (overlaps(edit, written)) return undefined;
      if (written.end > edit.start) break;
      shift += text.length - (end - start);
    }
    return { ...edit, start: edit.start - shift, end: edit.end - shift };
  }
}

function overlaps(one: Range, other: Range): boolean {
  return one.start < other.end && other.start < one.end;
}
