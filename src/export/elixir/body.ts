import { only } from "../../analysis/pages/select.ts";
import { callsOf, type Plan, type PlannedStep } from "../../plan/index.ts";
import { commentsOn } from "../../plan/results.ts";
import {
  applied,
  type Call,
  type Expr,
  match,
  pipeline,
  type Statement,
  walk,
} from "./syntax/nodes.ts";

/** A piece of an Elixir test. Without `stage` and `code`, it is a placeholder for comments. */
export interface ElixirCall extends Statement {
  /** The steps that it implements. The default is the step that it was written for. */
  steps?: number[];
  /** A call that the test's subject is piped into, as opposed to `code`, a separate statement. */
  stage?: Call;
  /** What follows reads the subject's variable, so the pipeline ends here. */
  endsPipeline?: boolean;
  /** Set if the test needs it although the person did not do it. */
  incidental?: boolean;
}

/** Pipes `head` through the calls' stages. A single stage is a plain call, unless `alwaysPipes`. */
export function joinStages(head: string, calls: ElixirCall[], alwaysPipes = false) {
  const single = alwaysPipes ? undefined : only(calls);
  if (single?.stage) return { code: applied(head, single.stage), steps: single.steps };
  const stages = calls.map(({ stage, steps }) => ({ code: stage, steps }));
  return { code: pipeline(head, stages) };
}

/** Joins stages into pipelines, and binds each to `subject` if later code reads it. */
export function layOut(
  calls: ElixirCall[],
  subject: string,
  alwaysPipes: boolean,
  start = "conn",
): Statement[] {
  const body: Statement[] = [];
  const mention = new RegExp(`\\b${subject}\\b`);
  const reads = (code?: Expr) => walk(code).some((e) => typeof e === "string" && mention.test(e));
  const last = calls.findLastIndex(({ stage, code }) => stage ?? reads(code));
  let head = start;
  let run: ElixirCall[] = [];
  const close = (binds: boolean) => {
    // Comments before the first stage or after the last cannot be inside the pipeline.
    const first = run.findIndex(({ stage }) => stage);
    const end = run.findLastIndex(({ stage }) => stage) + 1;
    if (end > 0) {
      const { code, steps } = joinStages(head, run.slice(first, end), alwaysPipes);
      const joined = { code: binds ? match(subject, code) : code, steps, spaced: true };
      body.push(...run.slice(0, first), joined);
      head = subject;
    }
    body.push(...run.slice(end));
    run = [];
  };
  for (const [index, each] of calls.entries()) {
    if (each.code || each.endsPipeline) close(index <= last);
    if (each.code) body.push(each);
    else if (!each.endsPipeline) run.push(each);
  }
  close(false);
  return body;
}

/** All of a plan's calls, with a placeholder for the comments of each step that has no code. */
export function callsWithComments({ steps, ending, context }: Plan<ElixirCall>): ElixirCall[] {
  const callsFor = (planned: PlannedStep<ElixirCall>) =>
    callsOf(planned).map((each) => ({ ...each, steps: each.steps ?? [planned.step.index] }));
  const written = new Set([...steps.flatMap(callsFor), ...ending].flatMap((each) => each.steps));
  const calls = steps.flatMap((planned) => {
    const { index } = planned.step;
    const needsPlace = !written.has(index) && commentsOn(planned, context.can, "").length > 0;
    return [...(needsPlace ? [{ steps: [index] }] : []), ...callsFor(planned)];
  });
  return [...calls, ...ending];
}
