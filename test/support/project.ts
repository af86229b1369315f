import { mkdirSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { vi } from "vitest";
import { openProject } from "../../src/workspace/open.ts";
import { temporaryFolder } from "./command.ts";

export const mixFile = (module, app, settings = "") => `defmodule ${module}.MixProject do
  use Mix.Project

  def project do
    [${app ? `app: :${app}, elixirc_paths: ["lib", "test/support"], ` : ""}version: "1.0.0", deps: deps()${settings}]
  end

  defp deps do
    []
  end
end
`;

/** A project made of these files, with a cache of its own. `inside` is where it is opened. */
export function projectWith(files, inside = "") {
  const root = realpathSync(temporaryFolder());
  vi.stubEnv("XDG_CACHE_HOME", temporaryFolder());
  const write = (path, text) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  };
  for (const [path, text] of Object.entries(files)) write(path, text);
  const read = (path) => readFileSync(join(root, path), "utf8");
  const project = openProject(join(root, inside));
  /** Plans a save and applies it, as the panel does. */
  async function save(recording, options) {
    const plan = await project.planSave(recording, options);
    return plan.kind === "refused" ? plan : project.save(recording, options, plan.id);
  }
  return { root, project, write, read, save };
}
