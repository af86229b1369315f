import type { Recording } from "../../recording/format.ts";
import type { Reading } from "../evidence/pages.ts";
import type { ExportOptions, ExportTarget } from "../target.ts";
import { joinTests, printModule, type TestModule } from "./module.ts";
import { Script } from "./script.ts";
import { walk } from "./walk.ts";
import type { Writer } from "./writer.ts";

interface ElixirTarget extends Pick<ExportTarget, "name" | "label" | "setup"> {
  /** Whether the library finds elements with Floki. With "too", LazyHTML may read them as well. */
  floki?(options: ExportOptions): Reading["floki"];
  writer(script: Script, options: ExportOptions): Writer;
}

export function elixirTarget({ floki, writer: writerFor, ...about }: ElixirTarget): ExportTarget {
  function testOf(recording: Recording, options: ExportOptions): TestModule {
    const script = new Script(recording, options, floki?.(options));
    const writer = writerFor(script, options);
    walk(script, writer);
    return script.finish(writer.statements());
  }

  return {
    ...about,
    language: "elixir",
    write: (recording, options) => printModule(testOf(recording, options)),
    writeAll: (recordings, options) => joinTests(recordings.map((each) => testOf(each, options))),
  };
}
