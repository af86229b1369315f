import fc from "fast-check";
import { expect, test } from "vitest";
import { keptRecording } from "../../../conformance/kept.ts";
import { exportRecording, targets } from "../../../src/export/index.ts";
import {
  annotate,
  changeField,
  removeStep,
  swapSteps,
} from "../../../src/recording/editing/edit.ts";

const FLOWS = [
  "live-added-row",
  "live-edit-row",
  "live-filters",
  "live-spinner",
  "register",
  "static-create-after-error",
  "static-edit-new-record",
  "static-ordinary-fields",
].map(keptRecording);

const withPages = (recording, change) => {
  const pages = Object.entries(recording.pages).map(([key, html]) => [key, change(html)]);
  return { ...recording, pages: Object.fromEntries(pages) };
};

const EDITS = {
  remove: removeStep,
  swap: swapSteps,
  disable: (recording, at) => annotate(recording, at, { disabled: true }),
  comment: (recording, at, text) => annotate(recording, at, { comment: text }),
  selector: (recording, at) =>
    annotate(recording, at, { selector: recording.steps[at].target?.selectors.at(-1) }),
  check(recording, at, expected) {
    const { target } = recording.steps[at];
    return annotate(recording, at, { checks: target && [{ kind: "text", target, expected }] });
  },
  value(recording, _at, value) {
    const at = recording.steps.findIndex(({ type }) => type === "fill");
    return changeField(recording, at, { ...recording.steps[at], value });
  },
  logIn: (recording) => ({ ...recording, loggedIn: !recording.loggedIn }),
  htmlUnderTheSameKey: (recording, _at, text) =>
    withPages(recording, (html) => html.replace(/Save|Name/, text)),
  address: (recording) => JSON.parse(JSON.stringify(recording).replaceAll(":4000/", ":4000/v/")),
};

let copies = 0;

/** Under keys that were never used, its pages are parsed afresh, so nothing is known of them. */
function unseen(recording) {
  const suffix = `-${++copies}`;
  let json = JSON.stringify(recording);
  for (const key of Object.keys(recording.pages))
    json = json.replaceAll(`"${key}"`, `"${key}${suffix}"`);
  return JSON.parse(json);
}

test.each(targets.map(({ name }) => name))(
  "%s: an export after edits equals a first one",
  (target) => {
    const edit = fc.record({
      name: fc.constantFrom(...Object.keys(EDITS)),
      at: fc.nat(20),
      text: fc.constantFrom("Kite", "Name", "Save", "7", "Order 12"),
      other: fc.constantFrom(...targets.map(({ name }) => name)),
      testIdAttribute: fc.constantFrom(undefined, "name"),
    });
    const edits = fc.array(edit, { minLength: 3, maxLength: 4 });
    fc.assert(
      fc.property(fc.constantFrom(...FLOWS), edits, (flow, edits) => {
        let recording = flow;
        for (const { name, at, text, other, testIdAttribute } of edits) {
          if (recording.steps.length === 0) return;
          // The panel also exports for the other targets, to count their warnings.
          for (const each of [target, other]) exportRecording(recording, { target: each });
          recording = EDITS[name](recording, at % recording.steps.length, text);
          const options = { target, testIdAttribute };
          expect(exportRecording(recording, options)).toEqual(
            exportRecording(unseen(recording), options),
          );
        }
      }),
      { seed: target.length, numRuns: 10 },
    );
  },
);
