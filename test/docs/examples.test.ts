// The shell commands and docs/scaling.md need the installed package: see test/e2e/package.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright";
import { expect, onTestFinished, test, vi } from "vitest";
import { parseRecording } from "../../src/recording/file.ts";
import { LEAN_CHROMIUM } from "../../src/session/browser/chromium-flags.ts";
import { findChromium } from "../../src/session/browser/find-browser.ts";
import { visit } from "../../src/session/index.ts";
import { bundle } from "../selector/bundle.ts";
import { demo } from "../session/drivers.ts";
import { temporaryFolder } from "../support/command.ts";
import { formatElixir } from "../support/elixir.ts";
import { BLOCKS, blocksIn, onApp, ROOT } from "./markdown.ts";

/** These pages' TypeScript needs more than the demo shop, and has tests of its own. */
const APART = ["docs/adding-a-target.md", "docs/scaling.md", "docs/selectors.md"];
const STATED_VALUE = /^(\S.*); \/\/ (["'\d[].*)$/gm;

/** Writes an example as a module that imports our source. */
function writeModule(code: string) {
  const file = join(temporaryFolder(), "example.ts");
  const source = (_, entry = "session") => JSON.stringify(join(ROOT, "src", entry, "index.ts"));
  writeFileSync(file, code.replace(/"pipewright(?:\/(\w+))?"/g, source));
  return file;
}

test("no block is in a language that nothing runs", () => {
  const isRun = ({ file, language }) =>
    ["ts", "sh", "json", "elixir", "text", ""].includes(language) || file === "docs/scaling.md";
  expect(BLOCKS.filter((block) => !isRun(block))).toEqual([]);
});

test.for(blocksIn("ts").filter(({ file }) => !APART.includes(file)))(
  "TypeScript in $file runs on the demo shop, and gives the values in its comments",
  async ({ code }) => {
    vi.stubGlobal("visit", visit).stubGlobal("expect", expect);
    onTestFinished(() => void vi.unstubAllGlobals());
    const checked = onApp(code, await demo()).replace(STATED_VALUE, "expect($1).toEqual($2);");
    await import(writeModule(checked));
  },
);

test("the selectors' example gives the values in its comments", async () => {
  const [{ code }] = blocksIn("ts", "docs/selectors.md");
  const paired = code.replace(STATED_VALUE, "pairs.push([$1, $2]);");
  const file = writeModule(`export const pairs = [];\n${paired}`);
  const script = await bundle(pathToFileURL(file), "example");

  const browser = await chromium.launch({ executablePath: findChromium(), args: [LEAN_CHROMIUM] });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(`${(await demo()).url}/products`);
  await page.evaluate(script);
  const pairs = await page.evaluate("example.pairs");
  expect(pairs).not.toEqual([]);
  for (const [actual, stated] of pairs) expect(actual).toEqual(stated);
});

test.for(blocksIn("json"))("JSON in $file is a recording, with no unknown field", ({ code }) => {
  expect(parseRecording(code)).toEqual(JSON.parse(code));
});

test("Elixir parses every example, and finds it formatted", async () => {
  const sources = blocksIn("elixir").map(({ code }) => code);
  expect(await formatElixir(sources)).toEqual(sources);
});
