import { expect, test } from "vitest";
import { exportRecording, targets } from "../../src/export/index.ts";
import { flatten, ofKind, outlinesOf, testInExport } from "../../src/mix/edit/outline.ts";
import { parseRecording } from "../../src/recording/file.ts";
import { RECORDING } from "../recording/version-1.ts";
import { NEW_NOTE } from "./plain-app.ts";

test("the test of an export is where Elixir's parser finds it", async () => {
  const recordings = [parseRecording(RECORDING), { ...NEW_NOTE, title: "é # ".repeat(30) }];
  const codes = targets
    .filter(({ language }) => language === "elixir")
    .flatMap(({ name }) => recordings.map((each) => exportRecording(each, { target: name }).code));
  const parsed = (await outlinesOf(codes)).map((items) => ofKind(flatten(items), "test")[0]);
  expect(codes.map(testInExport)).toEqual(
    parsed.map(({ name, first, last }) => ({ name, first, last })),
  );
  expect(testInExport(exportRecording({ ...NEW_NOTE, title: 'a "b"' }).code)).toBeUndefined();
});
