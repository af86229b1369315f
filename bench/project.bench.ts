// What a project adds to an export, and what "Run again" in the panel takes beside `mix test`.
// It uses a copy of the Phoenix app in PHOENIX_APP, or else a plain Mix project.
import { execSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { PACKAGE_ROOT } from "../src/system/paths.ts";
import { openProject } from "../src/workspace/open.ts";
import { NEW_NOTE, PLAIN_APP } from "../test/mix/plain-app.ts";
import { checkTarget, median, printTable } from "./report.ts";

const EXPORT_ROUNDS = 9;
const RUN_ROUNDS = 3;
const RECORDING = join(PACKAGE_ROOT, "test/fixtures/version-1/recording.json");

const { PHOENIX_APP } = process.env;
const folder = realpathSync(mkdtempSync(join(tmpdir(), "pipewright-")));
const [inside, outside] = [join(folder, "app"), join(folder, "elsewhere")];
process.env.XDG_CACHE_HOME = join(folder, "cache");

function makeProject(): void {
  mkdirSync(outside);
  if (PHOENIX_APP) {
    cpSync(PHOENIX_APP, inside, {
      recursive: true,
      preserveTimestamps: true,
      verbatimSymlinks: true,
    });
    return;
  }
  for (const [path, text] of Object.entries(PLAIN_APP)) {
    mkdirSync(dirname(join(inside, path)), { recursive: true });
    writeFileSync(join(inside, path), text);
  }
}

function timed(command: string, args: string[], cwd: string): number {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, encoding: "utf8" });
  if (status !== 0) throw new Error(`${command} failed:\n${stdout}${stderr}`);
  return performance.now() - start;
}

/** The two take turns, so that a busy moment falls on both. */
async function compare(work: string, rounds: number, round: () => Promise<[number, number]>) {
  const pairs: [number, number][] = [];
  for (let count = 0; count < rounds; count++) pairs.push(await round());
  const [ours, other] = [0, 1].map((side) => Math.round(median(pairs.map((pair) => pair[side]))));
  return { work, ours, other, ratio: median(pairs.map(([one, two]) => one / two)) };
}

function compareExports(work: string, flags: string[]) {
  const main = join(PACKAGE_ROOT, "dist/lib/cli/main.js");
  const args = [main, "export", RECORDING, "--target", "phoenix-test", ...flags];
  const exportIn = (cwd: string) => timed(process.execPath, args, cwd);
  return compare(work, EXPORT_ROUNDS, async () => [exportIn(inside), exportIn(outside)]);
}

async function compareRuns() {
  const project = openProject(inside);
  // Any app has a home page, though nothing is known of its text.
  const home = { ...NEW_NOTE, steps: NEW_NOTE.steps.slice(0, 1), pages: { home: "" } };
  const [recording, options] = [PHOENIX_APP ? home : NEW_NOTE, { recordingId: "bench" }];
  const plan = await project.planSave(recording, options);
  if (plan.kind === "refused") throw new Error(plan.reason);
  await project.save(recording, options, plan.id);

  async function run(): Promise<number> {
    const start = performance.now();
    const { failure } = await project.run(recording, options, { keepStandby: true });
    if (failure) throw new Error(failure.message);
    return performance.now() - start;
  }
  let pause = await run();
  return compare("Run again, beside a cold `mix test`", RUN_ROUNDS, async () => {
    // A person reads the result, while the next run's VM starts.
    await sleep(1.5 * pause);
    pause = timed("mix", ["test", plan.path], inside);
    return [await run(), pause];
  }).finally(() => project.stopStandby());
}

try {
  execSync("npm run -s build:package", { cwd: PACKAGE_ROOT, stdio: "inherit" });
  makeProject();
  const { problem } = await openProject(inside).info();
  if (problem) throw new Error(problem);
  const exports = [
    await compareExports("`export` in the project, beside outside it", []),
    await compareExports("The same with `--out`", ["--out", "test/bench_test.exs"]),
  ];
  const again = await compareRuns();

  console.log(`${PHOENIX_APP ? `The app in ${PHOENIX_APP}` : "A plain Mix project"}:\n`);
  printTable(
    [...exports, again].map(({ work, ours, other, ratio }) => ({
      Work: work,
      ms: ours,
      "Beside, ms": other,
      Ratio: ratio.toFixed(2),
    })),
  );
  checkTarget(
    exports.every(({ ratio }) => ratio <= 1.2),
    "export inside an unchanged project takes at most 1.2× export outside one",
  );
  checkTarget(again.ratio <= 0.5, "Run again takes at most half of a cold `mix test`");
} finally {
  rmSync(folder, { recursive: true, force: true });
}
