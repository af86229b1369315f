// A fresh build. Stdout is left to `npm pack`.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { ensureDependencies } from "./dependencies.js";
import { root, run } from "./run.js";

if (!existsSync(join(root, "node_modules"))) ensureDependencies();
run("npm run build", { quiet: true });
