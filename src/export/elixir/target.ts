import type { Analysis } from "../../analysis/index.ts";
import { downloadOf } from "../../analysis/messages/effects.ts";
import { anyLeavesPage, request } from "../../analysis/messages/messages.ts";
import type { Outcome } from "../../analysis/outcomes/outcome.ts";
import type { StoredRecord } from "../../analysis/outcomes/postconditions/stored.ts";
import { allElements, select, type TextRule } from "../../analysis/pages/select.ts";
import { pathAndQuery, type TestPage, usesFloki } from "../../analysis/pages/test-page.ts";
import type { Created } from "../../analysis/records/records.ts";
import { lastIdIn, referencesOf } from "../../analysis/records/references.ts";
import type { AnalyzedGesture, AnalyzedStep } from "../../analysis/steps.ts";
import { uniqueLocator } from "../../locators/index.ts";
import type { Action } from "../../plan/actions.ts";
import type { PlanContext } from "../../plan/context.ts";
import type { Diagnostic } from "../../plan/diagnostics.ts";
import type { RecordId } from "../../plan/record-ids.ts";
import type { Requirement } from "../../plan/requirements.ts";
import type { Assertion, CheckCalls, Target } from "../../plan/target.ts";
import { mailAssertion, storedAssertion } from "./assertions.ts";
import type { ElixirCall } from "./body.ts";
import type { Helpers } from "./helpers.ts";
import type { SendContext } from "./params.ts";
import { provideRequirement } from "./setup/index.ts";
import { type Call, call, type Expr, match, string } from "./syntax/nodes.ts";
import type { ElixirTest } from "./test.ts";

/** The base of the Elixir targets without a browser. A subclass writes its library's calls. */
export abstract class ElixirTarget implements Target<ElixirCall> {
  readonly defersEdits = true;
  /** The variable that its pipelines are bound to. */
  readonly subject: string = "conn";
  /** Whether even a single call is written as a pipeline. */
  readonly alwaysPipes: boolean = false;
  /** Private functions that only this target needs, by function name. */
  readonly helpers: Helpers = {};
  abstract readonly textOf: TextRule;
  protected readonly planContext: PlanContext;
  /** The calls for the action that is being expressed. */
  protected calls: ElixirCall[] = [];
  /** The test is connected to a LiveView. */
  protected live = false;

  constructor(readonly test: ElixirTest) {
    this.planContext = test.planContext;
  }

  /** Writes code that sends the first of the messages. Returns how many of them it sends. */
  protected abstract send(context: SendContext): number;
  protected abstract visit(step: AnalyzedStep, path: Expr): void;
  /** Code for the current page's HTML, and for its path if the library knows that. */
  protected abstract pageCode(live: boolean): { html: Expr; path?: Expr };
  abstract assert(outcome: Outcome, step: AnalyzedStep): ElixirCall[] | undefined;
  abstract check(expected: Assertion, step: AnalyzedStep): CheckCalls<ElixirCall>;

  /** The `use` and `alias` lines that calls with these names need. */
  directives?(names: Set<string>): string[];
  /** A final pass over all of the test's calls, before they are printed. */
  arrange?(calls: ElixirCall[]): ElixirCall[];
  /** Rewrites the call to use a helper for each row that the library's selectors cannot match. */
  withRowHelper?(each: ElixirCall): ElixirCall;

  /** Writes the likeliest call for a step that has no evidence, if there is one. */
  protected guess(_step: AnalyzedGesture): void {}
  /** Asserts on the file that the last request gave, unless that request has done so. */
  protected download(_step: AnalyzedStep, _name: string): void {}
  protected awaitNavigation(_step: AnalyzedStep): void {}

  protected followMail(step: AnalyzedStep, prefix: string): void {
    this.visit(step, call("emailed_link", string(prefix)));
  }

  assertStored(record: StoredRecord): ElixirCall[] {
    return [{ code: storedAssertion(record) }];
  }

