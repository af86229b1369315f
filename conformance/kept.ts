import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseRecording, serializeRecording } from "../src/recording/file.ts";
import type { Recording } from "../src/recording/format.ts";
import { UsageError } from "../src/system/errors.ts";
import type { Flow } from "./flows/flow.ts";
import { flows } from "./flows/index.ts";
import type { Entry } from "./journal.ts";
import type { Judgement, Take } from "./judge.ts";
import type { Answered } from "./model/ask.ts";

// What a run keeps, so that `npm test` can guard it without Phoenix.

const KEPT = fileURLToPath(new URL("../test/fixtures/conformance", import.meta.url));

/** The code is kept line by line, so that a change to it reads well in a diff. */
export type Verdicts = Record<string, { verdict: Judgement["verdict"]; code: string[] }>;

export function keptRecording(flowName: string): Recording {
  const file = join(KEPT, "recordings", `${flowName}.json`);
  if (!existsSync(file)) {
    throw new UsageError(
      `${flowName} has no kept recording. Run it with --update, without --kept.`,
    );
  }
  return parseRecording(readFileSync(file));
}

export function keptTakes(chosen: Flow[]): Take[] {
  const received = read<Record<string, Entry[]>>("received.json", {});
  return chosen.map((flow) => ({
    flow,
    recording: keptRecording(flow.name),
    received: received[flow.name] ?? [],
  }));
}

export function keptVerdicts(target: string): Verdicts {
  return read(`verdicts/${target}.json`, {});
}

export function keepTake({ flow, recording, received }: Take): void {
  write(`recordings/${flow.name}.json`, serializeRecording(recording));
  updateByFlow("received.json", { [flow.name]: received });
}

export function keepVerdicts(target: string, judgements: Judgement[]): void {
  const verdicts = judgements.map(({ flow, verdict, code }) => [
    flow,
    { verdict, code: code.split("\n") },
  ]);
  updateByFlow(`verdicts/${target}.json`, Object.fromEntries(verdicts));
}

export function keptAnswers(): Answered[] {
  return read("answers.json", []);
}

export function keepAnswers(answered: Answered[]): void {
  write("answers.json", `[\n${answered.map((one) => JSON.stringify(one)).join(",\n")}\n]\n`);
}

function read<Data>(path: string, missing: Data): Data {
  const file = join(KEPT, path);
  return existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : missing;
}

function write(path: string, content: string): void {
  mkdirSync(dirname(join(KEPT, path)), { recursive: true });
  writeFileSync(join(KEPT, path), content);
}

/** Leaves the entries of flows that did not run, and drops those of flows that are gone. */
function updateByFlow(path: string, changes: Record<string, unknown>): void {
  const all = { ...read<Record<string, unknown>>(path, {}), ...changes };
  const current = Object.fromEntries(flows.map(({ name }) => [name, all[name]]));
  write(path, `${JSON.stringify(current, null, 1)}\n`);
}
