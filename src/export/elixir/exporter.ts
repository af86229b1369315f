import { DEVELOPMENT_PAGE } from "../../analysis/conventions.ts";
import { type PageOptions, usesFloki } from "../../analysis/pages/test-page.ts";
import { type Features, featuresOf } from "../../libraries/versions.ts";
import type { PlanContext } from "../../plan/context.ts";
import { type Plan, planTest } from "../../plan/index.ts";
import { commentsOn } from "../../plan/results.ts";
import type { Recording } from "../../recording/format.ts";
import {
  countWarnings,
  type Exporter,
  type ExporterInfo,
  type ExportOptions,
  resultsWithLines,
  snippetsOf,
  textOfLines,
} from "../exporter.ts";
import { titleOf } from "../names.ts";
import { callsWithComments, type ElixirCall, layOut } from "./body.ts";
import { browserOffer } from "./browser/offer.ts";
import { ElixirContinuation } from "./continuation/index.ts";
import { FLOKI_HELPERS, HELPERS, type Helpers } from "./helpers.ts";
import { LIVE_SELECT_HELPER } from "./live-view/live-select.ts";
import { checkedModuleName, printModule, type TestCode, type TestFrame } from "./module.ts";
import { rowHelper } from "./rows.ts";
import { type Call, type Statement, walk } from "./syntax/nodes.ts";
import { printBlock, printStages } from "./syntax/print.ts";
import type { ElixirTarget } from "./target.ts";
import { ElixirTest } from "./test.ts";

interface ElixirLibrary extends ExporterInfo {
  liveView?: boolean;
  /** The package that `libraryVersion` is about, if the target follows its releases. */
  package?: string;
  /** The default is LazyHTML. */
  engine?(options: ExportOptions, features: Features): PageOptions["engine"];
  create(test: ElixirTest): ElixirTarget;
}

/** An exporter for a library that calls the app's endpoint from an ExUnit test. */
export function elixirExporter({
  liveView = false,
  package: own,
  engine: engineFor,
  create,
  ...info
}: ElixirLibrary): Exporter {
  const can = {
    liveView,
    scripts: false,
    frames: false,
    tabs: false,
    database: true,
    network: false,
  };

  function plan(recording: Recording, options: ExportOptions) {
    const module = webModuleFor(recording, options);
    const features = featuresOf({
      ...(own && { [own]: options.libraryVersion }),
      ...(options.libraries ?? options.project?.libraries),
    });
    const engine = engineFor?.(options, features) ?? "lazy-html";
    const definition = {
      can,
      engine,
      rowText: rowTextOf(engine, features, !!own),
      create(context: PlanContext) {
        const made = [context, { ...options, module }, features] as const;
        const { continues } = options;
        return create(
          continues ? new ElixirContinuation(...made, continues) : new ElixirTest(...made),
        );
      },
    };
    const planned = planTest<ElixirCall, ElixirTarget>(recording, definition, options);
    return { ...planned, title: titleOf(recording), engine, rowText: definition.rowText };
  }

  return moduleExporter(info, plan);
}

export function webModuleFor({ pages }: Recording, { module }: ExportOptions): string {
  const named = Object.values(pages)
    .slice(0, 3)
    .flatMap((html) => DEVELOPMENT_PAGE.webModule.exec(html)?.[1] ?? []);
  return checkedModuleName(module ?? named[0] ?? "MyAppWeb");
}

