import { iterateSteps } from "../../analysis/pages/folding.ts";
import { only } from "../../analysis/pages/select.ts";
import type { AnalyzedStep } from "../../analysis/steps.ts";
import type { SampleFile } from "../../analysis/uploads.ts";
import { quoted } from "../../libraries/javascript.ts";
import { type SessionQuery, sessionFinder } from "../../libraries/session.ts";
import { needsScripts } from "../../plan/diagnostics.ts";
import type { Plan } from "../../plan/index.ts";
import type { Line } from "../exporter.ts";
import {
  isRoutine,
  orderedCalls,
  queryArgument,
  type SessionCall,
  shortQuery,
} from "../gestures/calls.ts";
import { planSession } from "../gestures/target.ts";
import { typescriptExporter } from "../typescript/file.ts";
import { bufferFor, type Source, WIDTH } from "../typescript/source.ts";

type ChainCall = SessionCall<SessionQuery>;

/** Vitest's own five seconds are too few to start a browser, or to wait for late content. */
const SLOW_TIMEOUT = "60_000";

/** A Vitest file with one chain of the session API. It uses a browser only if a step needs one. */
export const typescript = typescriptExporter<SessionQuery>({
  name: "typescript",
  label: "TypeScript (Pipewright, Vitest)",
  install:
    "# In a terminal, with the path of Pipewright's tarball or its git URL\nnpm install --save-dev ./pipewright.tgz vitest",
  suffix: "test.ts",
  header: (origin) => `import { baseUrl, visit } from "pipewright";
import { test } from "vitest";

// BASE_URL in the environment overrides this address.
const app = baseUrl(${quoted(origin)});`,

  plan(recording, options) {
    const light = planSession(recording, { finder: sessionFinder, scripts: false }, options);
    const wantsBrowser = light.steps.some(({ diagnostics }) => diagnostics.some(needsScripts));
    return wantsBrowser
      ? planSession(recording, { finder: sessionFinder, scripts: true }, options)
      : light;
  },

  printTest(plan, title, source) {
    const isSlow = plan.context.can.scripts || plan.steps.some(({ step }) => step.afterFirstReply);
    source.add(
      `test(${quoted(title)}, ${isSlow ? `{ timeout: ${SLOW_TIMEOUT} }, ` : ""}async () => {`,
    );
    source.declareSecrets();
    new ChainPrinter(source, plan).print();
    source.add("});");
  },

  printCalls(calls, step, source) {
    const links = calls.map((call) => linkFor(call, step, source));
    return links
      .map(({ code, scope }) => (scope ? `.within(${scope}, (scope) => scope${code})` : code))
      .join("\n");
  },
});

class ChainPrinter {
  #state: "unopened" | "chaining" | "paused" = "unopened";
  /** Calls in a row that share a `within`. */
  #group?: { scope: string; links: Line[] };

  constructor(
    private readonly source: Source,
    private readonly plan: Plan<ChainCall>,
  ) {}

