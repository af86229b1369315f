// A few of the data run's recordings, and the app's facts, for `npm test`.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import type { ProjectFacts } from "../../src/project/facts.ts";
import { parseRecording, serializeRecording } from "../../src/recording/file.ts";
import type { Recording } from "../../src/recording/format.ts";

const FOLDER = new URL("../../test/fixtures/data/", import.meta.url);

const KEPT = [
  "account-change-password",
  "account-log-in-and-delete",
  "article-remove-comment",
  "company-edit",
  "contact-edit",
  "contact-email-taken",
  "contact-filter-by-company",
  "contact-next-page",
  "task-toggle",
];

export function keepData(facts: ProjectFacts, recordings: Map<string, Recording>): void {
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(new URL("facts.json", FOLDER), `${JSON.stringify(facts, null, 2)}\n`);
  for (const [name, recording] of recordings)
    if (KEPT.includes(name))
      writeFileSync(new URL(`${name}.json`, FOLDER), serializeRecording(recording));
}

const read = (name: string) => readFileSync(new URL(`${name}.json`, FOLDER), "utf8");

export const keptFacts = (): ProjectFacts => JSON.parse(read("facts"));
export const keptRecording = (name: string): Recording => parseRecording(read(name));
