// A new user's project: it installs the package, then types the manual's commands in order.
import { readdirSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { chromium } from "playwright";
import { afterAll, beforeAll, expect, test } from "vitest";
import { exportRecording } from "../../../src/export/index.ts";
import { parseRecording, serializeRecording } from "../../../src/recording/file.ts";
import { findChromium } from "../../../src/session/browser/find-browser.ts";
import { startApp } from "../../app/server.ts";
import { createProduct } from "../../app/tour.ts";
import { blocksIn, COMMANDS, onApp, ROOT } from "../../docs/markdown.ts";
import { appWith, NEW_NOTE, PLAIN_APP } from "../../mix/plain-app.ts";
import { chromiumSurface } from "../../support/browser/chromium.ts";
import { View } from "../../support/browser/view.ts";
import { listen } from "../../support/listen.ts";
import { installPacked } from "./project.ts";

const linesLike = (pattern) => COMMANDS.map(({ line }) => line).filter((l) => pattern.test(l));
const isSynopsis = (line) => line.includes("[");
// These run a test of a Phoenix project, which this one is not.
const needsPhoenix = (line) => /--(from|sandbox)\b/.test(line);
const examplesOf = (verbs) =>
  linesLike(new RegExp(`^(npx )?pipewright (${verbs}) `)).filter(
    (line) => !isSynopsis(line) && !needsPhoenix(line),
  );

let project: Awaited<ReturnType<typeof installPacked>>;
let app: Awaited<ReturnType<typeof startApp>>;
let recording: string;

beforeAll(async () => {
  [project, app] = await Promise.all([installPacked(), startApp()]);
});

afterAll(async () => {
  await app?.close();
  project?.remove();
});

/** The names of the products that were created since the last call. */
function created(): string[] {
  const params = app.requests.splice(0).flatMap((request) => request.params);
  return params.filter(([name, value]) => name === "product[name]" && value).map(([, v]) => v);
}

test.for(examplesOf("record"))("%s", async (line) => {
  const vacant = await listen(createServer());
  await vacant.close();
  const driven = `--headless --remote-debugging-port ${new URL(vacant.url).port}`;
  const command = project.start(`${onApp(line, app)} ${driven}`);
  await expect.poll(command.output, { timeout: 60_000 }).toMatch(/^Recording/m);

  const [context] = (await chromium.connectOverCDP(vacant.url)).contexts();
  const tab = context.pages().find((page) => page.url().startsWith(app.url));
  await tab.goto(`${app.url}/products`);
  await createProduct(new View(chromiumSurface(tab.mainFrame())));
  expect(await command.interrupt()).toMatchObject({ status: 0 });

  expect(project.read(/--out (\S+)/.exec(line)[1])).toContain("Product created successfully");
  recording = project.read(/--save (\S+)/.exec(line)[1]);
  expect(created()).toEqual(["Brass Lamp"]);
});

test.for(examplesOf("export|replay"))("%s", async (line) => {
  project.write(/\S+\.json/.exec(line)[0], recording);
  const printed = await project.run(onApp(line, app));
  const [, out] = /--out (\S+)/.exec(line) ?? [];
  if (line.includes("replay")) expect(created()).toContain("Brass Lamp");
  else expect(out ? project.read(out) : printed).toContain("Brass Lamp");
});

test.for(linesLike(/^pipewright /).filter(isSynopsis))("--help agrees with %s", async (line) => {
  const flagsIn = (text) => new Set(text.match(/(?<=\[|^ {2}(-\w, )?)--[\w-]+/gm));
  const help = await project.run(`pipewright ${line.split(" ")[1]} --help`);
  expect(flagsIn(help)).toEqual(flagsIn(`${line} [--help]`));
});

test("init, export --run and fix find their Elixir scripts", { timeout: 240_000 }, async () => {
  const scriptsIn = (root) =>
    readdirSync(join(root, "src/mix/scripts"), { recursive: true }).sort();
  expect(scriptsIn(join(project.root, "node_modules/pipewright"))).toEqual(scriptsIn(ROOT));

  for (const [path, text] of Object.entries(PLAIN_APP)) project.write(`notes/${path}`, text);
  project.write("notes/note.json", serializeRecording(NEW_NOTE));
  const run = (line, input = "") => project.start(line, {}, { folder: "notes", input }).ended;
  // To agree would fetch PhoenixTest.
  expect(await run("pipewright init", "n\n")).toMatchObject({
    status: 1,
    output: expect.stringMatching(/^\+.*\{:phoenix_test, /m),
  });
  expect(await run("pipewright export note.json --out test/note_test.exs --run")).toMatchObject({
    status: 0,
    output: expect.stringContaining("The test passed."),
  });

  const saved = project.read("notes/test/note_test.exs");
  project.write("notes/lib/notes.ex", appWith("Add a note"));
  expect(await run("pipewright fix test/note_test.exs --write")).toMatchObject({ status: 0 });
  expect(project.read("notes/test/note_test.exs")).toBe(saved.replace("New note", "Add a note"));
});

/** Runs the manual's shard lines on three exports, and expects each export to run once. */
async function expectShards(runner, target, fileOf, env = {}) {
  const names = ["Brass Kettle", "Brass Lamp", "Brass Tray"];
  for (const [index, name] of names.entries()) {
    const variant = parseRecording(recording.replaceAll("Brass Lamp", name));
    project.write(fileOf(index), exportRecording(variant, { target }).code);
  }
  const shards = [];
  for (const line of linesLike(new RegExp(`^npx ${runner} .*--shard`))) {
    await project.run(line, { BASE_URL: app.url, ...env });
    shards.push(created());
  }
  expect(shards.map(({ length }) => length)).toEqual([2, 1]);
  expect(shards.flat().sort()).toEqual(names);
}

test("Vitest splits an exported suite into shards", () =>
  expectShards("vitest", "typescript", (index) => `test/features/${index}.test.ts`));

test("Playwright's shards and the browser driver run on a Playwright server", async () => {
  project.write("server.js", blocksIn("js", "docs/scaling.md")[0].code);
  const server = project.start("node server.js", { PIPEWRIGHT_BROWSER: findChromium() });
  await expect.poll(server.output).toMatch(/^ws:\/\/127\.0\.0\.1:.*\n/);
  // Neither client could start a browser of its own.
  const env = {
    PW_TEST_CONNECT_WS_ENDPOINT: server.output().trim(),
    PIPEWRIGHT_BROWSER: "absent",
    PLAYWRIGHT_BROWSERS_PATH: "absent",
  };
  await expectShards("playwright", "playwright", (index) => `test/browser/${index}.spec.ts`, env);

  project.write("remote.js", onApp(blocksIn("ts", "docs/scaling.md")[0].code, app));
  await project.run("node remote.js", env);
  expect(app.requests.map(({ path }) => path)).toEqual(["/products", "/products/new"]);
});

/** For each entry point, a use that type-checks only if its types are there and are not `any`. */
const USES = {
  session: `import { type Session, visit } from "pipewright";
    const session: Session = await visit("/").clickLink("Users").assertHas("a", { count: 1 });
    // @ts-expect-error
    session.query("a").length.trim();
    // @ts-expect-error
    visit("/", { driver: "telnet" });`,
  html: `import { parseDocument } from "pipewright/html";
    // @ts-expect-error
    parseDocument("").query("a").attribute("href").trim();`,
  selector: `import { type Candidate, bestSelector, selectorsFor } from "pipewright/selector";
    export const candidates: Candidate[] = selectorsFor(document.body);
    // @ts-expect-error
    bestSelector("body");`,
};

// Each gets only the globals of where it runs, and the packages' own declarations are checked too.
test.for([
  ["session", "--lib es2022 --types node"],
  ["html", "--lib es2022"],
  ["selector", "--lib es2022,dom"],
])("the types of %s hold under nodenext and bundler", async ([entry, globals]) => {
  project.write(`${entry}.ts`, USES[entry]);
  for (const modules of ["nodenext", "preserve --moduleResolution bundler"]) {
    const line = `tsc --noEmit --strict --target es2022 --module ${modules} ${globals} ${entry}.ts`;
    expect(await project.run(line)).toBe("");
  }
});

test("each entry point loads, and exports what it always has", async () => {
  const script = `for (const entry of ["", "/html", "/selector"])
    console.log(Object.keys(await import("pipewright" + entry)).join(" "));`;
  project.write("entries.js", script);
  expect((await project.run("node entries.js")).split(/\s/)).toEqual(
    expect.arrayContaining([
      ...["baseUrl", "visit"],
      ...["fromTree", "parseDocument", "parseFragment"],
      ...["bestSelector", "nthChildPath", "selectorsFor"],
    ]),
  );
});
