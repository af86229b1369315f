// The part of init that only tests in a browser need.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Addition, additionsFor, PLAYWRIGHT } from "../../project/browser-needs.ts";
import type { DeclaredFacts } from "../../project/facts.ts";
import { readText } from "../../system/changes.ts";
import type { Installation } from "../../system/framework.ts";
import { appendParagraph, applyEdits, insertAfter, normalized } from "../../system/lines.ts";
import { filesIn, pathFrom } from "../../system/paths.ts";
import { flatten, ofKind, outlinesOf } from "../edit/outline.ts";

/**
 * Adds the browser's needs to `installation`, building on any change that it has to the same file.
 */
export async function addBrowserNeeds(
  installation: Installation,
  root: string,
  facts: DeclaredFacts,
  target: string,
): Promise<void> {
  const app = join(root, facts.appFolder);
  for (const addition of additionsFor(facts, target)) {
    const { file, lines } = addition;
    const path =
      file === "endpoint"
        ? await endpointFile(app, facts.endpoint)
        : join(file.startsWith("config/") ? root : app, file);
    const earlier = installation.changes.find((change) => change.path === path);
    const text = earlier?.after ?? (path && (await readText(path)));
    if (!isNeeded(addition, text ?? "")) continue;
    const after = text && (await withLines(text, addition));
    if (earlier && after) earlier.after = after;
    else if (path && after) installation.changes.push({ path, before: text, after });
    else
      installation.manual.push(
        `Add to ${path ? pathFrom(root, path) : "the endpoint"}:\n${lines.join("\n")}`,
      );
  }

  if (target === "wallaby" && !isOnPath("chromedriver"))
    installation.manual.push(
      "Install ChromeDriver, of your Chrome's version, and put it on the PATH.",
    );
  if (target !== "phoenix-test-playwright") return;
  const config = await readText(join(root, "config/test.exs"));
  const isElsewhere = /assets_dir|ws_endpoint/.test(config ?? "");
  if (isElsewhere || existsSync(join(app, "assets/node_modules/playwright"))) return;
  const assets = ["--prefix", "assets"];
  installation.commands.push({
    cwd: app,
    argv: ["npm", "install", ...assets, "--save-dev", PLAYWRIGHT],
  });
  if (!isOnPath("chromium"))
    installation.commands.push({
      cwd: app,
      argv: ["npx", ...assets, "playwright", "install", "chromium"],
    });
}

function isNeeded({ present, when }: Addition, text: string): boolean {
  const lines = normalized(text).split("\n");
  const has = (pattern: RegExp) => lines.some((line) => !/^\s*#/.test(line) && pattern.test(line));
  return !has(present) && (!when || has(when));
}

/** The sandbox's plug must be the endpoint's first. All else goes at the end of its file. */
async function withLines(text: string, { file, lines }: Addition): Promise<string | undefined> {
  if (file !== "endpoint") return appendParagraph(text, lines);
  const [items = []] = await outlinesOf([text]).catch(() => []);
  const use = ofKind(flatten(items), "use").find(({ name }) => name === "Phoenix.Endpoint");
  return use && applyEdits(text, [insertAfter(use.last, ["", ...lines])]);
}

async function endpointFile(app: string, endpoint?: string): Promise<string | undefined> {
  for (const path of await filesIn(join(app, "lib"))) {
    const isIt =
      path.endsWith("endpoint.ex") && (await readText(path))?.includes(`defmodule ${endpoint} `);
    if (isIt) return path;
  }
  return undefined;
}

function isOnPath(program: string): boolean {
  return (process.env.PATH ?? "")
    .split(delimiter)
    .some((folder) => [program, `${program}.exe`].some((name) => existsSync(join(folder, name))));
}