/** An exporter that prints each plan as a test in an ExUnit module. */
export function moduleExporter(
  info: ExporterInfo,
  plan: (recording: Recording, options: ExportOptions) => ElixirPlan,
): Exporter {
  return {
    ...info,
    language: "elixir",
    write(recording, options) {
      const planned = plan(recording, options);
      const { test } = planned.target;
      const continued = test instanceof ElixirContinuation ? test : undefined;
      continued?.skipOpening(planned);
      const { lines, fileName } = printModule([testCodeOf(planned)], test.options);
      const steps = resultsWithLines(planned, lines);
      const [setup, addition] = [test.summary, continued?.addition];
      const more = {
        ...(setup && { setup }),
        ...(addition && { addition }),
        ...browserOffer(planned, options),
      };
      return { code: textOfLines(lines), fileName, steps, ...more };
    },
    writeAll(recordings, options) {
      const plans = recordings.map((each) => plan(each, options));
      const { lines, fileName } = printModule(
        plans.map(testCodeOf),
        (plans[0] as ElixirPlan).target.test.options,
      );
      return { code: textOfLines(lines), fileName, warnings: countWarnings(plans) };
    },
    snippets(recording, options) {
      const planned = plan(recording, options);
      return snippetsOf(planned, (calls) => {
        const own = calls.filter(({ incidental }) => !incidental);
        const lines = arranged(own, planned).flatMap(({ stage, code }) => {
          const [named] = planned.target.test.withSetUp([{ code: stage ?? code }]).steps;
          return stage
            ? printStages([{ code: named?.code as Call }], 0, () => [])
            : printBlock([{ code: named?.code }], 0, () => []);
        });
        return textOfLines(lines);
      });
    },
  };
}

/** Only the targets that follow their library's releases have the `row` helper. */
function rowTextOf(
  engine: PageOptions["engine"],
  { lexborContains, flokiHas }: Features,
  hasHelper: boolean,
): PageOptions["rowText"] {
  if (engine === "lazy-html" && lexborContains) return undefined;
  if (!hasHelper) return "none";
  return engine === "floki" && flokiHas ? "fl-contains" : "helper";
}

/** What printing needs of a target. */
interface Printable
  extends Pick<
    ElixirTarget,
    "test" | "subject" | "alwaysPipes" | "helpers" | "directives" | "arrange" | "withRowHelper"
  > {
  frame?: TestFrame;
  adaptSetUp?(prelude: Statement[]): Statement[];
}

type ElixirPlan = Plan<ElixirCall> & PageOptions & { target: Printable; title: string };

function arranged(calls: ElixirCall[], { target, rowText }: ElixirPlan): ElixirCall[] {
  const all = target.arrange(calls);
  return rowText === "helper" ? all.map((each) => target.withRowHelper(each)) : all;
}

function testCodeOf(plan: ElixirPlan): TestCode {
  const { target, title } = plan;
  const { test, frame } = target;
  const head = frame?.head ?? "conn";
  const { prelude, steps } = test.withSetUp(
    layOut(arranged(callsWithComments(plan), plan), target.subject, target.alwaysPipes, head),
  );
  const comments = plan.steps.map((step) => commentsOn(step, plan.context.can, "WARNING"));
  const { setups } = test;
  if (!steps.some(({ code }) => code)) {
    const body = [...steps, { code: 'flunk("No step could be exported.")' }];
    const none = { imports: [], directives: [], context: [], helpers: [] };
    return { title, setups: frame ? [] : setups, comments, body, ...none };
  }
  const body = [
    ...(target.adaptSetUp?.(prelude) ?? prelude),
    ...steps.map((each, index) => (index ? each : { ...each, spaced: true })),
  ];
  const names = new Set(
    body.flatMap(({ code }) =>
      [...walk(code)].flatMap((each) =>
        typeof each === "object" && each.kind === "call" ? each.name : [],
      ),
    ),
  );
  const helpers: Helpers = {
    ...HELPERS,
    ...(usesFloki(plan) && FLOKI_HELPERS),
    live_select: LIVE_SELECT_HELPER,
    row_in: rowHelper(usesFloki(plan)),
    ...target.helpers,
  };
  // The targets' own helpers for rows call this one.
  if (names.has("within_row")) names.add("row");
  if (names.has("row")) names.add("row_in");
  return {
    title,
    setups,
    comments,
    body,
    imports: [...test.imports],
    directives: target.directives(names),
    frame,
    context: [head, ...test.contextKeys],
    helpers: [...setups, ...names].flatMap((name) => helpers[name] ?? []),
  };
}
