import { accessSync, constants, statSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";

const COMMANDS = [
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "chrome",
];

const INSTALL_COMMANDS: Partial<Record<NodeJS.Platform, string>> = {
  darwin: "brew install --cask google-chrome",
  win32: "winget install Google.Chrome",
};

/** The path of a Chromium or Chrome to launch. Throws, with the cure, if there is none. */
export function findChromium(): string {
  const chosen = process.env.PIPEWRIGHT_BROWSER;
  if (chosen) return chosenBrowser(chosen);

  const found =
    [...COMMANDS.flatMap(onPath), ...usualPlaces()].find(isExecutable) ?? playwrightsOwn();
  if (found) return found;

  const install = INSTALL_COMMANDS[process.platform] ?? "npx playwright install chromium";
  throw new Error(
    "No Chromium or Chrome was found on the PATH or in the usual places. " +
      `Install one (${install}), or set PIPEWRIGHT_BROWSER to the path of its executable.`,
  );
}

/** A wrong choice is an error: falling back would quietly run another browser. */
function chosenBrowser(chosen: string): string {
  const found = [chosen, ...onPath(chosen)].find(isExecutable);
  if (found) return found;
  throw new Error(
    `PIPEWRIGHT_BROWSER is "${chosen}", which is not an executable file. ` +
      "Set it to the path of Chromium or Chrome, or unset it to use an installed browser.",
  );
}

function onPath(command: string): string[] {
  const file = process.platform === "win32" ? `${command}.exe` : command;
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  return folders.map((folder) => join(folder, file));
}

function usualPlaces(): string[] {
  if (process.platform === "darwin") {
    return ["/Applications", join(homedir(), "Applications")].flatMap((folder) =>
      ["Chromium", "Google Chrome"].map((app) => join(folder, `${app}.app/Contents/MacOS/${app}`)),
    );
  }
  if (process.platform === "win32") {
    const { LOCALAPPDATA, PROGRAMFILES, "PROGRAMFILES(X86)": x86 } = process.env;
    return [LOCALAPPDATA, PROGRAMFILES, x86].flatMap((folder) =>
      folder
        ? ["Chromium", "Google/Chrome"].map((app) => join(folder, app, "Application/chrome.exe"))
        : [],
    );
  }
  return ["/usr/bin/chromium", "/opt/google/chrome/chrome", "/snap/bin/chromium"];
}

/** Playwright is slow to load, so it is asked last. */
function playwrightsOwn(): string | undefined {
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
