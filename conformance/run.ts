import { join, relative } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { Command } from "commander";
import { serializeRecording } from "../src/recording/file.ts";
import { UsageError } from "../src/system/errors.ts";
import { inBrowser } from "./browsers.ts";
import { MEASURED, measureBugs } from "./bugs/measure.ts";
import { DATA, measureData } from "./data/measure.ts";
import { TARGETS } from "./exports.ts";
import type { Flow } from "./flows/flow.ts";
import { allFlows } from "./flows/index.ts";
import { type Judgement, judge, type RecordedFlow, SUITE } from "./judge.ts";
import { keepAnswers, keepFlow, keepVerdicts, keptFlows } from "./kept.ts";
import { canRender, obstacle } from "./libraries.ts";
import { modelAnswer } from "./model/answer.ts";
import { ask } from "./model/ask.ts";
import { questions } from "./model/questions.ts";
import { findProject } from "./project.ts";
import { recordFlows } from "./record.ts";
import { checkBugsStay } from "./repairs/bugs.ts";
import { checkRepairs } from "./repairs/index.ts";
import { replay } from "./replay.ts";
import { OUT, Site } from "./site.ts";

interface Options {
  kept?: boolean;
  target?: string;
  update?: boolean;
  seed: string;
  repeat: string;
}

const MODEL = "model";
const BUGS = "bugs";
const REPAIRS = "repairs";
const REPLAY = "replay";
const CHOICES = [...TARGETS, REPLAY];

await new Command("npm run conformance --")
  .description("Holds exports to the real Elixir libraries of the project at PHOENIX_APP.")
  .argument(
    "[flows...]",
    'run only the flows whose names contain one of these; "model" for the markup, "bugs" for the bugs, "repairs" for fix',
  )
  .option("--kept", "export the kept recordings again, with no browser")
  .option("--target <name>", `run only one of: ${CHOICES.join(", ")}`)
  .option("--seed <number>", "of the generated markup", "1")
  .option("--repeat <times>", "run each flow's test so many times", "1")
  .option("--update", "keep the results in test/fixtures/conformance")
  .action((words, options) =>
    words[0] === DATA ? runData(words.slice(1), options) : run(words, options),
  )
  .parseAsync()
  .catch((error) => {
    if (!(error instanceof UsageError)) throw error;
    console.error(error.message);
    process.exitCode = 2;
  });

async function run(words: string[], options: Options): Promise<void> {
  const project = findProject(process.env.PHOENIX_APP);
  const names = words.filter((word) => ![MODEL, BUGS, REPAIRS].includes(word));
  const chosen = words.length === 0 ? allFlows : chooseFlows(names);
  if (options.target && !CHOICES.includes(options.target)) {
    throw new UsageError(`The targets are: ${CHOICES.join(", ")}.`);
  }
  if (!/^\d+$/.test(options.seed)) throw new UsageError("The seed must be a whole number.");
  if (!/^[1-9]\d*$/.test(options.repeat) || (options.update && options.repeat !== "1"))
    throw new UsageError("--repeat takes a whole number from 1, and does not go with --update.");
  const wanted = options.target ? [options.target] : CHOICES;
  const why = (target: string) => obstacle(target, project.versions);
  const targets = wanted.filter((target) => !why(target));
  if (targets.length === 0) throw new UsageError(`Cannot run ${wanted}: ${why(`${wanted}`)}.`);
  const site = new Site(project);

  const counts = chosen.length > 0 ? await checkFlows(site, chosen, targets, options) : [];
  for (const target of wanted.filter(why)) counts.push(`${target}: not run, ${why(target)}`);
  if ((words.length === 0 && !options.target) || words.includes(MODEL)) {
    const cause = why(MODEL);
    counts.push(cause ? `model: not run, ${cause}` : await checkModel(site, options));
  }
  if ((words.length === 0 && !options.target) || words.includes(BUGS)) {
    const measured = targets.filter((each) =>
      options.target ? each !== REPLAY && !inBrowser(each) : MEASURED.includes(each),
    );
    counts.push(...(await measureBugs(site, measured, fail)));
  }
  if ((words.length === 0 && !options.target) || words.includes(REPAIRS)) {
    const cause = why(MODEL);
    counts.push(...(cause ? [`repairs: not run, ${cause}`] : await checkRepairs(project, fail)));
    if (!cause) counts.push(await checkBugsStay(site, fail));
  }
  console.log([Object.entries(project.versions).flat().join(" "), ...counts].join("\n"));
}

