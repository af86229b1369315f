// A fresh build, without files whose sources have gone. Stdout is left to `npm pack`.
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { ensureDependencies } from "./dependencies.js";
import { root, run } from "./run.js";

if (!existsSync(join(root, "node_modules"))) ensureDependencies();
rmSync(join(root, "dist/lib"), { recursive: true, force: true });
run("npm run build", { quiet: true });
