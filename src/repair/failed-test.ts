import type { Element } from "../html/tree.ts";
import type { ProjectFacts, Route } from "../project/facts.ts";
import type { TestSource } from "./source.ts";
import type { Failure, TracedCall } from "./trace.ts";

export interface FailedTest {
  source: TestSource;
  calls: TracedCall[];
  failure: Failure;
  facts?: ProjectFacts;
  /** The element that a call found when the test last passed, or when it was recorded. */
  earlier(call: TracedCall): Element | undefined;
  earlierRoutes?: Route[];
}