async function runData(words: string[], { kept, update, target }: Options): Promise<void> {
  const project = findProject(process.env.PHOENIX_APP);
  const targets = target ? [target] : ["phoenix-test", "live-view-test"];
  console.log((await measureData(project, { kept, update, targets, words, fail })).join("\n"));
}

async function checkModel(site: Site, { seed, update }: Options): Promise<string> {
  const answered = await ask(site, questions(Number(seed)));
  if (update) keepAnswers(answered);
  const wrong = answered.filter((one) => !isDeepStrictEqual(modelAnswer(one), one.answer));
  for (const one of wrong) {
    const answers = `library: ${JSON.stringify(one.answer)}\nmodel:   ${JSON.stringify(modelAnswer(one))}`;
    fail(
      `${one.call} ${JSON.stringify(one.text)} on a ${one.page} page\n${one.markup}\n${answers}`,
    );
  }
  return `model: ${answered.length - wrong.length} of ${answered.length} answers are the libraries'`;
}

async function checkFlows(
  site: Site,
  wanted: Flow[],
  names: string[],
  options: Options,
): Promise<string[]> {
  const chosen = wanted.filter(
    (flow) => canRender(flow, site.versions) && (!flow.needsBrowser || names.some(inBrowser)),
  );
  const targets = names.filter((name) => name !== REPLAY);
  const once = options.kept ? keptFlows(chosen) : await record(site, chosen, options);
  const recorded = once.flatMap((each) => repeated(each, Number(options.repeat)));
  for (const { flow, recording } of recorded) {
    site.write(`recordings/${flow.name}.json`, serializeRecording(recording));
  }

  const judgements = await judge(site, recorded, targets);
  for (const judgement of judgements) explain(judgement);
  const counts = targets.map((target) => {
    const all = judgements.filter((judgement) => judgement.target === target);
    const own = all.filter(({ flow }) => flow !== SUITE);
    if (options.update && !inBrowser(target)) keepVerdicts(target, own);
    const suite = all.find(({ flow }) => flow === SUITE);
    return tally(target, own) + (suite ? `; several in one module ${suite.verdict}` : "");
  });
  return names.includes(REPLAY) ? [...counts, await checkReplay(site, recorded)] : counts;
}

/** Each copy has a name of its own, and so a test file and a verdict. */
function repeated(run: RecordedFlow, times: number): RecordedFlow[] {
  if (times === 1) return [run];
  return Array.from({ length: times }, (_, index) => ({
    ...run,
    flow: { ...run.flow, name: `${run.flow.name}-run-${index + 1}` },
    recording: { ...run.recording, title: `${run.recording.title} run ${index + 1}` },
  }));
}

async function checkReplay(site: Site, recorded: RecordedFlow[]): Promise<string> {
  const server = await site.serve();
  const results = [];
  try {
    for (const each of recorded.filter(({ flow }) => !flow.needsBrowser)) {
      const { verdict, reason } = await replay(server, each);
      if (verdict === "failed") fail(`${each.flow.name} with ${REPLAY}\n${reason}`);
      results.push({ verdict });
    }
  } finally {
    await server.close();
  }
  return tally(REPLAY, results);
}

function tally(name: string, results: Pick<Judgement, "verdict">[]): string {
  const count = (verdict: string) =>
    `${results.filter((one) => one.verdict === verdict).length} ${verdict}`;
  return `${name}: ${["passed", "warned", "failed"].map(count).join(", ")}`;
}

function chooseFlows(words: string[]): Flow[] {
  const stray = words.find((word) => !allFlows.some(({ name }) => name.includes(word)));
  if (stray) throw new UsageError(`No flow has "${stray}" in its name. See conformance/flows.`);
  return allFlows.filter(({ name }) => words.some((word) => name.includes(word)));
}

async function record(site: Site, chosen: Flow[], { update }: Options): Promise<RecordedFlow[]> {
  const recorded: RecordedFlow[] = [];
  for await (const each of recordFlows(site, chosen)) {
    if (each instanceof Error) {
      fail(each.message);
      continue;
    }
    recorded.push(each);
    if (update) keepFlow(each);
    console.log(`recorded ${recorded.length}/${chosen.length} ${each.flow.name}`);
  }
  return recorded;
}

function explain({ flow, target, file, verdict, reason }: Judgement): void {
  if (verdict !== "failed") return;
  const recordings = flow === SUITE ? [] : [`recordings/${flow}.json`];
  const paths = [file, ...recordings].map((path) => relative(".", join(OUT, path)));
  fail(`${flow} with ${target}\n${paths.join("\n")}\n${reason?.trim()}`);
}

function fail(message: string): void {
  console.log(`FAILED ${message.replaceAll("\n", "\n    ")}\n`);
  process.exitCode = 1;
}
