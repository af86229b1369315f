import { accessSync, constants, readFileSync, realpathSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { basename, delimiter, join } from "node:path";

/** A browser's commands, and where its installer puts it on each system. */
interface Browser {
  commands: string[];
  linux: string[];
  macApps: string[];
  windows: string[];
}

const CHROMIUM: Browser = {
  commands: ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"],
  linux: ["/usr/bin/chromium", "/opt/google/chrome/chrome", "/snap/bin/chromium"],
  macApps: ["Chromium", "Google Chrome"],
  windows: ["Chromium/Application/chrome.exe", "Google/Chrome/Application/chrome.exe"],
};

const EDGE: Browser = {
  commands: ["microsoft-edge", "microsoft-edge-stable", "msedge"],
  linux: ["/opt/microsoft/msedge/msedge"],
  macApps: ["Microsoft Edge"],
  windows: ["Microsoft/Edge/Application/msedge.exe"],
};

/** A larger file is the browser itself, and not a script that starts it. */
const LARGEST_SCRIPT = 20_000;

const INSTALL_COMMANDS: Partial<Record<NodeJS.Platform, string>> = {
  darwin: "brew install --cask google-chrome",
  win32: "winget install Google.Chrome",
};

/**
 * The path of a Chromium, Chrome or Edge to launch. If there is none, throws with how to install
 * one.
 */
export function findChromium(): string {
  const chosen = process.env.PIPEWRIGHT_BROWSER;
  if (chosen) return chosenBrowser(chosen);

  // Try Edge last: it comes with Windows, while the others were installed on purpose.
  const found = installed(CHROMIUM) ?? playwrightChromium() ?? installed(EDGE);
  if (found) return found;

  const install = INSTALL_COMMANDS[process.platform] ?? "npx playwright install chromium";
  throw new Error(
    "No Chromium, Chrome or Edge was found on the PATH or in the usual places. " +
      `Install one (${install}), or set PIPEWRIGHT_BROWSER to the path of its executable.`,
  );
}

/** The name of the snap that this executable starts, if it starts one. */
export function snapOf(executable: string): string | undefined {
  // A snap's command is a symlink to `snap`, which picks the snap by the link's name.
  if (basename(realpathSync(executable)) === "snap") return basename(executable);
  if (statSync(executable).size > LARGEST_SCRIPT) return undefined;
  // Ubuntu's chromium-browser is a script that ends in `exec /snap/bin/chromium "$@"`.
  return /^\s*exec\s+\S*\/snap\/bin\/([\w-]+)/m.exec(readFileSync(executable, "utf8"))?.[1];
}

function installed(browser: Browser): string | undefined {
  return [...browser.commands.flatMap(onPath), ...usualPlaces(browser)].find(isExecutable);
}

/** Throws if PIPEWRIGHT_BROWSER is wrong, since a fallback would silently run another browser. */
function chosenBrowser(chosen: string): string {
  const found = [chosen, ...onPath(chosen)].find(isExecutable);
  if (found) return found;
  throw new Error(
    `PIPEWRIGHT_BROWSER is "${chosen}", which is not an executable file. ` +
      "Set it to the path of Chromium, Chrome or Edge, or unset it to use an installed browser.",
  );
}

function onPath(command: string): string[] {
  const file = process.platform === "win32" ? `${command}.exe` : command;
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  return folders.map((folder) => join(folder, file));
}

function usualPlaces({ linux, macApps, windows }: Browser): string[] {
  if (process.platform === "darwin") {
    return ["/Applications", join(homedir(), "Applications")].flatMap((folder) =>
      macApps.map((app) => join(folder, `${app}.app/Contents/MacOS/${app}`)),
    );
  }
  if (process.platform === "win32") {
    const { LOCALAPPDATA, PROGRAMFILES, "PROGRAMFILES(X86)": x86 } = process.env;
    return [LOCALAPPDATA, PROGRAMFILES, x86].flatMap((folder) =>
      folder ? windows.map((path) => join(folder, path)) : [],
    );
  }
  return linux;
}

/** Playwright is slow to load, so it is loaded only if no Chromium or Chrome is installed. */
function playwrightChromium(): string | undefined {
  const { chromium }: typeof import("playwright") = createRequire(import.meta.url)("playwright");
  return [chromium.executablePath()].find(isExecutable);
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
