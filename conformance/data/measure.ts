// Records flows on an app that has data, and runs their exports on its empty test database.

import { existsSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { exportRecording } from "../../src/export/index.ts";
import { SCRIPTS } from "../../src/mix/scripts.ts";
import type { ProjectFacts } from "../../src/project/facts.ts";
import { parseRecording, serializeRecording } from "../../src/recording/file.ts";
import type { Recording } from "../../src/recording/format.ts";
import { UsageError } from "../../src/system/errors.ts";
import { type Flow, pageName } from "../flows/flow.ts";
import { MixApp, OUT } from "../mix-app.ts";
import { mixTest } from "../mix-test.ts";
import type { Project } from "../project.ts";
import { recordFlows } from "../record.ts";
import { dataFlows } from "./flows.ts";
import { keepData } from "./kept.ts";
import { factsInStyle, STYLES } from "./styles.ts";

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));

/** The word that chooses this run. */
export const DATA = "data";

const NEEDED = ["ecto_sqlite3", "phoenix_ecto", "bcrypt_elixir", "ex_machina", "bandit"];

interface Options {
  /** Export the recordings of the last run again. */
  kept?: boolean;
  update?: boolean;
  targets: string[];
  /** Parts of the names of flows or of styles. */
  words: string[];
  fail(message: string): void;
}

/** Gives a line of counts for each target and style. */
export async function measureData(project: Project, options: Options): Promise<string[]> {
  const { targets, words, fail } = options;
  const lacking = NEEDED.filter((name) => !existsSync(join(project.libraries, name)));
  if (lacking.length > 0)
    throw new UsageError(`The data run needs a project with ${lacking.join(", ")}.`);
  const styles = STYLES.filter(
    (each) => words.includes(each) || !words.some((word) => STYLES.includes(word)),
  );
  const names = words.filter((word) => !STYLES.includes(word));
  const flows = dataFlows.filter(
    ({ name }) => !names[0] || names.some((word) => name.includes(word)),
  );
  if (flows.length === 0)
    throw new UsageError("No flow has such a name. See conformance/data/flows.ts.");

  const app = new MixApp(project, here("app"), join(OUT, "data"), "Office");
  app.copy(here("../site/test/support/report.ex"), "test/support/report.ex");
  const recordings = await recordingsOf(app, flows, options);
  const facts = await factsOf(app, project);
  if (options.update) keepData(facts, recordings);

  const tests = targets.flatMap((target) =>
    styles.flatMap((style) =>
      [...recordings].map(([name, recording]) => {
        const title = `${recording.title} with ${style} and ${target}`;
        const options = { target, module: "OfficeWeb", project: factsInStyle(facts, style) };
        const { code, steps } = exportRecording({ ...recording, title }, options);
        const file = `test/${target}/${style}/${pageName(name)}_test.exs`;
        app.write(file, code);
        const warning = steps.find(({ state }) => state === "warning")?.reason;
        return { group: `${target} with ${style}`, file, warning };
      }),
    ),
  );
  const outcomes = await mixTest(
    app,
    tests.map(({ file }) => file),
  );
  const verdicts = tests.map(({ group, file, warning }) => {
    const { fileError, failure } = outcomes.get(file) ?? {};
    const fault = fileError ?? (warning ? undefined : failure);
    const path = relative(".", join(app.folder, file));
    if (fault) fail(`${path}\n${fault.trim()}`);
    else if (warning) console.log(`WARNED ${path}\n    ${warning}\n`);
    return { group, verdict: fault ? "failed" : warning ? "warned" : "passed" };
  });
  return [...new Set(tests.map(({ group }) => group))].map((group) => {
    const count = (verdict: string) =>
      verdicts.filter((each) => each.group === group && each.verdict === verdict).length;
    return `data, ${group}: ${["passed", "warned", "failed"].map((each) => `${count(each)} ${each}`).join(", ")}`;
  });
}

async function recordingsOf(app: MixApp, flows: Flow[], { kept, fail }: Options) {
  const pathOf = ({ name }: Flow) => `recordings/${name}.json`;
  const missing = flows.filter((flow) => !kept || !app.read(pathOf(flow)));
  for (const flow of missing) app.remove(pathOf(flow));
  for await (const each of missing.length > 0 ? recordFlows(app, missing) : []) {
    if (each instanceof Error) fail(each.message);
    else app.write(pathOf(each.flow), serializeRecording(each.recording));
  }
  return new Map(
    flows.flatMap((flow): [string, Recording][] => {
      const json = app.read(pathOf(flow));
      return json ? [[flow.name, parseRecording(json)]] : [];
    }),
  );
}

/** As the product reads them, but for the libraries, which Mix does not know that the app has. */
async function factsOf(app: MixApp, { versions }: Project): Promise<ProjectFacts> {
  app.remove("facts");
  app.write("facts/folder", ".");
  const output = await app.mix(["run", "--no-start", join(SCRIPTS, "facts.exs"), "facts"]);
  const { facts } = JSON.parse(app.read("facts/result.json") ?? "{}");
  if (!facts) throw new UsageError(`The data app's facts could not be read:\n${output}`);
  return { ...facts, libraries: { ...versions, bcrypt_elixir: "3.0.0" } };
}
