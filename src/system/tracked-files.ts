import { mkdir, readFile, realpath, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { checksum } from "./changes.ts";
import { cacheFolder, saveCopy } from "./copies.ts";
import { UsageError } from "./errors.ts";
import { writeAtomically } from "./files.ts";

/** The checksum of what this process last wrote to each file, by `checksumFile`. */
const written = new Map<string, string>();

/** Where the cache keeps the checksum of the file at `path`. */
async function checksumFile(path: string): Promise<string> {
  return join(cacheFolder(), "written", checksum(await realpath(path)));
}

async function hasContent(path: string): Promise<boolean> {
  const existing = await stat(path).catch(() => undefined);
  return Boolean(existing?.isFile() && existing.size > 0);
}

/** Whether the file is absent, is empty, holds `text` already, or is as Pipewright left it. */
export async function mayOverwrite(path: string, text = ""): Promise<boolean> {
  if (!(await hasContent(path))) return true;
  const content = await readFile(path).catch(() => undefined);
  if (!content) return false;
  const [file, sum] = [await checksumFile(path), checksum(content)];
  if (sum === checksum(text) || sum === written.get(file)) return true;
  return (await readFile(file, "utf8").catch(() => "")) === sum;
}

export async function refuseToOverwrite(path: string, text?: string): Promise<void> {
  if (await mayOverwrite(path, text)) return;
  throw new UsageError(
    `${path} exists, and Pipewright did not write it or it has been edited since. Choose another name, or pass --force to overwrite it.`,
  );
}

/**
 * Writes the file and stores its checksum. The old content is backed up first, and stderr says
 * where. With `isUpdate`, content that this process wrote earlier needs no backup.
 */
export async function writeTracked(
  path: string,
  text: string,
  { isUpdate = false } = {},
): Promise<void> {
  await copyBeforeReplacing(path, text, isUpdate);
  await writeAtomically(path, text);
  try {
    const file = await checksumFile(path);
    written.set(file, checksum(text));
    await mkdir(dirname(file), { recursive: true });
    await writeFile(file, checksum(text));
  } catch {
    // The file itself was written. Without a stored checksum, the next run asks for --force.
  }
}

/** The path and checksum of each backup so far, so that a retried write makes only one. */
const copied = new Set<string>();

async function copyBeforeReplacing(path: string, text: string, isUpdate: boolean): Promise<void> {
  if (!(await hasContent(path))) return;
  const cannotCopy = new UsageError(`Cannot write ${path}: no copy of it could be made first.`);
  const content = await readFile(path).catch(() => Promise.reject(cannotCopy));
  const [file, sum] = [await checksumFile(path), checksum(content)];
  const isDraft = isUpdate && sum === written.get(file);
  if (isDraft || sum === checksum(text) || copied.has(file + sum)) return;
  const copy = await saveCopy(path, content);
  if (!copy) throw cannotCopy;
  copied.add(file + sum);
  console.error(`Replacing ${path}. What it held is kept in ${copy}`);
}
