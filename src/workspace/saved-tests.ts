// Remembers which test each recording was saved as, to update it later and to detect hand edits.
// Only names and checksums are kept, in the user's cache, so nothing is added to the project.
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { checksum } from "../system/changes.ts";
import { cacheFolder } from "../system/copies.ts";
import { writeAtomically } from "../system/files.ts";
import { linesOf, normalized, type Span } from "../system/lines.ts";

export interface SavedTest {
  path: string;
  name: string;
  /** The checksum of the test's lines. */
  test: string;
  /** The checksum of the file, if Pipewright wrote all of it. */
  file?: string;
}

/** Ignores indentation and line endings, since tools change them. */
export function testChecksum(source: string, test: Span): string {
  return checksum(
    linesOf(source, test)
      .map((line) => line.trim())
      .join("\n"),
  );
}

export function fileChecksum(source: string): string {
  return checksum(normalized(source));
}

/** The tests that one recording has written in one project. */
export class SavedTests {
  #file: string;

  constructor(...key: string[]) {
    this.#file = join(cacheFolder(), "saved", checksum(JSON.stringify(key)));
  }

  /** The latest comes first. */
  async all(): Promise<SavedTest[]> {
    try {
      return [...JSON.parse(await readFile(this.#file, "utf8"))];
    } catch {
      return [];
    }
  }

  async add(test: SavedTest): Promise<void> {
    const others = (await this.all()).filter(({ path }) => path !== test.path);
    // Ignore a failed write: the test is saved, and the next save just adds one instead of
    // updating.
    await writeAtomically(this.#file, JSON.stringify([test, ...others])).catch(() => {});
  }
}
