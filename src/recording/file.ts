import * as v from "valibot";
import { mayBeTooDeep, withinPageSize } from "../html/parser/limits.ts";

import { fromChrome } from "./chrome/import.ts";
import { flowSchema, isFlow } from "./chrome/schema.ts";
import { printable } from "./describe.ts";
import { withHandEdits, withRecorded } from "./editing/hand-edits.ts";
import { RecordingError } from "./error.ts";
import { type Recording, recordingSchema, VERSION } from "./format.ts";
import { readJson } from "./json.ts";
import { LIMITS, OVER_LIMIT } from "./limits.ts";
import { snapshotsOf } from "./pages/keys.ts";
import { type Kind, parseAs, treeReader } from "./pages/parse.ts";

/** Chrome records every key, so many of its steps may become one of ours. */
const MOST_CHROME_STEPS = 20 * LIMITS.steps;

/** This much HTML is validated by parsing, which export needs anyway. The rest is only scanned. */
const PARSED_AT_ONCE = 4e6;

export function serializeRecording(recording: Recording): string {
  // The schema puts the keys in its own order, whatever order storage gave them.
  const ordered = v.parse(recordingSchema, recording);
  return `${JSON.stringify({ ...ordered, steps: ordered.steps.map(withRecorded) }, null, 2)}\n`;
}

/** Also reads Chrome Recorder's JSON, and calls `tell` with a note on steps that it leaves out. */
export function parseRecording(
  source: Uint8Array | string,
  tell: (note: string) => void = () => {},
): Recording {
  if (source.length > LIMITS.recordingSize) throw new RecordingError(OVER_LIMIT.recordingSize);
  const data = readJson(source);
  if (isFlow(data)) {
    checkLength(data, MOST_CHROME_STEPS);
    return fromChrome(validated(flowSchema, data), tell);
  }
  checkVersion(data);
  checkLength(data, LIMITS.steps);
  const recording = validated(recordingSchema, data);
  checkPages(recording);
  const { steps } = data as { steps: { recorded?: unknown }[] };
  return withHandEdits(
    recording,
    steps.map(({ recorded }) => recorded),
  );
}

function checkVersion(data: unknown): void {
  const foreign = (lack: string) =>
    new RecordingError(`it is not a Pipewright recording or a Chrome Recorder flow: ${lack}`);
  if (!v.is(v.object({ version: v.number() }), data)) throw foreign('it has no "version" number');
  // Source maps and lock files have versions too.
  if (!("steps" in data || "title" in data)) throw foreign('it has no "steps"');
  if (data.version > VERSION) {
    throw new RecordingError(
      `it has format version ${data.version}, and this Pipewright reads up to ${VERSION}; upgrade Pipewright`,
    );
  }
}

/** Runs before schema validation, which would visit every step. */
function checkLength(data: unknown, most: number): void {
  const { steps } = data as { steps?: unknown };
  if (Array.isArray(steps) && steps.length > most) throw new RecordingError(OVER_LIMIT.steps);
}

function validated<Schema extends v.GenericSchema>(
  schema: Schema,
  data: unknown,
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, data, { abortEarly: true });
  if (!result.success) throw new RecordingError(explain(result.issues[0]));
  return result.output;
}

function explain(issue: v.BaseIssue<unknown>): string {
  const path = issue.path?.map(({ key }) => key) ?? [];
  const inStep = path[0] === "steps" && path.length > 1;
  const field = (inStep ? path.slice(2) : path).join(".");
  const place = [inStep && `step ${Number(path[1]) + 1}`, field && `"${excerpt(field)}"`];
  const cause = issue.input === undefined ? "it is missing" : excerpt(issue.message);
  return `${place.filter(Boolean).join(", ")}: ${cause}`;
}

function excerpt(text: string): string {
  return printable(text.slice(0, 200));
}

/** Checks that each page exists and is within the limits. Errors name the first step using it. */
function checkPages(recording: Recording): void {
  const { steps, pages } = recording;
  const checked = new Set<string>();
  const treeOf = treeReader(recording);
  let room = PARSED_AT_ONCE;
  function check(place: string, key: string | undefined, kind: Kind = "page"): void {
    if (key === undefined || checked.has(key)) return;
    checked.add(key);
    try {
      const html = Object.hasOwn(pages, key) ? pages[key] : undefined;
      if (html === undefined) throw new Error(`"${excerpt(key)}" is not among "pages"`);
      room -= withinPageSize(html).length;
      if (room >= 0) treeOf(kind, key);
      else if (mayBeTooDeep(html)) parseAs(kind, html);
    } catch (error) {
      throw new RecordingError(`${place}: ${(error as Error).message}`);
    }
  }
  for (const [index, step] of steps.entries()) {
    for (const { page, view } of snapshotsOf(step)) {
      check(`step ${index + 1}`, page);
      check(`step ${index + 1}`, view, "view");
    }
  }
  for (const key of Object.keys(pages)) check(`"pages.${excerpt(key)}"`, key);
}
