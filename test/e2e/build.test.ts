import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";

test("web-ext lint finds no error in the Firefox build", () => {
  const lint = ["node_modules/web-ext/bin/web-ext.js", "lint", "-s", "dist/firefox", "-o", "json"];
  const env = { ...process.env, NO_UPDATE_NOTIFIER: "1" };
  const { status, stdout } = spawnSync(process.execPath, lint, { env, encoding: "utf8" });
  expect(JSON.parse(stdout).errors).toEqual([]);
  expect(status).toBe(0);
});
