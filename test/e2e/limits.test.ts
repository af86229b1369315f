import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { site } from "../session/drivers.ts";
import { runCommand, temporaryFolder } from "../support/command.ts";

const MB = 2 ** 20;
const url = "http://localhost:4000/";
const effect = { requests: [], events: [], dialogs: [], after: { url, page: "home" } };
const visit = { type: "visit", url, cause: "address", effect };
const flowOf = (steps) =>
  JSON.stringify({ title: "", steps: Array(steps).fill({ type: "navigate", url }) });

function fileOf({ steps = 1, page = "<h1>Home</h1>" }) {
  const pages = { home: page };
  return JSON.stringify({ version: 1, title: "", steps: Array(steps).fill(visit), pages });
}

/** Runs the command on a file, with a heap of so many megabytes. The test's timeout caps its time. */
function capped(megabytes: number, [command, ...flags]: string[], content: string, size?: number) {
  const path = join(temporaryFolder(), "flow.json");
  writeFileSync(path, content);
  if (size) truncateSync(path, size);
  const env = { NODE_OPTIONS: `--max-old-space-size=${megabytes}` };
  return runCommand([command, path, ...flags], { env });
}

test.each([
  ["10 MB", () => [fileOf({ page: "x".repeat(10 * MB + 1) })]],
  ["2,000 levels", () => [fileOf({ page: "<div>".repeat(2 * MB) })]],
  ["5,000 steps", () => [fileOf({ steps: 5001 })]],
  ["5,000 steps", () => [flowOf(5001)]],
  ["200 MB", () => [fileOf({}), 200 * MB + 1]],
])("a file past the limit of %s is refused in 100 MB", { timeout: 30_000 }, async (limit, make) => {
  expect(await capped(100, ["export"], ...make())).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(`^pipewright: Cannot read .* the limit of ${limit}\\.\n$`),
  });
});

test("a file at the limits on steps, depth and page size exports in 500 MB", async () => {
  const page = `${"<div>".repeat(1999)}<h1>Home</h1>`.padEnd(
    10 * MB,
    "<!-- A long comment -->".padStart(999),
  );
  const { status, stdout } = await capped(500, ["export"], fileOf({ steps: 5000, page }));
  expect([status, stdout.match(/visit\("\/"\)/g).length]).toEqual([0, 5000]);
});

test.each([
  ["10 MB", "x".repeat(10 * MB + 1)],
  ["2,000 levels", "<div>".repeat(MB)],
])("a replay fails at a page past the limit of %s", { timeout: 30_000 }, async (limit, page) => {
  const app = await site({ "/": page });
  const { status, stderr } = await capped(100, ["replay", "--base-url", app.url], fileOf({}));
  expect([status, stderr]).toEqual([1, expect.stringContaining(`the limit of ${limit}`)]);
});
