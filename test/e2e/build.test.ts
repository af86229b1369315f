import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import AdmZip from "adm-zip";
import { expect, test } from "vitest";
import { version } from "../../package.json";
import { writeArchives } from "../../scripts/archives.js";
import { temporaryFolder } from "../support/command.ts";

test.each(["chrome", "firefox"])("the %s zip holds what its manifest names", (name) => {
  const zip = new AdmZip(writeArchives(temporaryFolder())[name]);
  const manifest = JSON.parse(zip.readAsText("manifest.json"));
  const named = JSON.stringify(manifest).match(/[\w./-]+\.(js|html|png)(?=")/g);
  const needed = [...named, "content/recorder.js", "LICENSE"];
  expect(needed.filter((file) => !zip.getEntry(file))).toEqual([]);
  expect(zip.readAsText("licenses/panels.md")).toContain("preact");

  expect(manifest.version).toBe(version);
  // The most that the Chrome Web Store takes.
  expect(manifest.description.length).toBeLessThanOrEqual(132);
  for (const size of [16, 32, 48, 128]) {
    const png = zip.readFile(manifest.icons[size]);
    expect([png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([size, size]);
  }
});

test("the source zip holds what the build reads, and nothing built", () => {
  const zip = new AdmZip(writeArchives(temporaryFolder()).source);
  const files = zip.getEntries().map(({ entryName }) => entryName);
  const needed = ["package-lock.json", "vite.config.ts", "src/extension/background/main.ts"];
  expect(files).toEqual(expect.arrayContaining(needed));
  expect(files.filter((file) => /^(dist|node_modules)\//.test(file))).toEqual([]);
});

test("web-ext lint finds no error in the Firefox zip, and warns only of two libraries", () => {
  const zip = writeArchives(temporaryFolder()).firefox;
  const lint = ["node_modules/web-ext/bin/web-ext.js", "lint", "-s", zip, "-o", "json"];
  const env = { ...process.env, NO_UPDATE_NOTIFIER: "1" };
  const { status, stdout } = spawnSync(process.execPath, lint, { env, encoding: "utf8" });
  const { errors, warnings } = JSON.parse(stdout);
  expect([status, errors]).toEqual([0, []]);
  // Preact's `dangerouslySetInnerHTML` and Prism's `highlightElement`. We use neither.
  expect(warnings.map(({ message }) => message)).toEqual(
    Array(2).fill("Unsafe assignment to innerHTML"),
  );
});

test.each(["chrome", "firefox"])("the %s build has no eval and no remote code", (name) => {
  const read = (file) => readFileSync(`dist/${name}/${file}`, "utf8");
  const files = readdirSync(`dist/${name}`, { recursive: true, encoding: "utf8" });
  const sources = files.filter((file) => /\.(js|json|html|css)$/.test(file));
  const evaluates = /unsafe-eval|(?<![\w.$])(eval|Function)\(/;
  const loads =
    /importScripts\(|(\bimport ?\(?|\bfrom ?|\b(src|href)=|url\()["'`]?(https?:)?\/\/\w/;
  expect(sources).toContain("content/recorder.js");
  expect(sources.filter((file) => evaluates.test(read(file)) || loads.test(read(file)))).toEqual(
    [],
  );

  // Chrome's default policy forbids both, as does the one that we give Firefox.
  expect(JSON.parse(read("manifest.json")).content_security_policy).toEqual(
    name === "firefox" ? { extension_pages: "script-src 'self'" } : undefined,
  );
  // These keys would open the extension to pages.
  const opening = /sandbox|web_accessible|externally_connectable/;
  expect(read("manifest.json")).not.toMatch(opening);
});
