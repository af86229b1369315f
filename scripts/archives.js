import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import AdmZip from "adm-zip";
import { root } from "./run.js";

/** All that `npm ci && npm run build:extension` reads. Mozilla's reviewers build the add-on again. */
const SOURCES = [
  "icons",
  "manifest.json",
  "package-lock.json",
  "package.json",
  "panels",
  "scripts",
  "src",
  "tsconfig.json",
  "vite.config.ts",
];

const HOW_TO_BUILD = `With Node 20.19 or later, on any system:

    npm ci
    npm run build:extension

The add-on is then in dist/firefox.
`;

/** Zips the two builds in dist/ and their source into `folder`, and gives the three paths. */
export function writeArchives(folder) {
  const { name, version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const zips = { chrome: zipBuild("chrome"), firefox: zipBuild("firefox"), source: zipSource() };
  const paths = {};
  for (const [kind, zip] of Object.entries(zips)) {
    paths[kind] = join(folder, `${name}-${version}-${kind}.zip`);
    zip.addLocalFile(join(root, "LICENSE"));
    zip.writeZip(paths[kind]);
  }
  return paths;
}

function zipBuild(browser) {
  const zip = new AdmZip();
  zip.addLocalFolder(join(root, "dist", browser));
  return zip;
}

function zipSource() {
  const zip = new AdmZip();
  for (const source of SOURCES) {
    const path = join(root, source);
    if (statSync(path).isDirectory()) zip.addLocalFolder(path, source);
    else zip.addLocalFile(path);
  }
  zip.addFile("README.md", HOW_TO_BUILD);
  return zip;
}
