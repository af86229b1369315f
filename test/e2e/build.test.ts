import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";

test("web-ext lint finds no error in the Firefox build", () => {
  const lint = ["node_modules/web-ext/bin/web-ext.js", "lint", "-s", "dist/firefox", "-o", "json"];
  const env = { ...process.env, NO_UPDATE_NOTIFIER: "1" };
  const { status, stdout } = spawnSync(process.execPath, lint, { env, encoding: "utf8" });
  expect(JSON.parse(stdout).errors).toEqual([]);
  expect(status).toBe(0);
});

test.each(["chrome", "firefox"])("the %s build neither allows nor calls eval", (name) => {
  const files = readdirSync(`dist/${name}`, { recursive: true, encoding: "utf8" });
  const sources = files.filter((file) => /\.js(on)?$/.test(file));
  const evaluates = (file) =>
    /unsafe-eval|(?<![\w.$])(eval|Function)\(/.test(readFileSync(`dist/${name}/${file}`, "utf8"));
  expect(sources).toContain("manifest.json");
  expect(sources.filter(evaluates)).toEqual([]);
});
