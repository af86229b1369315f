import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseRecording, serializeRecording } from "../src/recording/file.ts";
import type { Recording } from "../src/recording/format.ts";
import { UsageError } from "../src/system/errors.ts";
import type { Flow } from "./flows/flow.ts";
import { flows } from "./flows/index.ts";
import type { Judgement, RecordedFlow } from "./judge.ts";
import type { Answered } from "./model/ask.ts";

// What a run keeps, so that `npm test` can guard it without Phoenix.

const KEPT = fileURLToPath(new URL("../test/fixtures/conformance", import.meta.url));

/** The targets whose steps are kept as text too, so that a change can be read in a diff. */
const SHOWN_IN_FULL = ["phoenix-test", "live-view-test"];

export function keptRecording(flowName: string): Recording {
  return parseRecording(readFlow(flowName));
}

export function keptFlows(chosen: Flow[]): RecordedFlow[] {
  return chosen.map((flow) => ({
    flow,
    recording: keptRecording(flow.name),
    received: JSON.parse(readFlow(flow.name)).received,
  }));
}

function readFlow(name: string): string {
  const text = read(`recordings/${name}.json`);
  if (text) return text;
  throw new UsageError(`${name} has no kept recording. Run it with --update, without --kept.`);
}

/** A recording with a line for each step and page, and with what the site received. */
export function keepFlow({ flow, recording, received }: RecordedFlow): void {
  const { steps, pages, ...rest } = JSON.parse(serializeRecording(recording));
  const pageLines = Object.entries(pages).map((pair) => pair.map(json).join(":"));
  const fields = [
    json({ ...rest, received }).slice(1, -1),
    `"steps":[\n${steps.map(json).join(",\n")}]`,
    `"pages":{\n${pageLines.join(",\n")}}`,
  ];
  write(`recordings/${flow.name}.json`, `{${fields.join(",\n")}}\n`);
}

/** What a flow's code does, as it is kept. Comments and blank lines do not count. */
export function summaryOf(code: string, target: string): string {
  const lines = code.split("\n").filter((line) => !/^\s*(#|$)/.test(line));
  const digest = createHash("sha256").update(lines.join("\n")).digest("hex").slice(0, 12);
  const body = lines.slice(
    lines.findIndex((line) => line.endsWith("} do")) + 1,
    lines.indexOf("  end"),
  );
  return [digest, ...(SHOWN_IN_FULL.includes(target) ? body : [])].join("\n");
}

type Verdicts = Map<string, { verdict: string; summary: string }>;

/** Each flow has a line with its name, its verdict and its summary, whose other lines are indented. */
export function keptVerdicts(target: string): Verdicts {
  const entries = (read(`verdicts/${target}.txt`) ?? "").matchAll(/^(\S+) (\w+) (.*(?:\n .*)*)/gm);
  return new Map(
    [...entries].map(([, name = "", verdict = "", summary = ""]) => [name, { verdict, summary }]),
  );
}

/** Leaves the entries of flows that did not run, and drops those of flows that are gone. */
export function keepVerdicts(
  target: string,
  judgements: Pick<Judgement, "flow" | "verdict" | "code">[],
): void {
  const all = keptVerdicts(target);
  for (const { flow, verdict, code } of judgements)
    all.set(flow, { verdict, summary: summaryOf(code, target) });
  const lines = flows.flatMap(({ name }) => {
    const kept = all.get(name);
    return kept ? `${name} ${kept.verdict} ${kept.summary}\n` : [];
  });
  write(`verdicts/${target}.txt`, lines.join(""));
}

export function keptAnswers(): Answered[] {
  return JSON.parse(read("answers.json") ?? "[]");
}

export function keepAnswers(answered: Answered[]): void {
  write("answers.json", `[\n${answered.map(json).join(",\n")}\n]\n`);
}

const json = (data: unknown) => JSON.stringify(data);

function read(path: string): string | undefined {
  const file = join(KEPT, path);
  return existsSync(file) ? readFileSync(file, "utf8") : undefined;
}

function write(path: string, content: string): void {
  mkdirSync(dirname(join(KEPT, path)), { recursive: true });
  writeFileSync(join(KEPT, path), content);
}
