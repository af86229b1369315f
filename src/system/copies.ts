// Backups of files that Pipewright replaced, and of output that it could not write to its
// destination. They are kept outside the project, so that none is committed by mistake.
import { mkdir, mkdtemp, readdir, rm, stat } from "node:fs/promises";
import { homedir, tmpdir } from "node:os";
import { basename, join } from "node:path";
import { writeAtomically } from "./files.ts";

const KEEP_MS = 30 * 24 * 60 * 60 * 1000;

export function cacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache"), "pipewright");
}

/**
 * Saves `content` under the file name of `path`. Returns the copy's path, or undefined on failure.
 */
export async function saveCopy(
  path: string,
  content: string | Buffer,
): Promise<string | undefined> {
  const copies = join(cacheFolder(), "copies");
  await removeOldCopies(copies).catch(() => {});
  const time = new Date().toISOString().slice(0, 19).replaceAll(":", "");
  for (const parent of [copies, tmpdir()]) {
    try {
      await mkdir(parent, { recursive: true });
      const prefix = parent === copies ? `${time}-` : "pipewright-copy-";
      const copy = join(await mkdtemp(join(parent, prefix)), basename(path));
      await writeAtomically(copy, content);
      return copy;
    } catch {
      // Try the next folder, which may be on another disk.
    }
  }
  return undefined;
}

async function removeOldCopies(folder: string): Promise<void> {
  for (const name of await readdir(folder)) {
    const path = join(folder, name);
    if ((await stat(path)).mtimeMs < Date.now() - KEEP_MS) await rm(path, { recursive: true });
  }
}
