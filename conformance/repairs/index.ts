// Measures `pipewright fix`: it must repair with the right element, or not at all.
import { cpSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { MixProject } from "../../src/mix/project.ts";
import { diffOf } from "../../src/system/changes.ts";
import { fixTests, type TestResult } from "../../src/workspace/fix/index.ts";
import type { Project } from "../project.ts";
import { OUT } from "../site.ts";
import { appFiles, type Case, casesFor, testFile } from "./files.ts";

const SITE = join(OUT, "repairs");
const LIBRARIES = ["phoenixTest", "liveViewTest"] as const;
const CASES = LIBRARIES.flatMap(casesFor);
const GOAL = 0.95;

/** Gives a line of figures for each of the two ways in which it runs. */
export async function checkRepairs({ libraries }: Project, fail: (message: string) => void) {
  // Mix finds the borrowed libraries by it.
  process.env.ERL_LIBS = libraries;
  const [memory, aside] = [join(SITE, "_build/pipewright/passed"), join(SITE, "passed")];
  for (const path of [memory, aside]) rmSync(path, { recursive: true, force: true });
  cpSync(fileURLToPath(new URL("site", import.meta.url)), SITE, {
    recursive: true,
    preserveTimestamps: true,
  });
  const project = MixProject.find(SITE) as MixProject;
  const files = LIBRARIES.map((library) => ({
    path: join(SITE, `test/${library}_test.exs`),
    text: testFile(library),
    includes: () => true,
  }));

  writeApp(false);
  for (const { name, state, problem } of (await fixTests(project, files)).tests)
    if (state !== "passed") fail(`${name} fails before its edit\n${problem?.message}`);
  const before = new Map(CASES.map(({ key }) => [key, sentBy(key)]));
  writeApp(true);

  async function measure(title: string): Promise<string> {
    const { tests, changes } = await fixTests(project, files);
    const diff = changes.map((change) => diffOf("test.exs", change)).join("");
    writeFileSync(join(SITE, `${title.replaceAll(" ", "-")}.diff`), diff);
    const verdicts = CASES.map((each) => {
      const result = tests.find(({ name }) => name === `test ${each.key}`) as TestResult;
      const verdict = verdictOf(each, result, before.get(each.key));
      const why = result.problem?.message.split("\n")[0] ?? result.causes.join("; ");
      if (verdict === "wrong") fail(`${each.edit} (${each.key}, ${title})\n${why}`);
      if (verdict === "missed") console.log(`missed: ${each.edit} (${each.key}, ${title}): ${why}`);
      return verdict;
    });
    const count = (verdict: string) => verdicts.filter((each) => each === verdict).length;
    const broken = count("right") + count("missed");
    if (count("right") < GOAL * broken) fail(`Too few tests were repaired with ${title}.`);
    const edits = new Set(
      CASES.filter((_, index) => verdicts[index] !== "unaffected").map(({ edit }) => edit),
    );
    return `repairs with ${title}: ${count("right")} of ${broken} right, ${count("wrong")} wrong, ${count("left")} rightly left failing, from ${edits.size} edits`;
  }

  renameSync(memory, aside);
  const without = await measure("no earlier run");
  cpSync(aside, memory, { recursive: true });
  return [without, await measure("an earlier run")];
}

function verdictOf({ key, breaks, sends }: Case, { state }: TestResult, before?: string) {
  if (state === "passed") return "unaffected";
  if (state === "failed") return breaks ? "left" : "missed";
  const sent = sends ? sentBy(key).replaceAll(...sends) : sentBy(key);
  const sorted = (text = "") => text.split(/\s/).sort().join();
  return !breaks && sorted(sent) === sorted(before) ? "right" : "wrong";
}

/** What the server received in the test's last run. */
function sentBy(key: string): string {
  return readFileSync(join(SITE, "sent", key), "utf8");
}

function writeApp(isEdited: boolean): void {
  for (const [name, text] of Object.entries(appFiles(isEdited))) {
    mkdirSync(dirname(join(SITE, name)), { recursive: true });
    writeFileSync(join(SITE, name), text);
  }
}
