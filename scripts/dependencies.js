import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root, run, say } from "./run.js";

/** Installs the npm packages if any is missing, or is not the version in the lockfile. */
export function ensureDependencies() {
  if (isInstalled(root)) return;
  say("Installing the npm packages…");
  // Under `npm install --global`, this npm would inherit that flag.
  run("npm ci --global=false --include=dev --no-audit --no-fund --loglevel=error");
}

export function isInstalled(project) {
  const read = (...path) => JSON.parse(readFileSync(join(project, ...path), "utf8"));
  return Object.entries(read("package-lock.json").packages).every(([folder, locked]) => {
    // Optional packages are mostly binaries for other platforms.
    if (!existsSync(join(project, folder, "package.json"))) return locked.optional;
    return folder === "" || read(folder, "package.json").version === locked.version;
  });
}
