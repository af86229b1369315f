// Which files Pipewright wrote, and has the right to write again. It keeps their checksums in the
// user's cache, so that neither the file nor the project carries a mark.
import { createHash } from "node:crypto";
import { mkdir, readFile, realpath, stat, writeFile } from "node:fs/promises";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { UsageError } from "./errors.ts";
import { writeAtomically } from "./files.ts";

/** This run's checksums, which are enough for `record` where the cache cannot be written. */
const written = new Set<string>();

const checksum = (content: string | Buffer) => createHash("sha256").update(content).digest("hex");

async function entryFor(path: string): Promise<string> {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const cache = XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache");
  return join(cache, "pipewright", "written", checksum(await realpath(path)));
}

/** Whether writing `text` there loses nothing: the file is absent, empty, the same, or ours as we left it. */
export async function mayOverwrite(path: string, text = ""): Promise<boolean> {
  const existing = await stat(path).catch(() => undefined);
  if (!existing?.isFile() || existing.size === 0) return true;
  const content = await readFile(path).catch(() => undefined);
  if (!content) return false;
  const [entry, sum] = [await entryFor(path), checksum(content)];
  if (sum === checksum(text) || written.has(entry + sum)) return true;
  return (await readFile(entry, "utf8").catch(() => "")) === sum;
}

export async function refuseToOverwrite(path: string, text?: string): Promise<void> {
  if (await mayOverwrite(path, text)) return;
  throw new UsageError(
    `${path} exists, and Pipewright did not write it or it has been edited since. Choose another name, or pass --force to overwrite it.`,
  );
}

/** Writes the file, and remembers it as ours. */
export async function writeOwn(path: string, text: string): Promise<void> {
  await writeAtomically(path, text);
  try {
    const entry = await entryFor(path);
    written.add(entry + checksum(text));
    await mkdir(dirname(entry), { recursive: true });
    await writeFile(entry, checksum(text));
  } catch {
    // The file is written. Without its checksum, the next run asks for --force.
  }
}
