import {
  applied,
  type Call,
  call,
  type Expr,
  lambda,
  match,
  type Noted,
  pipeline,
  string,
} from "../../elixir/syntax.ts";

/** One link of the session's pipeline. */
export interface Stage extends Noted<Call> {
  /** The `within` that it needs. */
  scope?: string;
  /** A `within` that it may join. */
  alsoIn?: string;
  /** It submits or navigates, so its `within` ends with it. */
  closes?: boolean;
  /** Interrupts the pipeline, to read something from `session`. */
  statement?: Expr;
}

/** The stages as statements: one pipeline, unless something has to be read along the way. */
export function assemble(stages: Stage[]): Noted[] {
  const body: Noted[] = [];
  let head = "conn";
  let run: Stage[] = [];
  const close = (keep: boolean) => {
    // A comment cannot stand after a pipeline's last stage, nor in a pipeline without one.
    const end = run.findLastIndex(({ code }) => code) + 1;
    const code = end > 0 && pipeline(head, grouped(run.slice(0, end)));
    if (code) body.push({ code: keep ? match("session", code) : code });
    if (code) head = "session";
    for (const { steps } of run.slice(end)) body.push({ steps });
    run = [];
  };
  for (const stage of stages) {
    if (stage.statement) {
      close(true);
      body.push({ code: stage.statement });
    } else if (stage.code || stage.steps) run.push(stage);
  }
  close(false);
  return body;
}

/** Neighbouring calls on one form share its `within` if any of them needs it. */
function grouped(stages: Stage[]): Noted<Call>[] {
  const runs: Stage[][] = [];
  const scopeOf = (stage?: Stage) => stage?.scope ?? stage?.alsoIn;
  for (const stage of stages) {
    const previous = runs.at(-1)?.at(-1);
    if (scopeOf(stage) && scopeOf(stage) === scopeOf(previous) && !previous?.closes)
      runs.at(-1)?.push(stage);
    else runs.push([stage]);
  }
  return runs.flatMap((run) => {
    const scope = run.find((stage) => stage.scope)?.scope;
    return scope ? [block("within", [string(scope)], run)] : run;
  });
}

/** `within` or `tap` around some stages. */
export function block(name: string, args: Expr[], stages: Noted<Call>[]): Noted<Call> {
  const [first] = stages;
  if (stages.length === 1 && first?.code) {
    return {
      code: call(name, ...args, lambda("session", applied("session", first.code))),
      steps: first.steps,
    };
  }
  return { code: call(name, ...args, lambda("session", pipeline("session", stages))) };
}

/** The stages inside a `tap`, so that the session stays on its page. */
export function tapped(stages: Stage[]): Stage {
  return block("tap", [], grouped(stages));
}
