import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { findCommand, findFirefox } from "./find-tools.js";
import { fail, run, say } from "./run.js";

/** How to find each program, and its package for each system. */
const TOOLS = {
  Chromium: {
    find: findChromium,
    debian: "chromium",
    ubuntu: "chromium-browser",
    fedora: "chromium",
    brew: "google-chrome",
  },
  Firefox: {
    find: findFirefox,
    debian: "firefox-esr",
    ubuntu: "firefox",
    fedora: "firefox",
    brew: "firefox",
  },
  Elixir: {
    find: () => findCommand("elixir"),
    debian: "elixir",
    ubuntu: "elixir",
    fedora: "elixir",
    brew: "elixir",
  },
};

/** Installs those of the named programs that are missing, or stops and says how to. */
export async function ensureTools(...names) {
  const missing = [];
  for (const name of names) if (!(await TOOLS[name].find())) missing.push(name);
  if (missing.length === 0) return;

  const list = new Intl.ListFormat("en").format(missing);
  const system = findSystem();
  if (!system) fail(`Missing: ${list}. Install with your package manager, then try again.`);

  const command = installCommand(
    system,
    missing.map((name) => TOOLS[name][system]),
  );
  if (!mayInstall(system)) fail(`Missing: ${list}. Run this, then try again:\n\n  ${command}\n`);
  say(`Installing ${list}: ${command}`);
  process.env.DEBIAN_FRONTEND = "noninteractive";
  run(command);
}

/** Asks the product, which takes the npm packages to load. */
async function findChromium() {
  const { tsImport } = await import("tsx/esm/api");
  const product = await tsImport("../src/session/browser/find-browser.ts", import.meta.url);
  try {
    return product.findChromium();
  } catch (error) {
    // Installing a browser would not cure a wrong choice of one.
    if (process.env.PIPEWRIGHT_BROWSER) fail(error.message);
  }
}

function findSystem() {
  if (process.platform === "darwin") return "brew";
  if (findCommand("dnf")) return "fedora";
  if (!findCommand("apt-get")) return undefined;
  const release = existsSync("/etc/os-release") ? readFileSync("/etc/os-release", "utf8") : "";
  return /ubuntu/i.test(release) ? "ubuntu" : "debian";
}

function installCommand(system, packages) {
  const names = packages.join(" ");
  if (system === "brew") return `brew install ${names}`;
  const sudo = isRoot() ? "" : "sudo ";
  if (system === "fedora") return `${sudo}dnf install -y ${names}`;
  return `${sudo}apt-get update && ${sudo}apt-get install -y --no-install-recommends ${names}`;
}

function mayInstall(system) {
  if (system === "brew") return Boolean(findCommand("brew"));
  return isRoot() || spawnSync("sudo", ["--non-interactive", "true"]).status === 0;
}

function isRoot() {
  return process.getuid() === 0;
}
