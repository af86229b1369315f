// `npm run package`. It may run before `npm install`, so it imports only Node's modules up front.
import { join, relative } from "node:path";
import { ensureDependencies } from "./dependencies.js";
import { root, run, say } from "./run.js";

ensureDependencies();
say("Building the extension…");
run("npm run build:extension", { quiet: true });

const { writeArchives } = await import("./archives.js");
const archives = writeArchives(join(root, "artifacts"));
run(`web-ext lint --source-dir ${relative(root, archives.firefox)}`, { quiet: true });
for (const path of Object.values(archives)) console.log(relative(root, path));
