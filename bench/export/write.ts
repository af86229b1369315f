// Writes a recording to measure with: `write.ts FILE STEPS KILOBYTES`.
import { writeFileSync } from "node:fs";
import { serializeRecording } from "../../src/recording/file.ts";
import { recordingOf } from "../scale/journal.ts";

const [path, steps, kilobytes] = process.argv.slice(2);
const recording = recordingOf({ steps: Number(steps), kilobytes: Number(kilobytes) });
writeFileSync(path, serializeRecording(recording));
