import { describe, expect, test } from "vitest";
import { inBrowser } from "../../conformance/browsers.ts";
import { exportFlow, TARGETS } from "../../conformance/exports.ts";
import { flows } from "../../conformance/flows/index.ts";
import { keptAnswers, keptRecording, keptVerdicts, summaryOf } from "../../conformance/kept.ts";
import { modelAnswer } from "../../conformance/model/answer.ts";

const REFRESH =
  "The real libraries have not run this code. Have them: PHOENIX_APP=path npm run conformance -- --kept --update";

// Verdicts from a browser take too long to refresh after each change, so none are kept.
describe.each(TARGETS.filter((target) => !inBrowser(target)))("%s", (target) => {
  const verdicts = keptVerdicts(target);

  test.each(flows.map(({ name }) => name))("%s exports to the code that was passed", (name) => {
    const { code } = exportFlow(keptRecording(name), target);
    expect(summaryOf(code, target), REFRESH).toBe(verdicts.get(name)?.summary);
    expect(verdicts.get(name).verdict).not.toBe("failed");
  });
});

test("the model gives the answers that the real libraries gave", () => {
  const answered = keptAnswers();
  expect(answered.length).toBeGreaterThan(0);
  expect(answered.map((one) => ({ ...one, answer: modelAnswer(one) }))).toEqual(answered);
});
