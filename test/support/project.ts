import { mkdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { dirname, join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { findChromium } from "../../src/session/browser/find-browser.ts";
import { openProject } from "../../src/workspace/open.ts";
import { ROOT } from "../docs/markdown.ts";
import { temporaryFolder } from "./command.ts";
import { listen } from "./listen.ts";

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

/** A project with this checkout's runners, and an app that has these pages. */
export async function runnableProject(pages) {
  const server = await listen(
    createServer(({ url }, response) =>
      response.setHeader("content-type", "text/html").end(`<!DOCTYPE html><body>${pages[url]}`),
    ),
  );
  onTestFinished(server.close);
  vi.stubEnv("BASE_URL", server.url);
  const json = JSON.stringify;
  const made = projectWith({
    "package.json": '{ "type": "module" }',
    "vitest.config.js": `export default { resolve: { alias: { pipewright: ${json(join(ROOT, "src/session/index.ts"))} } } };`,
    "playwright.config.js": `export default { testDir: "specs", timeout: 20000, expect: { timeout: 500 }, use: { launchOptions: { executablePath: ${json(findChromium())} } } };`,
  });
  symlinkSync(join(ROOT, "node_modules"), join(made.root, "node_modules"));
  return made;
}
