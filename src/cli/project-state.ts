import { mkdir, realpath } from "node:fs/promises";
import { homedir } from "node:os";
import { basename, join } from "node:path";
import { checksum } from "../system/changes.ts";

/** A private (mode 0700) folder for state that belongs to a project but must stay outside it. */
export async function stateFolder(projectRoot: string, parent?: string): Promise<string> {
  const { XDG_STATE_HOME, LOCALAPPDATA } = process.env;
  const home = parent || XDG_STATE_HOME || LOCALAPPDATA || join(homedir(), ".local", "state");
  const root = await realpath(projectRoot);
  const digest = checksum(root).slice(0, 16);
  const folder = join(home, "pipewright", "projects", `${basename(root)}-${digest}`);
  await mkdir(folder, { recursive: true, mode: 0o700 });
  return folder;
}
