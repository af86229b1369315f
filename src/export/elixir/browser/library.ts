import type { AnalyzedStep } from "../../../analysis/steps.ts";
import type { Finder } from "../../../libraries/finder.ts";
import type { Limit } from "../../../plan/diagnostics.ts";
import type { ExporterInfo } from "../../exporter.ts";
import type { GestureCall, HasData } from "../../gestures/calls.ts";
import { type Call, type Expr, lambda, pipe } from "../syntax/nodes.ts";
import type { ElixirTest } from "../test.ts";

/** The stages of a pipeline, or the library limit that prevents them. */
export type StagesOrLimit = Call[] | Limit;

/** The call syntax of an Elixir library that drives a browser. */
export interface BrowserLibrary<Query> extends ExporterInfo {
  finder: Finder<Query>;
  /** The key of the test's context that holds the browser. */
  subject: string;
  testCase: string;
  /** The macro that defines a test. */
  macro?: string;
  directives: string[];
  /** It accepts a dialog unless it is told otherwise. */
  acceptsDialogs?: boolean;
  /** Private functions by name. helpers.ts lists those that every library must have. */
  helpers: Record<string, string>;
  /** The element as an argument of `run_on`. */
  locator(query: Query): Expr;
  gesture(call: GestureCall<Query>, step: AnalyzedStep, test: ElixirTest): StagesOrLimit;
  has(selector: string, options: HasData, test: ElixirTest): StagesOrLimit;
  reload: Call;
  download(name: string): StagesOrLimit;
}

/** A function that pipes its argument through the stages. */
export function pipeLambda(parameter: string, stages: Call[]): Expr {
  return lambda(parameter, pipe(parameter, ...stages));
}
