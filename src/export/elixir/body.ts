import { applied, type Call, type Expr, match, type Noted, pipeline } from "./syntax.ts";

interface Item extends Noted {
  /** A call that the subject is piped into. Any other code is a statement. */
  stage?: Call;
  /** What follows reads the subject's variable, so the pipeline ends here. */
  ends?: boolean;
}

/** A test's calls on one subject: pipelines, which are bound to a variable where it is read. */
export class Body {
  #items: Item[] = [];

  constructor(readonly subject: "conn" | "session") {}

  pipe(steps: number[], ...stages: Call[]): void {
    for (const stage of stages) this.#items.push({ stage, steps });
  }

  statement(steps: number[], code: Expr): void {
    this.#items.push({ code, steps });
  }

  comment(steps: number[]): void {
    const last = this.#items.at(-1);
    // Steps that share a place also share a warning that they have in common.
    if (last?.steps && !last.stage && !last.code) last.steps.push(...steps);
    else this.#items.push({ steps });
  }

  /** Gives the variable that holds the subject from here on. */
  read(): string {
    this.#items.push({ ends: true });
    return this.subject;
  }

  /** The last call, if it has this name and nothing has followed it. */
  lastCall(name: string): Call | undefined {
    const stage = this.#items.at(-1)?.stage;
    return stage?.name === name ? stage : undefined;
  }

  /** Keeps a place for a statement. */
  reserve(): (code: Expr) => void {
    const item: Item = {};
    this.#items.push(item);
    return (code) => Object.assign(item, { code });
  }

  statements(): Noted[] {
    const body: Noted[] = [];
    const last = this.#items.findLastIndex(({ stage, code }) => stage ?? code);
    let head = "conn";
    let run: Item[] = [];
    let asserted = false;
    const close = (bind: boolean) => {
      // A comment cannot stand outside a pipeline's stages.
      const first = run.findIndex(({ stage }) => stage);
      const end = run.findLastIndex(({ stage }) => stage) + 1;
      for (const { steps } of run.slice(0, Math.max(first, 0))) body.push({ steps });
      if (first >= 0) {
        const { code, steps } = this.#joined(head, run.slice(first, end));
        body.push({ code: bind ? match(this.subject, code) : code, steps, spaced: asserted });
        [head, asserted] = [this.subject, false];
      }
      for (const { steps } of run.slice(end)) body.push({ steps });
      run = [];
    };
    this.#items.forEach((item, index) => {
      if (item.code || item.ends) close(index <= last);
      if (item.code) body.push(item);
      else if (item.steps) run.push(item);
      asserted ||= !!item.code;
    });
    close(false);
    return body;
  }

  #joined(head: string, run: Item[]): { code: Expr; steps?: number[] } {
    const [{ stage, steps }] = run as [Item];
    if (stage && run.length === 1) return { code: applied(head, stage), steps };
    const stages = run.map((item) => ({ code: item.stage, steps: item.steps }));
    return { code: pipeline(head, stages) };
  }
}
