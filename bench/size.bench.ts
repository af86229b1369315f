import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { checkTarget, printTable } from "./report.ts";

/** Where each part is in the npm package, and the most that it may weigh, in KB. */
const PARTS: [name: string, prefix: string, budget: number][] = [
  ["Content script: tap", "dist/chrome/content/tap.js", 8],
  ["Content script: recorder", "dist/chrome/content/recorder.js", 100],
  ["Content script: inspector", "dist/chrome/content/inspector.js", 70],
  ["Content script: replay", "dist/chrome/content/replay.js", 30],
  ["Extension for Chrome", "dist/chrome/", 1400],
  ["Extension for Firefox", "dist/firefox/", 1400],
  ["Library and command", "dist/lib/", 1800],
  ["The whole npm package", "", 4500],
];

const kilobytes = (buffers: Buffer[]) => Math.ceil(Buffer.concat(buffers).length / 1000);

// Packing builds afresh.
const [{ files }] = JSON.parse(execSync("npm pack --dry-run --json --silent").toString());
const rows = PARTS.map(([name, prefix, budget]) => {
  const contents = files
    .filter(({ path }) => path.startsWith(prefix))
    .map(({ path }) => readFileSync(path));
  return {
    Part: name,
    Files: contents.length,
    KB: kilobytes(contents),
    "Gzipped, KB": kilobytes([gzipSync(Buffer.concat(contents))]),
    "Budget, KB": budget,
  };
});
printTable(rows);
checkTarget(
  rows.every((row) => row.Files > 0 && row.KB <= row["Budget, KB"]),
  "each part is within its budget",
);
