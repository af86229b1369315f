import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** Progress goes to stderr, so that stdout holds only what a script was asked for. */
export function say(message) {
  console.error(message);
}

export function fail(message) {
  say(message);
  process.exit(1);
}

/** Runs one of our own fixed command lines in the project, and ends the script if it fails. */
export function run(command, { quiet = false } = {}) {
  const stdio = quiet ? "pipe" : ["inherit", process.stderr, "inherit"];
  const result = spawnSync(command, { cwd: root, shell: true, stdio, encoding: "utf8" });
  if (result.status === 0) return;
  fail(`${result.stdout ?? ""}${result.stderr ?? ""}\`${command}\` failed.`);
}
