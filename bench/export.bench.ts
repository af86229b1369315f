// `pipewright export` as a whole process: its time against parse5's, and its memory against the file.
import { execFileSync, execSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { checkTarget, median, printTable } from "./report.ts";
import type { Size } from "./scale/journal.ts";

const USUAL = { steps: 30, kilobytes: 100 };
const LARGE = [
  { steps: 600, kilobytes: 100 },
  { steps: 60, kilobytes: 1000 },
];
const ROUNDS = 7;
const MOST_TIME = 1.5;
const MOST_MEMORY = 4;
/** Node itself, the trees that are kept, and those of the step at hand. */
const CONSTANT_MB = 250;

const EXPORT = [resolve("dist/lib/cli/main.js"), "export", "--strict"];
const PARSE = [resolve("bench/export/parse.js")];
const USAGE = pathToFileURL(resolve("bench/export/usage.js")).href;

execSync("npm run -s build:package", { stdio: "inherit" });
const folder = mkdtempSync(join(tmpdir(), "pipewright-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

/** In a process of its own, since Linux counts a parent's memory in the peak of its child. */
function fileOf({ steps, kilobytes }: Size): string {
  const path = join(folder, "recording.json");
  const args = ["--import", "tsx", "bench/export/write.ts", path, `${steps}`, `${kilobytes}`];
  execFileSync(process.execPath, args);
  return path;
}

function measure(args: string[], path: string): { ms: number; cpu: number; megabytes: number } {
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ["--import", USAGE, ...args, path], {
    cwd: folder,
    encoding: "utf8",
    stdio: ["ignore", "ignore", "pipe"],
  });
  if (status !== 0) throw new Error(stderr);
  return { ms: performance.now() - start, ...JSON.parse(stderr) };
}

const usual = fileOf(USUAL);
const rounds = Array.from({ length: ROUNDS }, () => [
  measure(EXPORT, usual),
  measure(PARSE, usual),
]);
const times = Object.entries({ ms: "Elapsed", cpu: "CPU" }).map(([key, name]) => {
  const [ours, bare] = [0, 1].map((side) => median(rounds.map((round) => round[side][key])));
  return { name, ours, bare };
});
printTable(
  times.map(({ name, ours, bare }) => ({
    "30 steps, 100 KB pages": name,
    "Export, ms": ours.toFixed(0),
    "parse5 alone, ms": bare.toFixed(0),
    Ratio: (ours / bare).toFixed(2),
  })),
);

const memories = LARGE.map((size) => {
  const path = fileOf(size);
  const [file, { ms, megabytes }] = [statSync(path).size / 1e6, measure(EXPORT, path)];
  return { ...size, file, ms, megabytes, ratio: (megabytes - CONSTANT_MB) / file };
});
printTable(
  memories.map(({ steps, kilobytes, file, ms, megabytes, ratio }) => ({
    Recording: `${steps} steps, ${kilobytes} KB pages`,
    "File, MB": file.toFixed(0),
    "Time, s": (ms / 1000).toFixed(1),
    "Peak memory, MB": megabytes.toFixed(0),
    [`Beyond ${CONSTANT_MB} MB, against the file`]: ratio.toFixed(1),
  })),
);

checkTarget(
  times.every(({ ours, bare }) => ours <= MOST_TIME * bare),
  `an export takes at most ${MOST_TIME} times as long as a process that only parses its pages`,
);
checkTarget(
  memories.every(({ ratio }) => ratio <= MOST_MEMORY),
  `an export's memory is at most ${MOST_MEMORY} times the file, plus ${CONSTANT_MB} MB`,
);
