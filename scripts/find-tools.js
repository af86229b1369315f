import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

export function findCommand(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const suffixes = process.platform === "win32" ? [".exe", ".bat"] : [""];
  const files = names.flatMap((name) => suffixes.map((suffix) => name + suffix));
  return files.flatMap((file) => folders.map((folder) => join(folder, file))).find(existsSync);
}

export function findFirefox() {
  const usualPlaces = [
    "/Applications/Firefox.app/Contents/MacOS/firefox",
    "C:/Program Files/Mozilla Firefox/firefox.exe",
  ];
  return findCommand("firefox-esr", "firefox") ?? usualPlaces.find(existsSync);
}
