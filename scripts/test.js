// `npm test`. It runs before `npm install`, so it imports nothing but Node's own modules up front.
import { spawnSync } from "node:child_process";
import { ensureDependencies } from "./dependencies.js";
import { root, run } from "./run.js";
import { ensureTools } from "./tools.js";

ensureDependencies();
await ensureTools("Chromium", "Firefox", "Elixir");

// `npm test -- path` runs just those tests.
const filters = process.argv.slice(2);
if (filters.length === 0) run("npm run -s check");

const vitest = ["node_modules/vitest/vitest.mjs", "run", ...filters];
process.exitCode = spawnSync(process.execPath, vitest, { cwd: root, stdio: "inherit" }).status ?? 1;
