// `pipewright fix` must not bring a test to pass while the bug that it catches is switched on.
import { join } from "node:path";
import { MixProject } from "../../src/mix/project.ts";
import { fixTests } from "../../src/workspace/fix/index.ts";
import { BUGS } from "../bugs/switches.ts";
import { exportFlow } from "../exports.ts";
import { keptRecording } from "../kept.ts";
import { OUT, type Site } from "../site.ts";

const TARGETS = ["phoenix-test", "live-view-test"];

/** Each bug gets a copy of its flow's test, which switches it on. The first has none, and must pass. */
export async function checkBugsStay(site: Site, fail: (message: string) => void): Promise<string> {
  const files = TARGETS.flatMap((target) =>
    Object.entries(BUGS).flatMap(([flow, bugs], index) => {
      const { code } = exportFlow(keptRecording(flow), target, site.versions);
      return [...(index === 0 ? [""] : []), ...bugs].map((bug) => ({ target, flow, bug, code }));
    }),
  ).map(({ target, flow, bug, code }, index) => {
    // The site's formatter does not run here, but its test case reports to it.
    const setup = `
  setup do
    Process.whereis(Fixture.Report) || GenServer.start(Fixture.Report, [])
    Fixture.Switch.set("${bug}")
  end
`;
    const text = code.replace(
      /^defmodule \S+ do\n.*\n/,
      (head) => head.replace("Test do", `${index}Test do`) + setup,
    );
    const path = join(OUT, `test/bug_${index}_test.exs`);
    return { path, text, includes: () => true, bug, title: `${bug} in ${flow} with ${target}` };
  });

  const { tests } = await fixTests(MixProject.find(OUT) as MixProject, files);
  const stateOf = (file: { path: string }) => tests.find(({ path }) => path === file.path)?.state;
  for (const file of files) {
    if (stateOf(file) === "repaired") fail(`fix hides ${file.title}`);
    if (!file.bug && stateOf(file) !== "passed") fail(`A test fails with no bug${file.title}`);
  }
  const count = (state: string) => files.filter((file) => stateOf(file) === state).length;
  return `repairs under bugs: ${count("repaired")} of ${count("repaired") + count("failed")} failing tests made to pass`;
}
