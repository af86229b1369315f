import { mkdir, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { snapOf } from "../../session/browser/find-browser.ts";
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

/**
 * The project's kept folder, or else a temporary one. A snap has its own /tmp and cannot read
 * hidden folders in the home folder, so its folder goes under ~/snap.
 */
export function browserFolder(executable: string, projectRoot?: string): Promise<BrowserFolder> {
  const snap = snapOf(executable);
  const parent = snap && join(homedir(), "snap", snap, "common");
  return projectRoot ? keptFolder(projectRoot, parent) : throwawayFolder(parent);
}

async function throwawayFolder(parent = tmpdir()): Promise<BrowserFolder> {
  await mkdir(parent, { recursive: true, mode: 0o700 });
  const path = await mkdtemp(join(parent, "pipewright-"));
  return { path, release: () => remove(path) };
}

/** The same for each run in a project, so its cookies and the panel's recordings stay. */
async function keptFolder(projectRoot: string, parent?: string): Promise<BrowserFolder> {
  const path = join(await stateFolder(projectRoot, parent), "browser");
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
