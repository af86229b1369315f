// npm runs this when another project installs ours from a git URL or a folder, and that needs a
// build. It also runs it after each `npm ci` in our own folder, which does not.
import { realpathSync } from "node:fs";
import { join } from "node:path";
import { root, run } from "./run.js";

const calledFrom = join(realpathSync(process.env.INIT_CWD ?? root), "/");
if (!calledFrom.startsWith(root)) run("npm run -s prepack");
