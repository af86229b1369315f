import fc from "fast-check";
import { expect, test } from "vitest";
import { exportRecording, targets } from "../../src/export/index.ts";
import { describeStep } from "../../src/recording/describe.ts";
import { RecordingError } from "../../src/recording/error.ts";
import { parseRecording, serializeRecording } from "../../src/recording/file.ts";
import { openScope } from "../../src/session/open.ts";
import { settingsFor } from "../../src/session/options.ts";
import { Player } from "../../src/session/replay/player.ts";
import { site } from "../session/drivers.ts";
import { chromeFlow } from "./chrome-flow.ts";
import { mutationsOf } from "./mutations.ts";
import { RECORDING } from "./version-1.ts";

/** For a long run: `FUZZ_RUNS=5000 npx vitest run test/recording/fuzz`. */
const RUNS = { seed: 11, numRuns: Number(process.env.FUZZ_RUNS ?? 20) };
const TIMEOUT = RUNS.numRuns * 6000;

const ONE_LINE = /^\P{Cc}+$/u;
const CRASH = /Cannot (read|destructure)|is not (a function|iterable)|Invalid URL|call stack/;

const { steps, pages } = JSON.parse(RECORDING);
const FILES = {
  recording: RECORDING,
  "Chrome Recorder flow": JSON.stringify(chromeFlow(new URL(steps[0].url).origin)),
};

/** Undefined if the file is refused, which must be in one line of our own. */
function open(text: string) {
  try {
    return parseRecording(text);
  } catch (error) {
    expect(error).toBeInstanceOf(RecordingError);
    expect(error.message).toMatch(ONE_LINE);
  }
}

/** Plays on past failures, so as to try each step. No request leaves `origin`. */
async function remarksOf(recording, origin: string) {
  const player = new Player(recording, false);
  const check = (url) => expect(new URL(url).origin).toBe(origin);
  const settings = settingsFor(origin, { wait: 0, onWarning() {} });
  const scope = await openScope({ ...settings, formerOrigin: player.origin, guard: { check } });
  const remarks = [];
  for (const index of recording.steps.keys()) {
    remarks.push(...(await player.play(scope, index)).remarks);
  }
  await scope.driver.close();
  return remarks.join("\n");
}

test.each(Object.entries(FILES))(
  "a changed %s is refused, or it exports for every target and replays",
  async (_, file) => {
    const shown = steps.flatMap(({ effect: { after } }) => (after?.page ? after : []));
    const app = await site(
      Object.fromEntries(shown.map(({ url, page }) => [new URL(url).pathname, pages[page]])),
    );
    let opened = 0;
    const property = fc.asyncProperty(mutationsOf([file]), async (text) => {
      const recording = open(text);
      if (!recording?.steps.length) return;
      opened++;
      expect(recording.steps.map(describeStep).join()).toMatch(ONE_LINE);
      expect(parseRecording(serializeRecording(recording))).toEqual(recording);
      for (const { name: target } of targets) {
        expect(exportRecording(recording, { target }).steps).toHaveLength(recording.steps.length);
      }
      expect(await remarksOf(recording, app.url)).not.toMatch(CRASH);
    });
    await fc.assert(property, { ...RUNS, endOnFailure: true });
    expect(opened).toBeGreaterThan(RUNS.numRuns / 4);
  },
  TIMEOUT,
);

test.each(Object.entries(FILES))("a damaged %s opens, or is refused in one line", (_, file) => {
  const damage = fc.tuple(fc.nat(file.length), fc.nat(20), fc.string({ maxLength: 3 }));
  const property = fc.property(damage, ([at, length, inserted]) => {
    open(file.slice(0, at) + inserted + file.slice(at + length));
  });
  fc.assert(property, { ...RUNS, numRuns: 5 * RUNS.numRuns });
});
