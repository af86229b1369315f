import type { Recording } from "../../recording/format.ts";
import { testNames, titleOf, uniqueName } from "../names.ts";
import type { ExportOptions, ExportTarget } from "../target.ts";
import { countWarnings } from "../verdicts.ts";
import type { Source } from "./source.ts";

/** What one kind of TypeScript test file has of its own. */
interface FileKind {
  /** Such as "test.ts". */
  suffix: string;
  test(recording: Recording, title: string, options: ExportOptions): Source;
  /** All that comes before the tests, whose code is given. */
  header(origin: string, tests: string): string;
}

export function fileWriters(kind: FileKind): Pick<ExportTarget, "write" | "writeAll"> {
  function assemble(recordings: Recording[], options: ExportOptions) {
    const titles = new Set<string>();
    const tests = recordings.map((each) =>
      kind.test(each, uniqueName(testNames(titleOf(each)).test, titles), options),
    );
    const body = tests.map((test) => test.code()).join("\n");
    const header = `${kind.header(tests[0]?.origin || "http://localhost:4000", body)}\n\n`;
    const steps = tests.flatMap((test) => test.results(header.split("\n").length - 1));
    return { code: header + body, steps };
  }

  return {
    write(recording, options) {
      const { words } = testNames(titleOf(recording));
      return { ...assemble([recording], options), fileName: `${words.join("-")}.${kind.suffix}` };
    },
    writeAll(recordings, options) {
      const { code, steps } = assemble(recordings, options);
      const warnings = countWarnings(steps);
      return { code, fileName: `recorded-flows.${kind.suffix}`, warnings };
    },
  };
}
