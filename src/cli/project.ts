import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { ExportOptions } from "../export/index.ts";
import { unicodeOf } from "../recording/json.ts";
import { causeOf, UsageError } from "../system/errors.ts";

export interface Project {
  /** How to export for it, unless the command is told otherwise. */
  options: ExportOptions;
  /** Where its recorded tests belong. */
  testFolder: string;
}

/** The first library that a project has decides. Every Phoenix app has the last two. */
const TARGET_BY_LIBRARY = {
  phoenix_test: "phoenix-test",
  phoenix_integration: "phoenix-integration",
  test_dispatch: "test-dispatch",
  phoenix_htmldriver: "html-driver",
  assert_html: "conn-test",
  html_assertion: "conn-test",
  phoenix_live_view: "live-view-test",
  phoenix: "conn-test",
};

/** What `mix.exs` and `mix.lock` tell of the Mix project around `folder`, if there is one. */
export function findProject(folder: string = process.cwd()): Project | undefined {
  const mixFile = nearest(folder, "mix.exs");
  if (!mixFile) return undefined;
  const mix = withoutComments(read(mixFile));
  // In an umbrella the lock file is further up, and the web app is a project of its own.
  const locked = lockedIn(read(nearest(dirname(mixFile), "mix.lock")));
  const declared = declaredIn(mix);
  const app = /^\s*defmodule\s+([A-Z][\w.]*)\.Mix(?:Project|file)\b/m.exec(mix)?.[1];
  const name = app?.replace(/\.Umbrella$/, "");
  const module = name && (name.endsWith("Web") ? name : `${name}Web`);

  const web = module ? underscored(module) : "";
  const webApp = join(dirname(mixFile), "apps", web);
  const root = web && existsSync(webApp) ? webApp : dirname(mixFile);
  return {
    options: { module, ...optionsFor(declared, locked) },
    testFolder: join(root, "test", web, "features"),
  };
}

function optionsFor(declared: Versions, locked: Versions): ExportOptions {
  const versions = new Map([...declared, ...locked]);
  // A lock file keeps the libraries that a project has dropped.
  const own = declared.has("phoenix") ? declared : versions;
  const target = Object.entries(TARGET_BY_LIBRARY).find(([name]) => own.has(name))?.[1];
  const isOld = target === "phoenix-test" && /^0\.[12]\./.test(versions.get("phoenix_test") ?? "");
  // Under Floki 0.38 and later, HTMLAssertion finds nothing.
  const canSelect =
    own.has("html_assertion") && !/^(0\.(3[89]|[4-9]\d)|[1-9])/.test(versions.get("floki") ?? "");
  return {
    target: isOld ? "phoenix-test-0.2" : target,
    libraryVersion: locked.get("phoenix_test") || undefined,
    assertions: own.has("assert_html") ? "assert-html" : canSelect ? "html-assertion" : undefined,
    parser: versions.has("floki") && !versions.has("lazy_html") ? "floki" : undefined,
    // SQLite lets one test write at a time.
    async: !versions.has("ecto_sqlite3"),
  };
}

/** By library. The version is empty for one that comes from Git or from a path. */
type Versions = Map<string, string>;

function lockedIn(lock: string): Versions {
  const entries = lock.matchAll(/"?(\w+)"?\s*(?::|=>)\s*\{:(?:hex,\s*:\w+,\s*"([^"]+)"|git\b)/g);
  return new Map([...entries].map(([, name = "", version = ""]) => [name, version]));
}

/** Of a requirement, only `~> 0.2.1` and `== 0.2.1` say which series is meant. */
function declaredIn(mix: string): Versions {
  const entries = mix.matchAll(/\{\s*:(\w+)\s*,\s*(?:"(?:~>|==)?\s*(\d+\.\d+\.\d+)")?/g);
  return new Map([...entries].map(([, name = "", version = ""]) => [name, version]));
}

/** As `Macro.underscore/1`: MyAppWeb gives my_app_web. */
function underscored(module: string): string {
  return module
    .replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, "_")
    .replaceAll(".", "/")
    .toLowerCase();
}

function nearest(folder: string, name: string): string | undefined {
  const path = join(folder, name);
  if (existsSync(path)) return path;
  return dirname(folder) === folder ? undefined : nearest(dirname(folder), name);
}

function read(path: string | undefined): string {
  if (!path) return "";
  try {
    const bytes = readFileSync(path);
    return new TextDecoder(unicodeOf(bytes)).decode(bytes);
  } catch (error) {
    throw new UsageError(`Cannot read ${path}: ${causeOf(error)}.`);
  }
}

function withoutComments(elixir: string): string {
  return elixir.replace(/("(?:\\.|[^"\\\n])*")|#.*/g, "$1");
}
