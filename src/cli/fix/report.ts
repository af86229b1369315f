import { relative } from "node:path";
import { printable } from "../../recording/describe.ts";
import type { TestResult } from "../../workspace/fix/index.ts";

const MAX_MESSAGE_LINES = 12;

export const testLabel = ({ path, line, name }: TestResult) =>
  printable(`${relative(".", path)}:${line}, ${name}`);
export const indented = (lines: string[]) =>
  lines.map((line) => `  ${printable(line).slice(0, 300)}`).join("\n");
const counted = (count: number) => `${count} ${count === 1 ? "test" : "tests"}`;

export function report(tests: TestResult[], { isWritten = false, wasAsked = false }): void {
  const repaired = tests.filter(({ state }) => state === "repaired");
  for (const cause of new Set(repaired.flatMap(({ causes }) => causes))) {
    const count = repaired.filter(({ causes }) => causes.includes(cause)).length;
    console.log(`${printable(cause)}, in ${counted(count)}`);
  }

  const failed = tests.filter(({ state }) => state === "failed");
  for (const test of failed) {
    const { problem } = test;
    const lines = (problem?.message ?? "")
      .trim()
      .split("\n")
      .filter((line) => line.trim());
    const choices =
      problem?.kind === "question" && !wasAsked
        ? problem.choices.map(({ cause }) => `- ${cause}`)
        : [];
    const advice = {
      broken: "The app looks broken, or works differently now. The test stays as it is.",
      question: wasAsked
        ? "You left the test as it is."
        : "That is for you to decide. Run fix in a terminal to be asked, or edit the test.",
      manual: "Edit the test by hand.",
    }[problem?.kind ?? "broken"];
    const shown = [...lines.slice(0, MAX_MESSAGE_LINES), ...choices, advice];
    console.error(`\n${testLabel(test)}\n${indented(shown)}`);
  }

  const passed = tests.length - repaired.length - failed.length;
  const counts = [
    repaired.length > 0 &&
      `${counted(repaired.length)} ${isWritten ? "repaired" : "can be repaired"}`,
    failed.length > 0 && `${counted(failed.length)} still failing`,
    passed > 0 && `${counted(passed)} passing already`,
  ];
  console.error(`\n${counts.filter(Boolean).join(", ")}.`);
  if (repaired.length > 0 && !isWritten)
    console.error("Nothing was written. To apply the diff, pass --write.");
}
