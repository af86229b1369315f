import { UsageError } from "../../src/system/errors.ts";
import { exportFlow } from "../exports.ts";
import { pageName } from "../flows/flow.ts";
import { keptRecording } from "../kept.ts";
import type { Site } from "../site.ts";
import { BUGS, HARMLESS } from "./switches.ts";

/** The targets that are held to the goal. Any other without a browser can be measured by name. */
export const MEASURED = ["phoenix-test", "live-view-test"];
const GOAL = 0.9;

type Reports = Record<string, Record<string, { failure: string | null }>>;

/** Runs the kept flows' exports under each bug and each harmless change, in one run of Mix. */
export async function measureBugs(
  site: Site,
  targets: string[],
  fail: (message: string) => void,
): Promise<string[]> {
  const fileOf = (flow: string, target: string) => `test/${target}/${pageName(flow)}_test.exs`;
  const filesOf = (flows: string[]) =>
    targets.flatMap((target) => flows.map((flow) => fileOf(flow, target)));
  const flows = Object.keys(BUGS);
  for (const target of targets)
    for (const flow of flows)
      site.write(fileOf(flow, target), exportFlow(keptRecording(flow), target, site.versions).code);

  const bugs = Object.entries(BUGS).flatMap(([flow, names]) => names.map((bug) => ({ flow, bug })));
  const runs = [
    ...["", ...HARMLESS].map((name) => ({ switch: name, files: filesOf(flows) })),
    ...bugs.map(({ flow, bug }) => ({ switch: bug, files: filesOf([flow]) })),
  ];
  site.write("switches.json", JSON.stringify(runs));
  site.remove("switched.json");
  const output = await site.mix(["run", "test/switches.exs"]);
  const reports: Reports | null = JSON.parse(site.read("switched.json") ?? "null");
  if (!reports) throw new UsageError(`The tests did not run:\n${output}`);

  return targets.map((target) => {
    const failure = (name: string, flow: string) => reports[name]?.[fileOf(flow, target)]?.failure;
    // A test that fails anyway catches nothing.
    const missed = bugs.filter(({ flow, bug }) => failure("", flow) || !failure(bug, flow));
    const broken = flows.flatMap((flow) => {
      const name = ["", ...HARMLESS].find((each) => failure(each, flow));
      if (name === undefined) return [];
      return `${flow} with ${target}, under ${name || "no change"}\n${failure(name, flow)}`;
    });
    const caught = bugs.length - missed.length;
    if (MEASURED.includes(target)) {
      broken.forEach(fail);
      if (caught < bugs.length * GOAL) fail(`${target} catches less than ${GOAL * 100}% of bugs`);
    }
    return [
      `bugs: ${target} catches ${caught} of ${bugs.length}; ${broken.length} of ${flows.length} tests break with no bug`,
      ...missed.map(({ bug }) => `  missed ${bug}`),
    ].join("\n");
  });
}