  print(): void {
    for (const planned of iterateSteps("Writing the test", this.plan.steps)) {
      const { step } = planned;
      const comments = this.source.comments(planned, this.#state === "chaining" ? "    " : "  ");
      if (comments.length > 0) this.#closeGroup();
      for (const line of comments) this.source.add(line, step.index);
      for (const call of orderedCalls(planned)) if (!isRoutine(call)) this.#add(call, step);
    }
    this.#endChain();
  }

  #add(call: ChainCall, step: AnalyzedStep): void {
    const { source } = this;
    if (call.verb === "readId") {
      this.#endChain();
      source.add(`  ${source.readId(call, "session.path()")};`, step.index);
      return;
    }
    const state = this.#state;
    this.#state = "chaining";
    if (state === "paused") source.add("  await session");
    if (state === "unopened") {
      const { ids, can } = this.plan.context;
      const url = call.verb === "visit" ? `new URL(${source.url(call.url).text}, app)` : "app";
      const options = can.scripts ? ', { driver: "browser" }' : "";
      source.add(
        `  ${ids.used.size > 0 ? "const session = " : ""}await visit(${url}${options})`,
        step.index,
      );
      if (call.verb === "visit") return;
    }
    const { code, scope } = linkFor(call, step, source);
    if (scope !== this.#group?.scope) this.#closeGroup();
    if (scope) this.#group ??= { scope, links: [] };
    if (this.#group) this.#group.links.push({ text: code, steps: [step.index] });
    else source.add(`    ${code}`, step.index);
  }

  #closeGroup(): void {
    if (!this.#group) return;
    const { source } = this;
    const { scope, links } = this.#group;
    this.#group = undefined;
    const name = /\btr\b/.test(scope) ? "row" : (/form|dialog/.exec(scope)?.[0] ?? "scope");
    const steps = links.flatMap((link) => link.steps);
    const head = `    .within(${scope}, (${name}) =>`;
    const body = name + links.map(({ text }) => text).join("");
    if (head.length + body.length + 3 <= WIDTH && !(head + body).includes("\n")) {
      source.add(`${head} ${body})`, ...steps);
      return;
    }
    source.add(head, ...steps.slice(0, 1));
    source.add(links.length === 1 ? `      ${body},` : `      ${name}`, ...steps.slice(0, 1));
    for (const link of links.length > 1 ? links : [])
      source.add(`        ${link.text}${link === links.at(-1) ? "," : ""}`, ...link.steps);
    source.add("    )", ...steps.slice(-1));
  }

  #endChain(): void {
    this.#closeGroup();
    if (this.#state !== "chaining") return;
    this.source.endStatement();
    this.#state = "paused";
  }
}

/** A call as a link of the chain, and the argument of the `within` around it. */
function linkFor(
  call: ChainCall,
  step: AnalyzedStep,
  source: Source,
): { code: string; scope?: string } {
  const scopeOf = ({ scope }: SessionQuery) =>
    scope && source.literal(shortQuery(scope, "selector"));
  // One `within` must hold both ends of a drag.
  if (call.verb === "drag" && step.type === "drag" && scopeOf(call.query) !== scopeOf(call.to)) {
    const [query, to] = [
      { selector: step.target.selectors[0] },
      { selector: step.to.selectors[0] },
    ];
    return linkFor({ verb: "drag", query, to }, step, source);
  }
  if (call.verb === "scroll" && (call.query.scope || call.to.scope)) {
    const query = { selector: step.type === "hover" ? step.target.selectors[0] : undefined };
    const to = { ...(call.to.scope ?? call.to), scope: undefined };
    return linkFor({ ...call, query, to }, step, source);
  }
  const args = argumentsOf(call, source).map((each) => source.literal(each));
  if (args.at(-1) === "{}") args.pop();
  const verb = call.verb === "assertHas" && call.options.count === 0 ? "refuteHas" : call.verb;
  return {
    code: `.${verb}(${args.join(", ")})`,
    scope: "query" in call ? scopeOf(call.query) : undefined,
  };
}

function argumentsOf(call: ChainCall, source: Source): unknown[] {
  const query = "query" in call && queryArgument(call);
  const oneOrAll = (items: unknown[]) => only(items) ?? items;
  const filesOf = (files: SampleFile[]) =>
    oneOrAll(files.map((file) => ({ name: file.name, type: file.type, content: bufferFor(file) })));
  switch (call.verb) {
    case "visit":
      return [source.url(call.url)];
    case "request":
      return [call.method, source.url(call.url), call.options];
    case "goBack":
    case "reload":
    case "receiveMail":
    case "readId":
      return [];
    case "hover":
    case "check":
    case "uncheck":
    case "choose":
      return [query];
    case "clickLink":
    case "clickButton":
    case "click":
      return [query, { ...call.options, files: call.options.files && filesOf(call.options.files) }];
    case "dragAlong":
      return [query, call.path];
    case "scroll": {
      const direction = call.direction === "down" ? undefined : call.direction;
      return [query, shortQuery(call.to, "selector"), { direction }];
    }
    case "selectText":
      return [query, call.start, call.end];
    case "type":
      return [query, call.value, { clear: call.clear }];
    case "drag":
      return [query, shortQuery(call.to, "selector")];
    case "press":
      return [query, call.key];
    case "fillIn":
      return [query, call.value];
    case "select":
      return [query, oneOrAll(call.options)];
    case "upload":
      return [query, filesOf(call.files)];
    case "fillForm":
      return [query, call.values];
    case "assertHas":
      return [call.selector, { ...call.options, count: call.options.count || undefined }];
    case "assertPath":
    case "refutePath":
      return [call.path];
    case "assertStatus":
      return [call.status];
  }
}
