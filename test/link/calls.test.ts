// What a connected panel can and cannot make a project do.
import {
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { stateFolder } from "../../src/cli/project-state.ts";
import { startLink } from "../../src/cli/serve/link.ts";
import { startOnSavedPort } from "../../src/cli/serve/saved-pairing.ts";
import { toCode } from "../../src/link/handshake.ts";
import { openProject } from "../../src/workspace/open.ts";
import { temporaryFolder } from "../support/command.ts";
import { listen } from "../support/listen.ts";
import { connectAs, EXTENSION } from "./connect.ts";
import { vitestProject } from "./vitest-project.ts";

const RECORDING = readFileSync(
  new URL("../fixtures/version-1/recording.json", import.meta.url),
  "utf8",
);
const request = { recording: RECORDING, recordingId: "one", options: {} };
const HAND_WRITTEN = 'import { test } from "vitest";\n\ntest("mine", () => {});\n';

beforeEach(() => {
  vi.stubEnv("XDG_STATE_HOME", temporaryFolder()).stubEnv("XDG_CACHE_HOME", temporaryFolder());
});

async function serve(root) {
  const { server, moved } = await startOnSavedPort(root, (each) =>
    startLink(openProject(root), each),
  );
  onTestFinished(() => server.close());
  return { ...server, moved, link: await connectAs(EXTENSION, server.pairing) };
}

async function save(link, payload) {
  const plan = await link.call("planSave", payload);
  return plan.id ? link.call("save", { ...payload, planId: plan.id }) : plan;
}

test("two projects at once have their own keys, and each gets only its own test", async () => {
  const [shop, blog] = [vitestProject("shop"), vitestProject("blog")];
  const [one, other] = [await serve(shop), await serve(blog)];
  expect(await connectAs(EXTENSION, { ...other.pairing, key: one.pairing.key })).toBe("refused");
  expect(await other.link.call("status", {})).toEqual({ defaults: { target: "typescript" } });
  expect(await other.link.call("status", { target: "playwright" })).toMatchObject({
    initCommand: "pipewright init --target playwright",
  });

  const { path } = await save(other.link, request);
  expect(readFileSync(join(blog, path), "utf8")).toContain("await visit(");
  expect(readdirSync(shop)).toEqual(["node_modules", "package.json"]);
});

test("a project keeps its code, is served once, and moves if its port is taken", async () => {
  const root = vitestProject("shop");
  const first = await serve(root);
  await expect(serve(root)).rejects.toThrow("already served");
  await first.close();
  const second = await serve(root);
  expect(second).toMatchObject({ pairing: first.pairing, moved: false });
  await second.close();

  const file = join(await stateFolder(root), "link");
  expect(statSync(file).mode & 0o077).toBe(0);
  // As after the command has ended: no process has the file's id.
  writeFileSync(file, toCode(first.pairing));
  const squatter = await listen(createServer(), first.pairing.port);
  onTestFinished(() => squatter.close());
  expect(await serve(root)).toMatchObject({ moved: true, link: { project: { name: "shop" } } });
});

test("code, commands, free paths and unknown calls are refused", async () => {
  const root = vitestProject("shop");
  const { link } = await serve(root);
  const refusals = [
    [{ code: "process.exit()" }, /code/],
    [{ options: { project: { testFolder: ".." } } }, /options\.project/],
    [{ options: { target: "typescript; touch x" } }, /options\.target/],
    [{ options: { module: 'A do File.write!("x", "") end' } }, /module's name/],
    [{ options: { testCase: "A\nSystem.halt()" } }, /module's name/],
    [{ options: { testIdAttribute: 'a"]' } }, /attribute's name/],
    [{ recordingId: "../one" }, /recordingId/],
    [{ recording: 'test("x", () => {})' }, /JSON/],
    [{ file: "../out.test.ts" }, /not one of the project's test files/],
    [{ file: "package.json" }, /not one of the project's test files/],
  ];
  for (const [change, message] of refusals)
    await expect(save(link, { ...request, ...change })).rejects.toThrow(message);
  for (const name of ["init", "constructor"])
    await expect(link.call(name, {})).rejects.toThrow("no call");
  expect(readdirSync(root)).toEqual(["node_modules", "package.json"]);
});

test("neither a title nor a symlink leads out of the project", async () => {
  const [root, outside] = [vitestProject("shop"), temporaryFolder()];
  const { link } = await serve(root);
  writeFileSync(join(outside, "theirs.test.ts"), HAND_WRITTEN);
  symlinkSync(outside, join(root, "test"));
  expect(await save(link, request)).toMatchObject({ kind: "refused" });
  const through = { ...request, file: "test/theirs.test.ts" };
  expect(await save(link, through)).toMatchObject({ kind: "refused" });
  expect((await link.call("run", request)).failure.message).toContain("out of the project");
  expect(readdirSync(outside)).toEqual(["theirs.test.ts"]);

  const other = vitestProject("blog");
  mkdirSync(join(other, "test"));
  symlinkSync(join(outside, "theirs.test.ts"), join(other, "test/theirs.test.ts"));
  const second = (await serve(other)).link;
  await expect(save(second, through)).rejects.toThrow("not one of");
  const recording = JSON.stringify({ ...JSON.parse(RECORDING), title: "../../escape" });
  expect((await save(second, { ...request, recording })).path).toBe("test/escape.test.ts");
  expect(readFileSync(join(outside, "theirs.test.ts"), "utf8")).toBe(HAND_WRITTEN);
});

test("a file that is edited between the diff and the save stays as it was edited", async () => {
  const root = vitestProject("shop");
  const path = join(root, "test/mine.test.ts");
  mkdirSync(join(root, "test"));
  writeFileSync(path, HAND_WRITTEN);
  const { link } = await serve(root);
  const [file] = await link.call("testFiles", {});
  const plan = await link.call("planSave", { ...request, file });
  expect(plan).toMatchObject({ kind: "append", diff: expect.stringContaining("+test(") });

  writeFileSync(path, `${HAND_WRITTEN}// Edited.\n`);
  const refusal = await link.call("save", { ...request, file, planId: plan.id });
  expect(refusal).toMatchObject({ kind: "refused", reason: expect.stringContaining("meanwhile") });
  expect(readFileSync(path, "utf8")).toBe(`${HAND_WRITTEN}// Edited.\n`);
});
