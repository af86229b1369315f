// `npm start`. It runs before `npm install`, so it imports nothing but Node's own modules up front.
import { ensureDependencies } from "./dependencies.js";
import { run, say } from "./run.js";
import { ensureTools } from "./tools.js";

ensureDependencies();
await ensureTools("Chromium");
say("Building Pipewright…");
run("npm run build", { quiet: true });

(await import("tsx/esm/api")).register();
await import("./demo.ts");
