import { mkdirSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../docs/markdown.ts";
import { temporaryFolder } from "../support/command.ts";

/** An npm package that is set up for the `typescript` target, with our own packages linked in. */
export function vitestProject(name) {
  const root = join(realpathSync(temporaryFolder()), name);
  mkdirSync(join(root, "node_modules"), { recursive: true });
  writeFileSync(join(root, "package.json"), '{ "type": "module" }');
  symlinkSync(ROOT, join(root, "node_modules/pipewright"));
  symlinkSync(join(ROOT, "node_modules/vitest"), join(root, "node_modules/vitest"));
  return root;
}
