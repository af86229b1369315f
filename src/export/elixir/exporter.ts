import { DEVELOPMENT_PAGE } from "../../analysis/conventions.ts";
import { type PageOptions, usesFloki } from "../../analysis/pages/test-page.ts";
import { type Features, featuresOf } from "../../libraries/versions.ts";
import type { PlanContext } from "../../plan/context.ts";
import { type Plan, planTest } from "../../plan/index.ts";
import { commentsOn } from "../../plan/results.ts";
import type { Recording } from "../../recording/format.ts";
import { type Exporter, type ExporterInfo, type ExportOptions, textOfLines } from "../exporter.ts";
import { fileWords, titleOf } from "../names.ts";
import { callsWithComments, type ElixirCall, layOut } from "./body.ts";
import { browserOffer } from "./browser/offer.ts";
import { ElixirContinuation } from "./continuation/index.ts";
import { HELPERS, type Helpers, htmlHelpers } from "./helpers.ts";
import { LIVE_SELECT_HELPER } from "./live-view/live-select.ts";
import { checkedModuleName, printModule, type TestCode, type TestFrame } from "./module.ts";
import { type Call, is, type Statement, walk } from "./syntax/nodes.ts";
import { printBlock, printStages } from "./syntax/print.ts";
import type { ElixirTarget } from "./target.ts";
import { ElixirTest } from "./test.ts";

interface ElixirLibrary extends ExporterInfo {
  liveView?: boolean;
  /** The package that `libraryVersion` refers to, if the target adapts to its version. */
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

  return moduleExporter(info, (recording, options) => {
    const module = webModuleFor(recording, options);
    const features = featuresOf({
      ...(own && { [own]: options.libraryVersion }),
      ...(options.libraries ?? options.project?.libraries),
    });
    const engine = engineFor?.(options, features) ?? "lazy-html";
    const rowText = rowTextOf(engine, features, !!own);
    const target = (context: PlanContext) => {
      const made = [context, { ...options, module }, features] as const;
      const { continues } = options;
      return create(
        continues ? new ElixirContinuation(...made, continues) : new ElixirTest(...made),
      );
    };
    const definition = { can, engine, rowText, create: target };
    return {
      ...planTest<ElixirCall, ElixirTarget>(recording, definition, options),
      engine,
      rowText,
    };
  });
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
  plan: Exporter<ElixirPlan>["plan"],
): Exporter<ElixirPlan> {
  return {
    ...info,
    language: "elixir",
    plan,
    print(plans) {
      const [first] = plans;
      const { test } = first.target;
      const continued = test instanceof ElixirContinuation ? test : undefined;
      continued?.skipOpening(first);
      return {
        ...printModule(plans.map(testCodeOf), fileWords(plans), test.options),
        setup: test.summary,
        addition: continued?.addition,
        offer: browserOffer(first, test.options),
      };
    },
    printCalls(calls, _step, planned) {
      const own = calls.filter(({ incidental }) => !incidental);
      const lines = arranged(own, planned).flatMap(({ stage, code }) => {
        const { steps } = planned.target.test.withSetUp([{ code: stage ?? code }]);
        return stage ? printStages(steps as Statement<Call>[], 0) : printBlock(steps, 0);
      });
      return textOfLines(lines);
    },
  };
}

/** How selectors match a row's text. Only targets that have a `package` have the `row` helper. */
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

type ElixirPlan = Plan<ElixirCall> & PageOptions & { target: Printable };

function arranged(calls: ElixirCall[], { target, rowText }: ElixirPlan): ElixirCall[] {
  const all = target.arrange?.(calls) ?? calls;
  return rowText === "helper" ? all.map((each) => target.withRowHelper?.(each) ?? each) : all;
}

function testCodeOf(plan: ElixirPlan): TestCode {
  const { target } = plan;
  const title = titleOf(plan.recording);
  const { test, frame } = target;
  const head = frame?.head ?? "conn";
  const { prelude, steps } = test.withSetUp(
    layOut(arranged(callsWithComments(plan), plan), target.subject, target.alwaysPipes, head),
  );
  const comments = plan.steps.map((step) => commentsOn(step, plan.context.can, "WARNING"));
  const { setupCallbacks } = test;
  if (!steps.some(({ code }) => code)) {
    const body = [...steps, { code: 'flunk("No step could be exported.")' }];
    const none = { imports: [], directives: [], context: [], helpers: [] };
    return { title, setupCallbacks: frame ? [] : setupCallbacks, comments, body, ...none };
  }
  const body = [
    ...(target.adaptSetUp?.(prelude) ?? prelude),
    ...steps.map((each, index) => (index ? each : { ...each, spaced: true })),
  ];
  const parts = body.flatMap(({ code }) => walk(code));
  const names = new Set(parts.flatMap((each) => (is(each, "call") ? each.name : [])));
  const helpers: Helpers = {
    ...HELPERS,
    ...htmlHelpers(usesFloki(plan)),
    live_select: LIVE_SELECT_HELPER,
    ...target.helpers,
  };
  // `within_row` calls `row`, which calls `row_in`.
  if (names.has("within_row")) names.add("row");
  if (names.has("row")) names.add("row_in");
  return {
    title,
    setupCallbacks,
    comments,
    body,
    imports: [...test.imports],
    directives: target.directives?.(names) ?? [],
    frame,
    context: [head, ...test.contextKeys],
    helpers: [...setupCallbacks, ...names].flatMap((name) => helpers[name] ?? []),
  };
}