  assertMail(to: string): ElixirCall[] {
    return [{ code: mailAssertion(to) }];
  }

  express(action: Action, step: AnalyzedStep): ElixirCall[] | undefined {
    switch (action.kind) {
      case "open":
        this.#sendAll(visitTo(action.url, step));
        break;
      case "send":
        this.#sendAll(step);
        this.#afterSending(step);
        break;
      case "gesture":
        this.guess(action.step);
        if (this.calls.length === 0) return undefined;
        break;
      case "follow-mail":
        this.followMail(step, action.prefix);
        break;
      case "await-navigation":
        this.awaitNavigation(step);
        break;
      case "open-tab":
        return undefined;
    }
    return this.takeCalls();
  }

  #sendAll(step: AnalyzedStep): void {
    const html = () => this.reading(this.pageCode(this.live).html);
    let { page, sent: messages } = step;
    while (messages[0]) {
      const context = { test: this.test, step, html, page, messages, message: messages[0] };
      const count = this.send(context);
      if (anyLeavesPage(messages.slice(0, count))) page = step.after;
      messages = messages.slice(count);
    }
  }

  #afterSending(step: AnalyzedStep): void {
    const isRefused = this.planContext.can.liveView && this.test.features.lazyViews;
    if (isRefused && appendsRows(step.after) && !appendsRows(step.page))
      this.planContext.report(step, { kind: "appended-rows" });
    const name = step.sent.length > 0 && downloadOf(step);
    if (name) this.download(step, name);
  }

  protected takeCalls(): ElixirCall[] {
    return this.calls.splice(0);
  }

  protected pipe(stages: Call[], steps?: number[]): void {
    for (const stage of stages) this.calls.push({ stage, steps });
  }

  /** Ends the pipeline, so that the next call can read the subject's variable in `code`. */
  protected reading(code: Expr): Expr {
    this.calls.push({ endsPipeline: true, steps: [] });
    return code;
  }

  provide(requirement: Requirement): Diagnostic | undefined {
    return this.test.meet
      ? this.test.meet(requirement)
      : provideRequirement(requirement, this.test);
  }

  idReader({ after }: AnalyzedStep) {
    const code = after && this.pageCode(after.live);
    return ({ record, placeholder, name }: RecordId): ElixirCall | undefined => {
      const inPath = after && lastIdIn(pathAndQuery(after.url)) === record.id && code?.path;
      const source =
        inPath || (code && attributeWithId(record, after, code.html, this.test.analysis));
      if (!source) return undefined;
      const variable = this.test.variable(placeholder, name);
      return { code: match(variable, call("id_in", source)), steps: [] };
    };
  }
}

/** A synthetic visit to the page that a step was made on. */
function visitTo(url: URL, { index, page }: AnalyzedStep): AnalyzedStep {
  const sent = [{ ...request("GET", url), leavesPage: true }];
  const effect = { requests: [], events: [], dialogs: [] };
  return { type: "visit", url: url.href, cause: "address", effect, index, sent, after: page };
}

function appendsRows(page?: TestPage): boolean {
  return !!page?.live && select(page.root, "[phx-update=append], [phx-update=prepend]").length > 0;
}

/** Code that reads an attribute which holds the record's id. */
function attributeWithId({ kind, id }: Created, page: TestPage, html: Expr, analysis: Analysis) {
  // The `attribute` helper uses one parser, even where the library's calls use two.
  const parsed: TestPage = usesFloki(page) ? { ...page, engine: "floki" } : page;
  for (const element of allElements(page.root)) {
    const name = referencesOf(element).find(
      (each) =>
        each.id === id &&
        (!each.kind || each.kind === kind) &&
        lastIdIn(element.attribs[each.in] ?? "") === id,
    )?.in;
    const found = name && uniqueLocator(element, parsed, analysis);
    if (found && !found.fragile)
      return call("attribute", html, string(found.selector), string(name));
  }
  return undefined;
}
