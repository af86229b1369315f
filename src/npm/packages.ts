import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { folderWith } from "../system/paths.ts";

/** The folder of an installed package. */
export function packageFolder(name: string, from: string): string | undefined {
  const path = join("node_modules", name);
  const above = folderWith(join(path, "package.json"), from);
  return above && join(above, path);
}

/** The script of an installed package's command, for Node to run. */
export function commandOf(name: string, from: string): string | undefined {
  const folder = packageFolder(name, from);
  if (!folder) return undefined;
  const { bin } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  return join(folder, typeof bin === "string" ? bin : `${Object.values(bin)[0]}`);
}

const INSTALLERS: [lockFile: string, argv: [string, ...string[]]][] = [
  ["pnpm-lock.yaml", ["pnpm", "add", "--save-dev"]],
  ["yarn.lock", ["yarn", "add", "--dev"]],
  ["bun.lock", ["bun", "add", "--dev"]],
];

/** The command that adds development dependencies, with the project's own package manager. */
export function installCommand(root: string, packages: string[]): [string, ...string[]] {
  const found = INSTALLERS.find(([lockFile]) => existsSync(join(root, lockFile)));
  return found ? [...found[1], ...packages] : ["npm", "install", "--save-dev", ...packages];
}
