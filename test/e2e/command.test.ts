import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { startApp } from "../app/server.ts";
import { createProduct } from "../app/tour.ts";
import { runCommand, temporaryFolder } from "../support/command.ts";
import { formatElixir } from "../support/elixir.ts";
import { servePages } from "../support/pages.ts";
import { startRecord, vacantUrl } from "./start-record.ts";

async function demo() {
  const app = await startApp();
  onTestFinished(app.close);
  return app;
}

function expectOneMessage(result, pattern) {
  expect(result).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(pattern) });
  expect(result.stderr.trim().split("\n")).toHaveLength(1);
}

test("record keeps its files current, ends on Ctrl-C, and export gives the same test", async () => {
  const app = await demo();
  const cwd = temporaryFolder();
  const read = (name) => readFileSync(join(cwd, name), "utf8");
  const files = ["--out", "flow_test.exs", "--save", "flow.json"];
  const { command, page } = await startRecord(`${app.url}/products`, files, cwd);

  await createProduct(page);
  await expect.poll(() => read("flow_test.exs")).toContain("Product created successfully");
  await page.click("nav a", "Products");
  await page.click("#products-13 a", "Delete");
  await page.waitFor("#flash-info", "deleted");
  expect(await command.interrupt()).toMatchObject({ status: 0 });

  const code = read("flow_test.exs");
  expect(code).toContain("Product deleted successfully");
  expect(await formatElixir([code])).toEqual([code]);
  expect(JSON.parse(read("flow.json")).steps.at(-1).effect.dialogs).toMatchObject([
    { type: "confirm", accepted: true },
  ]);
  const exported = await runCommand(["export", "flow.json", "--strict"], { cwd });
  expect(exported).toEqual({ status: 0, stdout: code, stderr: "" });
});

test("record leaves a file that is edited meanwhile, and goes on beside it", async () => {
  const app = await demo();
  const cwd = temporaryFolder();
  const file = join(cwd, "flow_test.exs");
  const { command, page } = await startRecord(`${app.url}/products`, ["--out", file], cwd);
  writeFileSync(file, "mine");
  await createProduct(page);
  const { status, stderr } = await command.interrupt();

  expect([status, readFileSync(file, "utf8")]).toEqual([0, "mine"]);
  const [, beside] = /^Wrote (.*)\.$/m.exec(stderr);
  expect(readFileSync(beside, "utf8")).toContain("Product created successfully");
});

test("record prints the test when its tab closes, and no password", async () => {
  const app = await demo();
  const cwd = temporaryFolder();
  const url = `${app.url}/users/log-in`;
  const { command, page, tab } = await startRecord(url, ["--save", "flow.json"], cwd);
  await page.fill("#user_password", "marker phrase");
  await page.click("button", "Log in with password");
  await page.waitFor("#flash-error");
  await tab.close();

  const { status, stdout, stderr } = await command.ended;
  expect(status).toBe(0);
  expect(stdout).toContain("Invalid email or password");
  expect(stdout + stderr + readFileSync(join(cwd, "flow.json"))).not.toContain("marker");
});

test("an unreachable URL is named", async () => {
  const { href, host } = await vacantUrl();
  expectOneMessage(await runCommand(["record", href, "--headless"]), host);
});

test("a missing browser is named", async () => {
  const site = await servePages({ "/": "Hello" });
  onTestFinished(site.close);
  const env = { PIPEWRIGHT_BROWSER: "/no/such/browser" };
  const result = await runCommand(["record", site.url, "--headless"], { env });
  expectOneMessage(result, /PIPEWRIGHT_BROWSER is "\/no\/such\/browser"/);
});

test("a page that cannot be recorded is refused", async () => {
  expectOneMessage(await runCommand(["record", "chrome://version", "--headless"]), /http/i);
});

test.for([
  ['{"version": 1, "title": "Cut', /flow\.json.*cut off/],
  ['{"name": "another-tool"}', /flow\.json.*not a Pipewright recording/],
  ['{"version": 1, "title": "", "pages": {}, "steps": [{"type": "fly"}]}', /flow\.json.*step 1/],
])("the broken recording %s gives its cause", async ([text, message]) => {
  const cwd = temporaryFolder();
  writeFileSync(join(cwd, "flow.json"), text);
  expectOneMessage(await runCommand(["export", "flow.json"], { cwd }), message);
});
