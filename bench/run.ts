// Runs every bench/*.bench.ts, or those named: `npm run bench -- selector`.
// A benchmark is a script: it prints its tables and exits with 1 if it misses a target.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";

const SUFFIX = ".bench.ts";
const known = readdirSync(import.meta.dirname)
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length));
const named = process.argv.slice(2);

const unknown = named.filter((name) => !known.includes(name));
if (unknown.length > 0) {
  console.error(`No benchmark is named ${unknown.join(" or ")}. Choose from: ${known.join(", ")}.`);
  process.exit(2);
}

for (const name of named.length > 0 ? named : known) {
  console.log(`\n# ${name}\n`);
  // A process each, so that no benchmark inherits another's heap or compiled code.
  const script = join(import.meta.dirname, name + SUFFIX);
  const { status } = spawnSync(process.execPath, ["--import", "tsx", script], { stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}
