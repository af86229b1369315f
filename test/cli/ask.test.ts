import { PassThrough } from "node:stream";
import { expect, test } from "vitest";
import { Interrupted, terminalPrompter } from "../../src/cli/fix/ask.ts";

const TEST = { path: "a_test.exs", line: 3, name: "test saves" };
const choicesOf = (...causes) => causes.map((cause) => ({ cause, edits: [] }));
const WHICH = { message: "Which?", choices: choicesOf("Save draft", "Publish") };
const TEXT = { message: "Changed.", choices: choicesOf("Saved"), aboutAssertion: true };

/** A terminal in which a person types these keys, one entry at each prompt. */
function typing(...keys) {
  const [input, output] = [new PassThrough(), Object.assign(new PassThrough(), { isTTY: true })];
  output.on("data", (text) => {
    if (`${text}`.endsWith("to skip: ")) setImmediate(() => input.write(keys.shift()));
  });
  const ask = terminalPrompter(input, output);
  return { keys, ask: async (question) => (await ask(TEST, question))?.cause };
}

test("an answer that is not a choice is asked again, and Enter leaves the test", async () => {
  const { ask } = typing("y\r", "3\r", " 2\r", "\r", "Y\r", "no\r");
  expect([await ask(WHICH), await ask(WHICH)]).toEqual(["Publish", undefined]);
  expect([await ask(TEXT), await ask(TEXT)]).toEqual(["Saved", undefined]);
});

test("an element can be chosen for all tests, but an expected text cannot", async () => {
  const { ask, keys } = typing("1 all\r", "y all\r", "y\r", "\r");
  expect([await ask(WHICH), await ask(WHICH)]).toEqual(["Save draft", "Save draft"]);
  expect([await ask(TEXT), await ask(TEXT)]).toEqual(["Saved", undefined]);
  expect(keys).toEqual([]);
});

test.for(["\x03", "\x04"])("%j stops the command", async (key) => {
  await expect(typing(key).ask(WHICH)).rejects.toThrow(Interrupted);
});
