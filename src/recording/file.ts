import * as v from "valibot";
import { fromChrome } from "./chrome/import.ts";
import { flowSchema, isFlow } from "./chrome/schema.ts";
import { type Recording, recordingSchema, VERSION } from "./format.ts";
import { LIMITS, OVER_LIMIT } from "./limits.ts";
import { pageKeys } from "./pages.ts";

/** A file that is not a recording we can read. The message names the cause and the place. */
export class RecordingError extends Error {}

export function serializeRecording(recording: Recording): string {
  // The schema puts the keys in its own order, whatever order storage gave them.
  return `${JSON.stringify(v.parse(recordingSchema, recording), null, 2)}\n`;
}

/** Also reads Chrome Recorder's JSON. `tell` hears what the reader should know about that. */
export function parseRecording(
  source: Uint8Array | string,
  tell: (note: string) => void = () => {},
): Recording {
  if (source.length > LIMITS.recordingSize) throw new RecordingError(OVER_LIMIT.recordingSize);
  const data = parseJson(typeof source === "string" ? source : decode(source));
  if (isFlow(data)) return imported(data, tell);
  checkVersion(data);
  const recording = validated(recordingSchema, data);
  checkContent(recording);
  return recording;
}

function imported(data: unknown, tell: (note: string) => void): Recording {
  const { recording, notes, fault } = fromChrome(validated(flowSchema, data));
  if (fault) throw new RecordingError(fault);
  checkContent(recording);
  for (const note of notes) tell(note);
  return recording;
}

function validated<Schema extends v.GenericSchema>(
  schema: Schema,
  data: unknown,
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, data, { abortEarly: true });
  if (!result.success) throw new RecordingError(explain(result.issues[0]));
  return result.output;
}

function decode(bytes: Uint8Array): string {
  // JSON starts with an ASCII character, so a zero byte gives away UTF-16 that has no mark.
  const [first, second] = bytes;
  const little = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const big = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0);
  const encoding = little ? "utf-16le" : big ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream: true });
  } catch {
    throw new RecordingError(`it is not ${encoding.toUpperCase()} text; save it as UTF-8`);
  }
}

function parseJson(source: string): unknown {
  const text = source.replace(/^\ufeff/, "").trimEnd();
  if (!text) throw new RecordingError("it is empty");
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!/^\s*[{[]/.test(text)) throw new RecordingError("it is not JSON");
    const { message } = error as SyntaxError;
    const position = positionIn(text, message);
    if (Number.isNaN(position)) {
      throw new RecordingError(`its JSON is broken: ${message.replace(/\s+/g, " ")}`);
    }
    const lines = text.slice(0, position).split("\n");
    const place = `line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`;
    const cause = position >= text.length ? "it is cut off" : "its JSON is broken";
    throw new RecordingError(`${cause} at ${place}`);
  }
}

/** V8's messages give an offset, and Firefox's a line and a column. NaN if neither does. */
function positionIn(text: string, message: string): number {
  if (/end of (JSON|data)/.test(message)) return text.length;
  const [, line, column] = /at line (\d+) column (\d+)/.exec(message) ?? [];
  if (!line) return Number(/position (\d+)/.exec(message)?.[1]);
  const above = text.split("\n").slice(0, Number(line) - 1);
  return above.reduce((sum, { length }) => sum + length + 1, Number(column) - 1);
}

function checkVersion(data: unknown): void {
  if (!v.is(v.object({ version: v.number() }), data)) {
    throw new RecordingError('it is not a Pipewright recording: it has no "version" number');
  }
  if (data.version > VERSION) {
    throw new RecordingError(
      `it has format version ${data.version}, and this Pipewright reads up to ${VERSION}; upgrade Pipewright`,
    );
  }
}

function explain(issue: v.BaseIssue<unknown>): string {
  const path = issue.path?.map(({ key }) => key) ?? [];
  const inStep = path[0] === "steps" && path.length > 1;
  const field = (inStep ? path.slice(2) : path).join(".");
  const place = [inStep && `step ${Number(path[1]) + 1}`, field && JSON.stringify(field)];
  const cause =
    issue.input === undefined
      ? "it is missing"
      : issue.message.slice(0, 200).replace(/\p{Cc}/gu, " ");
  return `${place.filter(Boolean).join(", ")}: ${cause}`;
}

function checkContent({ steps, pages }: Recording): void {
  if (steps.length > LIMITS.steps) throw new RecordingError(OVER_LIMIT.steps);
  if (Object.values(pages).some((html) => html.length > LIMITS.pageSize)) {
    throw new RecordingError(OVER_LIMIT.pageSize);
  }
  for (const [index, step] of steps.entries()) {
    const missing = pageKeys([step]).find((key) => !Object.hasOwn(pages, key));
    if (missing === undefined) continue;
    throw new RecordingError(`step ${index + 1}: ${JSON.stringify(missing)} is not among "pages"`);
  }
}
