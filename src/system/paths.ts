import { existsSync } from "node:fs";
import { lstat, readdir, realpath } from "node:fs/promises";
import { createRequire } from "node:module";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";

/** Where Pipewright itself is installed. */
export const PACKAGE_ROOT = dirname(
  createRequire(import.meta.url).resolve("pipewright/package.json"),
);

/** The folder, this one or one above it, that holds a file with this name. */
export function folderWith(name: string, folder: string): string | undefined {
  if (existsSync(join(folder, name))) return folder;
  return dirname(folder) === folder ? undefined : folderWith(name, dirname(folder));
}

/** The path relative to `root`, with forward slashes. */
export function pathFrom(root: string, path: string): string {
  return relative(root, path).replaceAll(sep, "/");
}

/** Whether a write to this path, which need not exist yet, would stay in the folder. */
export async function isInside(folder: string, path: string): Promise<boolean> {
  const real = await resolveLinks(path);
  if (!real) return false;
  const rest = relative(await realpath(folder), real);
  return rest.split(sep)[0] !== ".." && !isAbsolute(rest);
}

/** Resolves the symlinks in a path that need not exist. Undefined for a broken symlink. */
async function resolveLinks(path: string): Promise<string | undefined> {
  if (await lstat(path).catch(() => false)) return realpath(path).catch(() => undefined);
  const parent = await resolveLinks(dirname(path));
  return parent && join(parent, basename(path));
}

/** The files below a folder, sorted. Links, hidden files and installed packages are left out. */
export async function filesIn(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
  const found = entries
    .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
    .map((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? filesIn(path) : entry.isFile() ? [path] : [];
    });
  return (await Promise.all(found)).flat().sort();
}
