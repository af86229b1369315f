import { uniqueName } from "../../analysis/names.ts";
import type { AnalyzedStep } from "../../analysis/steps.ts";
import type { Plan } from "../../plan/index.ts";
import type { Recording } from "../../recording/format.ts";
import {
  countWarnings,
  type Exporter,
  type ExporterInfo,
  type ExportOptions,
  plainLines,
  resultsWithLines,
  snippetsOf,
  textOfLines,
} from "../exporter.ts";
import { isRoutine, type SessionCall } from "../gestures/calls.ts";
import { testNames, titleOf } from "../names.ts";
import { Source } from "./source.ts";

/** What one kind of TypeScript test file has of its own. */
interface TestFileKind<Query> extends ExporterInfo {
  /** Such as "test.ts". */
  suffix: string;
  plan(recording: Recording, options: ExportOptions): Plan<SessionCall<Query>>;
  printTest(plan: Plan<SessionCall<Query>>, title: string, source: Source): void;
  /** Some calls of one step, without the test around them. */
  printCalls(calls: SessionCall<Query>[], step: AnalyzedStep, source: Source): string;
  /** All that comes before the tests, whose code is given. */
  header(origin: string, tests: string): string;
}

export function typescriptExporter<Query>(kind: TestFileKind<Query>): Exporter {
  function printFile(recordings: Recording[], options: ExportOptions) {
    const titles = new Set<string>();
    const plans = recordings.map((each) => kind.plan(each, options));
    const tests = plans.flatMap((plan, index) => {
      const source = new Source(plan);
      kind.printTest(
        plan,
        uniqueName(testNames(titleOf(recordings[index] as Recording)).test, titles),
        source,
      );
      return [...source.lines, ...plainLines("")];
    });
    const header = kind.header(
      plans[0]?.context.analysis.origin || "http://localhost:4000",
      textOfLines(tests),
    );
    return { plans, lines: [...plainLines(header, ""), ...tests] };
  }

  const { name, label, install } = kind;
  return {
    name,
    label,
    install,
    language: "typescript",
    write(recording, options) {
      const { plans, lines } = printFile([recording], options);
      const fileName = `${testNames(titleOf(recording)).words.join("-")}.${kind.suffix}`;
      return {
        code: textOfLines(lines),
        fileName,
        steps: resultsWithLines(plans[0] as Plan<unknown>, lines),
      };
    },
    writeAll(recordings, options) {
      const { plans, lines } = printFile(recordings, options);
      return {
        code: textOfLines(lines),
        fileName: `recorded-flows.${kind.suffix}`,
        warnings: countWarnings(plans),
      };
    },
    snippets(recording, options) {
      const plan = kind.plan(recording, options);
      const source = new Source(plan);
      return snippetsOf(plan, (calls, step) =>
        kind.printCalls(
          calls.filter((call) => !isRoutine(call)),
          step,
          source,
        ),
      );
    },
  };
}
