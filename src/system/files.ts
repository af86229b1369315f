import { existsSync, readFileSync, renameSync } from "node:fs";
import { mkdir, readdir, realpath, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join, parse, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { causeOf, UsageError } from "./errors.ts";

/** Windows refuses to replace a file that a virus scanner or an editor has open for a moment. */
const RENAME_RETRIES_MS = process.platform === "win32" ? [20, 100, 400, 1000] : [];

/**
 * Writes a file so that it never holds partial content, even if the process is killed. With
 * `expected`, throws unless just before the rename the file still holds `before`, or is still
 * absent.
 */
export async function writeAtomically(
  path: string,
  text: string | Buffer,
  expected?: { before?: string },
): Promise<void> {
  await withTemporary(path, text, async (temporary, destination) => {
    const current = () => (existsSync(path) ? readFileSync(path, "utf8") : undefined);
    for (const wait of [...RENAME_RETRIES_MS, undefined]) {
      // The check and the rename are synchronous, so no other save of this process runs between
      // them.
      if (expected && current() !== expected.before) throw new Error("it was edited meanwhile");
      try {
        return renameSync(temporary, destination);
      } catch (error) {
        if (wait === undefined) throw error;
        await sleep(wait);
      }
    }
  });
}

/** Throws if `writeAtomically` would, to report a bad path before any work can be lost. */
export async function checkWritable(path: string): Promise<void> {
  await withTemporary(path, "", (temporary) => rm(temporary));
  await removeLeftovers(path).catch(() => {});
}

/** Removes the temporary files left by runs that were killed while writing this file. */
async function removeLeftovers(path: string): Promise<void> {
  const { dir, base } = parse(await realpath(path).catch(() => resolve(path)));
  for (const name of await readdir(dir)) {
    const [, of, pid] = /^(.*)\.pipewright-(\d+)\.tmp$/.exec(name) ?? [];
    if (of === base && !isRunning(Number(pid))) await rm(join(dir, name));
  }
}

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

async function withTemporary(
  path: string,
  text: string | Buffer,
  finish: (temporary: string, destination: string) => Promise<void>,
): Promise<void> {
  const destination = await realpath(path).catch(() => path);
  const temporary = `${destination}.pipewright-${process.pid}.tmp`;
  try {
    const existing = await stat(path).catch(() => undefined);
    if (existing?.isDirectory()) throw Object.assign(new Error(), { code: "EISDIR" });
    // A rename would replace a device or a pipe, such as /dev/stdout, instead of writing to it.
    if (existing && !existing.isFile()) return await writeFile(path, text);
    await mkdir(dirname(destination), { recursive: true });
    await writeFile(temporary, text, { flush: true, mode: existing?.mode });
    await finish(temporary, destination);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {});
    throw new UsageError(`Cannot write ${path}: ${causeOf(error)}.`);
  }
}
