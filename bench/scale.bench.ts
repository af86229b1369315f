// How time and memory grow from a usual recording to one with ten times the steps, or the page size.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { checkTarget, printTable } from "./report.ts";

/** One target that repeats requests, and one that repeats gestures. */
const WORKS = ["open", "assemble", "phoenix-test", "playwright"];
const USUAL = [30, 100];
const LARGER = { "300 steps": [300, 100], "1 MB pages": [30, 1000] };
/** Ten times the input. Work that is quadratic would give a hundred. */
const MOST_GROWTH = 15;

/** In a process of its own, so that the heap holds nothing else. */
function measure(work: string, size: number[]): { ms: number; megabytes: number } {
  const script = join(import.meta.dirname, "scale/measure.ts");
  const args = ["--expose-gc", "--import", "tsx", script, work, ...size.map(String)];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" }));
}

const growths: number[] = [];
const rows = WORKS.map((work) => {
  const usual = measure(work, USUAL);
  const larger = Object.entries(LARGER).map(([name, size]) => {
    const { ms, megabytes } = measure(work, size);
    const [time, memory] = [ms / usual.ms, megabytes / usual.megabytes];
    growths.push(time, memory);
    return [`${name}: time, memory`, `×${time.toFixed(1)}, ×${memory.toFixed(1)}`];
  });
  return {
    Work: work,
    "30 steps, 100 KB pages": `${usual.ms.toFixed(0)} ms, ${usual.megabytes.toFixed(0)} MB`,
    ...Object.fromEntries(larger),
  };
});

printTable(rows);
checkTarget(
  growths.every((growth) => growth <= MOST_GROWTH),
  `ten times the steps or the page size takes at most ${MOST_GROWTH} times the time and memory`,
);
