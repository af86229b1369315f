import { mkdir, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { UsageError } from "../../system/errors.ts";
import { isRunning } from "../../system/files.ts";
import { stateFolder } from "../project-state.ts";

/** Holds the browser's `profile` and its copy of the `extension`. */
export interface BrowserFolder {
  path: string;
  /** Call it once the browser has closed. */
  release(): Promise<void>;
}

const remove = (path: string) => rm(path, { recursive: true, force: true, maxRetries: 5 });

export async function throwawayFolder(): Promise<BrowserFolder> {
  const path = await mkdtemp(join(tmpdir(), "pipewright-"));
  return { path, release: () => remove(path) };
}

/** The same for each run in a project, so its cookies and the panel's recordings stay. */
export async function keptFolder(projectRoot: string): Promise<BrowserFolder> {
  const path = join(await stateFolder(projectRoot), "browser");
  const lock = join(path, "pid");
  const pid = Number(await readFile(lock, "utf8").catch(() => 0));
  if (pid > 0 && isRunning(pid)) {
    throw new UsageError(
      `This project's profile is in use by process ${pid}. End that, or leave out --keep-profile.`,
    );
  }
  await mkdir(path, { recursive: true });
  await writeFile(lock, String(process.pid));
  // The browser would reopen the last run's tabs, and the extension may have been upgraded since.
  await remove(join(path, "profile", "Default", "Sessions"));
  await remove(join(path, "extension"));
  return { path, release: () => remove(lock) };
}
