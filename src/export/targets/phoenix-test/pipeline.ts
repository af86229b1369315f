import { type ElixirCall, joinStages } from "../../elixir/body.ts";
import { call, type Expr, lambda, string } from "../../elixir/syntax/nodes.ts";

/** One stage of the session's pipeline. */
export interface Stage extends ElixirCall {
  /** The `within` that it needs. */
  scope?: string;
  /** A `within` that it may join. */
  alsoIn?: string;
  /** It submits or navigates, so its `within` ends with it. */
  closes?: boolean;
  /** The step whose download this stage belongs to. These go into a `tap`, as the page stays. */
  download?: number;
}

/** Puts neighbouring calls on one form into one `within`, if any of them needs it. */
export function withBlocks(stages: Stage[]): ElixirCall[] {
  const scopeOf = (stage: Stage) => stage.scope ?? stage.alsoIn;
  const sharesScope = (stage: Stage, previous: Stage) =>
    !!scopeOf(stage) && scopeOf(stage) === scopeOf(previous) && !previous.closes;
  return runsOf(stages, (stage, previous) => stage.download === previous.download).flatMap(
    (part) => {
      const scoped = runsOf(part, sharesScope).flatMap((run) => {
        const scope = run.find((stage) => stage.scope)?.scope;
        return scope ? block("within", [string(scope)], run) : run;
      });
      return part[0]?.download === undefined ? scoped : block("tap", [], scoped);
    },
  );
}

function runsOf(stages: Stage[], continues: (stage: Stage, previous: Stage) => boolean): Stage[][] {
  const runs: Stage[][] = [];
  for (const [index, stage] of stages.entries()) {
    if (index > 0 && continues(stage, stages[index - 1] as Stage)) runs.at(-1)?.push(stage);
    else runs.push([stage]);
  }
  return runs;
}

function block(name: string, args: Expr[], calls: ElixirCall[]): ElixirCall {
  const { code, steps } = joinStages("session", calls);
  return { stage: call(name, ...args, lambda("session", code)), steps };
}
