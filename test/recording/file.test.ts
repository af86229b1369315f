import { describe, expect, test } from "vitest";
import { parseRecording, serializeRecording } from "../../src/recording/file.ts";

const url = "http://localhost:4000/";
const effect = { requests: [], events: [], dialogs: [], after: { url, page: "home" } };
const visit = { type: "visit", url, cause: "address", effect };
const recording = { version: 1, title: "café 😀", steps: [visit], pages: { home: "<h1>Hi</h1>" } };
const text = serializeRecording(recording);
const changed = (change) => JSON.stringify({ ...recording, ...change });
const nested = "[".repeat(100_000) + "]".repeat(100_000);
const deepEvent = `{"kind": "event", "type": "hook", "event": "draw", "value": ${nested}}`;

test.each([
  ["a byte-order mark", Buffer.from(`\ufeff${text}`)],
  ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
  ["big-endian UTF-16 with no mark", Buffer.from(text, "utf16le").swap16()],
  ["CRLF", text.replaceAll("\n", "\r\n")],
  ["a flag that is false", changed({ steps: [{ ...visit, disabled: false }] })],
])("reads a file with %s", (_, source) => {
  expect(serializeRecording(parseRecording(source))).toBe(text);
});

describe("names the fault and the place", () => {
  test.each([
    ["", "it is empty"],
    ["<html>", "it is not JSON"],
    [Buffer.from([0x89, 0x50, 0x4e, 0x47]), "it is not JSON"],
    [text.slice(0, 30), "it is cut off at line 3"],
    ['{\n"version": 1,,\n}', "its JSON is broken at line 2, column 14"],
    ['{\n"version": yes\n}', "its JSON is broken at line 2, column 12"],
    [text.replace('"address"', "'address'"), "its JSON is broken at line 8, column 16"],
    [Buffer.from(text, "latin1"), "it is not UTF-8 text at line 3, column 16"],
    ["[]", 'it is not a Pipewright recording or a Chrome Recorder flow: it has no "version"'],
    ['{"version": 3, "sources": []}', 'it has no "steps"'],
    [changed({ version: 2 }), "format version 2"],
    [changed({ steps: [visit, { ...visit, url: undefined }] }), 'step 2, "url": it is missing'],
    [changed({ steps: [{ ...visit, type: "dance" }] }), 'step 1, "type"'],
    [text.replace('"events": []', `"events": [${deepEvent}]`), '0.value": it is nested too deeply'],
    [changed({ pages: {} }), 'step 1: "home" is not among "pages"'],
  ])("of bad file %#", (source, message) => {
    expect(() => parseRecording(source)).toThrow(message);
  });

  test("of a file that is cut anywhere", () => {
    const bytes = Buffer.from(text.trimEnd());
    for (let length = 1; length < bytes.length; length++) {
      expect(() => parseRecording(bytes.subarray(0, length))).toThrow(/^it is cut off at line \d/);
    }
  });
});
