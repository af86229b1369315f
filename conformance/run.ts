import { join, relative } from "node:path";
import { Command } from "commander";
import { UsageError } from "../src/cli/errors.ts";
import { serializeRecording } from "../src/recording/file.ts";
import { TARGETS } from "./exports.ts";
import type { Flow } from "./flows/flow.ts";
import { flows } from "./flows/index.ts";
import { type Judgement, judge, type Take } from "./judge.ts";
import { keepTake, keepVerdicts, keptTakes } from "./kept.ts";
import { findProject } from "./project.ts";
import { recordFlows } from "./record.ts";
import { OUT, Site } from "./site.ts";

interface Options {
  kept?: boolean;
  target?: string;
  update?: boolean;
}

await new Command("npm run conformance --")
  .description("Holds exports to the real Elixir libraries of the project at PHOENIX_APP.")
  .argument("[flows...]", "run only the flows whose names contain one of these")
  .option("--kept", "export the kept recordings again, with no browser")
  .option("--target <name>", `run only one of: ${TARGETS.join(", ")}`)
  .option("--update", "keep the results in test/fixtures/conformance")
  .action(run)
  .parseAsync()
  .catch((error) => {
    if (!(error instanceof UsageError)) throw error;
    console.error(error.message);
    process.exitCode = 2;
  });

async function run(words: string[], options: Options): Promise<void> {
  const project = findProject(process.env.PHOENIX_APP);
  const chosen = chooseFlows(words);
  const targets = TARGETS.filter((name) => name === (options.target ?? name));
  if (targets.length === 0) throw new UsageError(`The targets are: ${TARGETS.join(", ")}.`);
  const site = new Site(project);

  const takes = options.kept ? keptTakes(chosen) : await record(site, chosen, options);
  for (const { flow, recording } of takes) {
    site.write(`recordings/${flow.name}.json`, serializeRecording(recording));
  }

  const judgements = await judge(site, takes, targets);
  for (const judgement of judgements) explain(judgement);
  console.log(Object.entries(project.versions).flat().join(" "));
  for (const target of targets) {
    const own = judgements.filter((judgement) => judgement.target === target);
    const count = (verdict: string) =>
      `${own.filter((one) => one.verdict === verdict).length} ${verdict}`;
    console.log(`${target}: ${["passed", "warned", "failed"].map(count).join(", ")}`);
    if (options.update) keepVerdicts(target, own);
  }
}

function chooseFlows(words: string[]): Flow[] {
  const stray = words.find((word) => !flows.some(({ name }) => name.includes(word)));
  if (stray) throw new UsageError(`No flow has "${stray}" in its name. See conformance/flows.`);
  return flows.filter(
    ({ name }) => words.length === 0 || words.some((word) => name.includes(word)),
  );
}

async function record(site: Site, chosen: Flow[], { update }: Options): Promise<Take[]> {
  const takes: Take[] = [];
  for await (const take of recordFlows(site, chosen)) {
    if (take instanceof Error) {
      fail(take.message);
      continue;
    }
    takes.push(take);
    if (update) keepTake(take);
    console.log(`recorded ${takes.length}/${chosen.length} ${take.flow.name}`);
  }
  return takes;
}

function explain({ flow, target, file, verdict, reason }: Judgement): void {
  if (verdict !== "failed") return;
  const paths = [file, `recordings/${flow}.json`].map((path) => relative(".", join(OUT, path)));
  fail(`${flow} with ${target}\n${paths.join("\n")}\n${reason?.trim()}`);
}

function fail(message: string): void {
  console.log(`FAILED ${message.replaceAll("\n", "\n    ")}\n`);
  process.exitCode = 1;
}
