import { describe, expect, test } from "vitest";
import { exportRecording, targets } from "../../src/export/index.ts";
import { parseRecording, serializeRecording } from "../../src/recording/file.ts";
import { formatElixir } from "../support/elixir.ts";
import { RECORDING } from "./version-1.ts";

const exportsOf = (source) => {
  const recording = parseRecording(source);
  return targets.map(({ name }) => exportRecording(recording, { target: name }));
};

describe("a file of version 1", () => {
  test("opens whole, and loses nothing when it is saved again", () => {
    const recording = parseRecording(RECORDING);
    expect(recording).toMatchObject(JSON.parse(RECORDING));
    expect(parseRecording(serializeRecording(recording))).toEqual(recording);
  });

  test("exports for every target", async () => {
    const results = exportsOf(RECORDING);
    for (const [index, { code, steps }] of results.entries()) {
      const { name } = targets[index];
      expect(steps, name).toHaveLength(36);
      for (const part of ["/join", "Zoë", "PIPEWRIGHT_PIN", "sails", "/live/reports"]) {
        expect(code, name).toContain(part);
      }
    }
    const elixir = results.flatMap(({ fileName, code }) => (fileName.endsWith(".exs") ? code : []));
    expect(await formatElixir(elixir)).toEqual(elixir);
  });

  test("gives the same exports in UTF-16, with CRLF and with its keys reversed", () => {
    // An event's payload is printed, so its keys' order could show.
    const data = JSON.parse(RECORDING);
    const [event] = data.steps.at(-1).effect.events;
    data.steps.at(-1).effect.events.unshift({ ...event, type: "hook", value: { b: 1, a: 2 } });
    const reversed = JSON.stringify(data, withKeysReversed, "\t").replaceAll("\n", "\r\n");
    expect(exportsOf(Buffer.from(`\ufeff${reversed}`, "utf16le"))).toEqual(
      exportsOf(JSON.stringify(data)),
    );
  });
});

function withKeysReversed(_, value) {
  const isObject = typeof value === "object" && !Array.isArray(value);
  return isObject ? Object.fromEntries(Object.entries(value).reverse()) : value;
}
