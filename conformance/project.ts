import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { isOlder } from "../src/project/libraries.ts";
import { UsageError } from "../src/system/errors.ts";
import { LIBRARIES } from "./libraries.ts";

export interface Project {
  /** The folder of its compiled test dependencies. It is only read. */
  libraries: string;
  versions: Record<string, string>;
}

const NEEDED = ["phoenix", "phoenix_live_view"];

export function findProject(path: string | undefined): Project {
  if (!path) {
    throw new UsageError(
      "Set PHOENIX_APP to a Phoenix project that has PhoenixTest: PHOENIX_APP=../my_app npm run conformance",
    );
  }
  const root = resolve(path);
  if (!existsSync(join(root, "mix.exs"))) {
    throw new UsageError(`PHOENIX_APP is not a Mix project: ${root} has no mix.exs.`);
  }
  const libraries = join(root, "_build/test/lib");
  const appFile = (name: string) => join(libraries, name, "ebin", `${name}.app`);
  const versionOf = (name: string) => {
    const file = appFile(name);
    if (!existsSync(file)) {
      throw new UsageError(
        `${root} has no compiled ${name}. Add it to mix.exs if need be, then run there: MIX_ENV=test mix compile`,
      );
    }
    return /\{vsn,\s*"([^"]+)"/.exec(readFileSync(file, "utf8"))?.[1] ?? "unknown";
  };
  const versionsOf = (names: string[]) =>
    Object.fromEntries(names.map((name) => [name, versionOf(name)]));
  const needed = versionsOf(NEEDED);
  const parser = isOlder(needed.phoenix_live_view, "1.1") ? "floki" : "lazy_html";
  const others = ["lazy_html", ...LIBRARIES].filter((name) => existsSync(appFile(name)));
  return { libraries, versions: { ...needed, ...versionsOf([parser, ...others]) } };
}
