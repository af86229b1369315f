import { uniqueName } from "../../analysis/names.ts";
import type { AnalyzedStep } from "../../analysis/steps.ts";
import type { Plan } from "../../plan/index.ts";
import { type Exporter, plainLines, textOfLines } from "../exporter.ts";
import { isRoutine, type SessionCall } from "../gestures/calls.ts";
import { fileWords, testNames, titleOf } from "../names.ts";
import { Source } from "./source.ts";

/** The parts that differ between kinds of TypeScript test file. */
interface TestFileKind<Call>
  extends Omit<Exporter<Plan<Call>>, "language" | "print" | "printCalls"> {
  /** Such as "test.ts". */
  suffix: string;
  printTest(plan: Plan<Call>, title: string, source: Source): void;
  printCalls(calls: Call[], step: AnalyzedStep, source: Source): string;
  /** Everything above the tests. `tests` is their code. */
  header(origin: string, tests: string): string;
}

export function typescriptExporter<Query>(
  kind: TestFileKind<SessionCall<Query>>,
): Exporter<Plan<SessionCall<Query>>> {
  return {
    ...kind,
    language: "typescript",
    print(plans) {
      const titles = new Set<string>();
      const tests = plans.flatMap((plan) => {
        const source = new Source(plan);
        kind.printTest(plan, uniqueName(testNames(titleOf(plan.recording)).test, titles), source);
        return [...source.lines, ...plainLines("")];
      });
      const origin = plans[0].context.analysis.origin || "http://localhost:4000";
      return {
        lines: [...plainLines(kind.header(origin, textOfLines(tests)), ""), ...tests],
        fileName: `${fileWords(plans).join("-")}.${kind.suffix}`,
      };
    },
    printCalls(calls, step, plan) {
      const written = calls.filter((call) => !isRoutine(call));
      return kind.printCalls(written, step, new Source(plan));
    },
  };
}
