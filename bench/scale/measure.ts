// Prints the cost of one piece of work at one size: `measure.ts WORK STEPS KILOBYTES`.
import { GCProfiler, getHeapStatistics } from "node:v8";
import { exportRecording } from "../../src/export/index.ts";
import { documentTree } from "../../src/html/parse.ts";
import { parseRecording, serializeRecording } from "../../src/recording/file.ts";
import { assemble, type Locate } from "../../src/recording/journal/assemble.ts";
import { addressOf } from "../../src/recording/pages/address.ts";
import { align } from "../../src/recording/pages/align.ts";
import { journalOf, recordingOf, type Size } from "./journal.ts";

const WARM_UP = { steps: 20, kilobytes: 50 };

/** Makes the input, and gives the work that is measured. */
function prepare(work: string, size: Size): () => unknown {
  const { entries, pages } = journalOf(size);
  let last = { key: "", tree: documentTree("") };
  const locate: Locate = (trace, key) => {
    if (last.key !== key) last = { key, tree: documentTree(pages[key]) };
    const element = align(last.tree, trace);
    return element && addressOf(element);
  };
  if (work === "assemble") return () => assemble(entries, locate);

  const recording = recordingOf(size);
  const file = Buffer.from(serializeRecording(recording));
  if (work === "open") return () => parseRecording(file);
  return () => {
    const verdicts = exportRecording(recording, { target: work }).steps;
    const warning = verdicts.find(({ state }) => state === "warning");
    if (warning) throw new Error(`The flow must be an ordinary one, but: ${warning.reason}`);
  };
}

const [work, steps, kilobytes] = process.argv.slice(2);
prepare(work, WARM_UP)();
const run = prepare(work, { steps: Number(steps), kilobytes: Number(kilobytes) });
globalThis.gc();

const heap = () => getHeapStatistics().used_heap_size;
const profiler = new GCProfiler();
const [before, start] = [heap(), process.cpuUsage()];
profiler.start();
run();
const { user, system } = process.cpuUsage(start);
const heights = profiler.stop().statistics.map((each) => each.beforeGC.heapStatistics.usedHeapSize);
const peak = Math.max(heap(), ...heights);
console.log(JSON.stringify({ ms: (user + system) / 1000, megabytes: (peak - before) / 1e6 }));
