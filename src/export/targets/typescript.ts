import type { Step } from "../../recording/format.ts";
import { type Call, urlIndex } from "../plan/calls.ts";
import { type Plan, type PlannedStep, planOf } from "../plan/index.ts";
import { type SessionPlace, sessionArguments, sessionRules } from "../plan/session-rules.ts";
import type { ExportTarget } from "../target.ts";
import { fileWriters } from "../typescript/file.ts";
import { commentsOn, quoted, Source, WIDTH } from "../typescript/source.ts";

/** Vitest's own five seconds are too few to start a browser, or to wait for late content. */
const SLOW_TIMEOUT = "60_000";

/** A Vitest file with one chain of the session API. It asks for a browser only if a step must. */
export const typescript: ExportTarget = {
  name: "typescript",
  label: "TypeScript (Pipewright, Vitest)",
  language: "typescript",
  setup: "# In a terminal\nnpm install --save-dev pipewright vitest",
  ...fileWriters({
    suffix: "test.ts",
    header: (origin) => `import { baseUrl, visit } from "pipewright";
import { test } from "vitest";

// BASE_URL in the environment overrides this address.
const app = baseUrl(${quoted(origin)});`,
    test(recording, title, { testIdAttribute, suggestFor }) {
      const light = planOf(recording, sessionRules(false), testIdAttribute, suggestFor);
      const browser = light.steps.some(({ wantsBrowser }) => wantsBrowser);
      const plan = browser
        ? planOf(recording, sessionRules(true), testIdAttribute, suggestFor)
        : light;
      const isSlow = browser || plan.steps.some(({ scene }) => scene.beforeLate);
      const source = new Source(plan);
      source.add(
        `test(${quoted(title)}, ${isSlow ? `{ timeout: ${SLOW_TIMEOUT} }, ` : ""}async () => {`,
      );
      source.declareSecrets();
      new ChainWriter(source, plan, browser).write();
      source.add("});");
      return source;
    },
  }),
};

/** Calls in a row that share a `within`. */
interface Group {
  scope: string;
  calls: { code: string; step: number }[];
}

class ChainWriter {
  #state: "unopened" | "chaining" | "paused" = "unopened";
  #group?: Group;

  constructor(
    private readonly source: Source,
    private readonly plan: Plan<SessionPlace>,
    private readonly browser: boolean,
  ) {}

  write(): void {
    for (const step of this.plan.steps) {
      if (commentsOn(step).length > 0) this.#closeGroup();
      this.source.explain(step, this.#state === "chaining" ? "    " : "  ");
      for (const call of step.calls) if (!call.routine) this.#call(call, step);
      if (this.source.readsIds(step)) {
        this.#endChain();
        this.source.declareIds(step, "session.path()");
      }
    }
    this.#endChain();
  }

  #call(call: Call<SessionPlace>, { scene }: PlannedStep<SessionPlace>): void {
    const { source } = this;
    const { verb, scope, args } = withPointer(call, scene.step);
    const written = args.map((arg, i) =>
      i === urlIndex(call) ? source.url(arg as string) : source.literal(arg),
    );
    if (this.#state === "unopened") {
      const keep = this.plan.ids.length > 0 ? "const session = " : "";
      const url = call.verb === "visit" ? `new URL(${written[0]}, app)` : "app";
      source.add(
        `  ${keep}await visit(${url}${this.browser ? ', { driver: "browser" }' : ""})`,
        scene.index,
      );
      this.#state = "chaining";
      if (call.verb === "visit") return;
    } else if (this.#state === "paused") {
      source.add("  await session");
      this.#state = "chaining";
    }

    const code = `.${verb}(${written.join(", ")})`;
    const within = scope === undefined ? undefined : source.literal(scope);
    if (within !== this.#group?.scope) this.#closeGroup();
    if (within !== undefined) this.#group ??= { scope: within, calls: [] };
    if (this.#group) this.#group.calls.push({ code, step: scene.index });
    else source.add(`    ${code}`, scene.index);
  }

  #closeGroup(): void {
    if (!this.#group) return;
    const { source } = this;
    const { scope, calls } = this.#group;
    this.#group = undefined;
    const name = /\btr\b/.test(scope) ? "row" : (/form|dialog/.exec(scope)?.[0] ?? "scope");
    const steps = calls.map(({ step }) => step);
    const head = `    .within(${scope}, (${name}) =>`;
    const body = name + calls.map(({ code }) => code).join("");
    if (head.length + body.length + 3 <= WIDTH && !(head + body).includes("\n")) {
      source.add(`${head} ${body})`, ...steps);
      return;
    }

    source.add(head, ...steps.slice(0, 1));
    if (calls.length === 1) source.add(`      ${body},`, ...steps);
    else {
      source.add(`      ${name}`);
      for (const [i, { code, step }] of calls.entries())
        source.add(`        ${code}${i === calls.length - 1 ? "," : ""}`, step);
    }
    source.add("    )", ...steps.slice(-1));
  }

  #endChain(): void {
    this.#closeGroup();
    if (this.#state !== "chaining") return;
    this.source.endStatement();
    this.#state = "paused";
  }
}

/** The session has verbs for a hover and a drag, and options for other ways to click. */
function withPointer(
  call: Call<SessionPlace>,
  step: Step,
): { verb: string; scope?: unknown; args: unknown[] } {
  const { scope, args } = sessionArguments(call);
  const { method, to, modifiers } = call.pointer ?? {};
  const [locator, options] = args;
  if (method === "hover") return { verb: "hover", scope, args };
  if (to && step.type === "drag") {
    const end = sessionArguments({ verb: "click", place: to, args: [] });
    // One `within` must hold both ends.
    return JSON.stringify(end.scope) === JSON.stringify(scope)
      ? { verb: "drag", scope, args: [locator, ...end.args] }
      : { verb: "drag", args: [step.target.selectors[0], step.to.selectors[0]] };
  }
  const double = method === "dblclick" || undefined;
  if (!double && !modifiers) return { verb: call.verb, scope, args };
  return { verb: call.verb, scope, args: [locator, { ...(options as object), double, modifiers }] };
}
