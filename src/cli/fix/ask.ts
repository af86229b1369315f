// The questions that only the user can answer, in a terminal.
import { createInterface } from "node:readline";
import type { Readable, Writable } from "node:stream";
import { printable } from "../../recording/describe.ts";
import type { FixOptions } from "../../workspace/fix/index.ts";
import { indented, testLabel } from "./report.ts";

/** The user has pressed Ctrl-C or Ctrl-D. */
export class Interrupted extends Error {}

export function terminalPrompter(
  input: Readable,
  output: Writable,
): NonNullable<FixOptions["ask"]> {
  /** The choices that the user applied to all tests, by question. */
  const settled = new Map<string, number>();

  function answerTo(prompt: string): Promise<string> {
    const terminal = createInterface({ input, output });
    return new Promise<string>((resolve, reject) => {
      terminal.on("SIGINT", () => terminal.close()).on("close", () => reject(new Interrupted()));
      terminal.question(prompt, (answer) => resolve(answer.trim().toLowerCase()));
    }).finally(() => terminal.close());
  }

  return async (test, { message, choices, aboutAssertion }) => {
    const causes = choices.map(({ cause }) => printable(cause));
    const question = JSON.stringify([message, causes]);
    const known = settled.get(question);
    if (known !== undefined) return choices[known];

    const isYesOrNo = choices.length === 1;
    const listed = causes.map((cause, index) => (isYesOrNo ? cause : `${index + 1}. ${cause}`));
    const warning = aboutAssertion
      ? ["Accept this only if you meant to change the app. The test may have found a bug."]
      : [];
    output.write(`\n${testLabel(test)}\n${indented([message, ...listed, ...warning])}\n`);
    // Offer no "all" for an assertion, which must be decided test by test.
    const forAll = aboutAssertion ? "" : `, "${isYesOrNo ? "y" : 1} all" for every such test`;
    const prompt = `Type ${isYesOrNo ? "y" : "a number"} to accept${forAll}, or Enter to skip: `;
    for (;;) {
      const answer = await answerTo(prompt);
      if (/^(no?)?$/.test(answer)) return undefined;
      const [, word = "", all] = /^(\w+?)(\s*all)?$/.exec(answer) ?? [];
      const index = isYesOrNo && /^y(es)?$/.test(word) ? 0 : Number(word) - 1;
      if (!choices[index] || (all && aboutAssertion)) continue;
      if (all) settled.set(question, index);
      return choices[index];
    }
  };
}
