import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { findChromium } from "../../src/session/browser/find-browser.ts";

let folder = "";

function file(name, mode = 0o755) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), "", { mode });
  return join(folder, name);
}

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "pipewright-"));
  vi.stubEnv("PATH", folder);
  vi.stubEnv("PIPEWRIGHT_BROWSER", "");
});

afterEach(() => {
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
  rmSync(folder, { recursive: true });
});

test("takes the first executable file on the PATH", () => {
  mkdirSync(join(folder, "chromium"));
  file("chromium-browser", 0o644);
  const chrome = file("google-chrome");
  expect(findChromium()).toBe(chrome);
});

test("prefers PIPEWRIGHT_BROWSER, as a path or a command", () => {
  file("chromium");
  const own = file("own-build");
  for (const chosen of [own, "own-build"]) {
    vi.stubEnv("PIPEWRIGHT_BROWSER", chosen);
    expect(findChromium()).toBe(own);
  }
});

test("refuses a wrong PIPEWRIGHT_BROWSER instead of running another browser", () => {
  file("chromium");
  vi.stubEnv("PIPEWRIGHT_BROWSER", "/no/such/browser");
  expect(findChromium).toThrow('PIPEWRIGHT_BROWSER is "/no/such/browser", which is not');
});

/** Windows finds its usual places through the environment, so they can be emptied. */
function onEmptyWindows() {
  for (const name of ["LOCALAPPDATA", "PROGRAMFILES", "PROGRAMFILES(X86)"])
    vi.stubEnv(name, folder);
  vi.stubEnv("PLAYWRIGHT_BROWSERS_PATH", folder);
  vi.stubGlobal("process", Object.create(process, { platform: { value: "win32" } }));
}

test("names the cure when there is no browser", () => {
  onEmptyWindows();
  expect(findChromium).toThrow(/No Chromium, Chrome or Edge.*winget install.*PIPEWRIGHT_BROWSER/);
});

test("takes Edge where there is no other", () => {
  onEmptyWindows();
  const edge = file("Microsoft/Edge/Application/msedge.exe");
  expect(findChromium()).toBe(edge);
  const chrome = file("Google/Chrome/Application/chrome.exe");
  expect(findChromium()).toBe(chrome);
});
