import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

export interface Project {
  /** Such as MyAppWeb. */
  module?: string;
  /** Of PhoenixTest. */
  libraryVersion?: string;
}

/** What `mix.exs` and `mix.lock` tell of the Phoenix project around `folder`, if there is one. */
export function findProject(folder: string = process.cwd()): Project {
  const mixFile = nearest(folder, "mix.exs");
  if (!mixFile) return {};
  const app = /^\s*defmodule\s+([A-Z][\w.]*)\.Mix(?:Project|file)\b/m.exec(read(mixFile))?.[1];
  // In an umbrella the lock file is further up, and the web app is a project of its own.
  const name = app?.replace(/\.Umbrella$/, "");
  const lock = read(nearest(folder, "mix.lock"));
  return {
    module: name && (name.endsWith("Web") ? name : `${name}Web`),
    libraryVersion: /\{:hex,\s*:phoenix_test,\s*"([^"]+)"/.exec(lock)?.[1],
  };
}

function nearest(folder: string, name: string): string | undefined {
  const path = join(folder, name);
  if (existsSync(path)) return path;
  return dirname(folder) === folder ? undefined : nearest(dirname(folder), name);
}

function read(path: string | undefined): string {
  if (!path) return "";
  const bytes = readFileSync(path);
  return new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-8").decode(bytes);
}
