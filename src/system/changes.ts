import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import { causeOf, UsageError } from "./errors.ts";
import { normalized } from "./lines.ts";

/** An edit to one file. `before` is absent for a new file. */
export interface Change {
  path: string;
  before?: string;
  after: string;
}

export function checksum(content: string | Buffer): string {
  return createHash("sha256").update(content).digest("hex");
}

/** Returns undefined if the file does not exist. Keeps a byte order mark and line endings. */
export async function readText(path: string): Promise<string | undefined> {
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(await readFile(path));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    const cause = error instanceof TypeError ? "it is not UTF-8 text" : causeOf(error);
    throw new UsageError(`Cannot read ${path}: ${cause}.`);
  }
}

/** A unified diff, in which the file is called `name`. Empty if nothing changes. */
export function diffOf(name: string, { before, after }: Change): string {
  if (before === after) return "";
  const from = before === undefined ? "/dev/null" : `a/${name}`;
  const [old, now] = [normalized(before ?? ""), normalized(after)];
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  return createTwoFilesPatch(from, `b/${name}`, old, now, undefined, undefined, options);
}
