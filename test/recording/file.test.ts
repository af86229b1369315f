import fc from "fast-check";
import { expect, test } from "vitest";
import { parseRecording, RecordingError, serializeRecording } from "../../src/recording/file.ts";

const url = "http://localhost:4000/";
const effect = { requests: [], events: [], dialogs: [], after: { url, page: "home" } };
const visit = { type: "visit", url, cause: "address", effect };
const recording = { version: 1, title: "café 😀", steps: [visit], pages: { home: "<h1>Hi</h1>" } };
const text = serializeRecording(recording);
const changed = (change) => JSON.stringify({ ...recording, ...change });

test.each([
  ["a byte-order mark", Buffer.from(`\ufeff${text}`)],
  ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
  ["big-endian UTF-16 with no mark", Buffer.from(text, "utf16le").swap16()],
  ["CRLF", text.replaceAll("\n", "\r\n")],
  ["reordered keys", JSON.stringify(Object.fromEntries(Object.entries(recording).reverse()))],
])("reads a file with %s", (_, source) => {
  expect(serializeRecording(parseRecording(source))).toBe(text);
});

test.each([
  ["", "it is empty"],
  ["<html>", "it is not JSON"],
  [text.slice(0, 30), "it is cut off at line 3"],
  ['{\n"version": 1,,\n}', "its JSON is broken at line 2, column 14"],
  ['{\n"version": nope\n}', "its JSON is broken"],
  [Buffer.from(text, "latin1"), "it is not UTF-8 text"],
  ["[]", "it is not a Pipewright recording"],
  [changed({ version: 2 }), "format version 2"],
  [changed({ steps: [visit, { ...visit, url: undefined }] }), 'step 2, "url": it is missing'],
  [changed({ steps: [{ ...visit, type: "dance" }] }), 'step 1, "type"'],
  [changed({ steps: [{ ...visit, url: "javascript:alert(1)" }] }), 'step 1, "url"'],
  [changed({ pages: {} }), 'step 1: "home" is not among "pages"'],
  [changed({ steps: Array(5001).fill(visit) }), "5,000 steps"],
])("names the fault of bad file %#", (source, message) => {
  expect(() => parseRecording(source)).toThrow(message);
});

test("a damaged file either opens or gives its own error", () => {
  const edits = fc.tuple(fc.nat(text.length), fc.nat(20), fc.string({ maxLength: 3 }));
  fc.assert(
    fc.property(edits, ([at, length, inserted]) => {
      try {
        return parseRecording(text.slice(0, at) + inserted + text.slice(at + length)).version === 1;
      } catch (error) {
        return error instanceof RecordingError && !error.message.includes("\n");
      }
    }),
    { seed: 11, numRuns: 1000 },
  );
});
