// Turns a planned step into the stages of a pipeline.

import { partition } from "es-toolkit";
import { downloadOf, firstLoadOf, loadsPage } from "../../../analysis/messages/effects.ts";
import { isGet } from "../../../analysis/messages/messages.ts";
import { pathPattern } from "../../../analysis/records/references.ts";
import type { AnalyzedStep } from "../../../analysis/steps.ts";
import type { PlannedStep } from "../../../plan/index.ts";
import { awaitsTimers } from "../../../plan/waits.ts";
import {
  type AssertionCall,
  type GestureCall,
  isAssertion,
  type Navigation,
  SCROLL_BY,
  type SessionCall,
} from "../../gestures/calls.ts";
import { addressFor } from "../../gestures/requests.ts";
import type { ElixirCall } from "../body.ts";
import { numberLiteral } from "../syntax/literal.ts";
import { type Call, call, type Expr, list, match, string } from "../syntax/nodes.ts";
import type { ElixirTest } from "../test.ts";
import { type BrowserLibrary, pipeLambda, type StagesOrLimit } from "./library.ts";
import { mustAwaitPage, waitFor } from "./waits.ts";

/** An assertion on the database or the mail. */
export type DataAssertion = { verb: "assertStored" | "assertMail"; code: Expr };
export type BrowserCall<Query> = SessionCall<Query> | DataAssertion;

const isAnyAssertion = <Query>(each: BrowserCall<Query>): each is AssertionCall | DataAssertion =>
  "code" in each || isAssertion(each);

export class StepWriter<Query> {
  constructor(
    private readonly library: BrowserLibrary<Query>,
    private readonly test: ElixirTest,
    private readonly step: AnalyzedStep,
  ) {}

  /** `isLast` is set if no later step has calls. */
  write(planned: PlannedStep<BrowserCall<Query>>, isLast: boolean): PlannedStep<ElixirCall> {
    const verify = (calls: BrowserCall<Query>[]) => calls.flatMap((each) => this.#verify(each));
    const [own, done] = partition(planned.actions, isAnyAssertion);
    const acts =
      done.length > 0 ? this.#actions(done, [...planned.assertions, ...own], isLast) : [];
    return {
      ...planned,
      actions: [...acts, ...verify(own)],
      assertions: verify(planned.assertions),
      checks: planned.checks.map((each) => ({ ...each, calls: verify(each.calls) })),
      idReads: verify(planned.idReads),
    };
  }

  /** What the person did, the path that it led to, and the waits. */
  #actions(
    done: (Navigation | GestureCall<Query>)[],
    assertions: BrowserCall<Query>[],
    isLast: boolean,
  ): ElixirCall[] {
    const { step } = this;
    const acts = this.#act(done);
    const name = downloadOf(step);
    const file = name ? this.#stages(this.library.download(name)) : [];
    // `visit` returns only after the page loads, so its own path needs no wait.
    const isVisit = step.type === "visit" && !done.some((each) => "query" in each);
    const reached = isVisit ? pathPattern(new URL(step.url)) : undefined;
    const path = assertions.flatMap((each) =>
      each.verb === "assertPath" && !(each.routine && (each.path === reached || name)) ? each : [],
    );
    const waits = [
      ...assertions.flatMap((each) =>
        each.verb === "refutePath" ? call("refute_path", this.test.path(each.path)) : [],
      ),
      ...path.slice(0, 1).map((each) => call("assert_path", this.test.path(each.path))),
      ...(mustAwaitPage(step, isLast) ? [call("await_page")] : []),
    ];
    return [
      ...this.#piped(...acts, ...file),
      ...this.#piped(...waits).map((each) => ({ ...each, incidental: true })),
    ];
  }

  #verify(each: BrowserCall<Query>): ElixirCall[] {
    const { library, test, step } = this;
    switch (each.verb) {
      case "visit":
        // A fresh load, to see that a change was stored.
        return this.#piped(call("visit", test.path(each.url)), call("await_page"));
      case "assertStored":
      case "assertMail":
        return [{ code: each.code }];
      case "assertStatus":
        return each.routine || !loadsPage(step)
          ? []
          : this.#piped(call("assert_status", `${each.status}`));
      case "readId": {
        const variable = test.variable(each.id.placeholder, each.id.name);
        const segment = call("path_segment", library.subject, `${each.segment}`);
        return [{ code: match(variable, segment) }];
      }
      case "assertHas":
        return this.#piped(...this.#stages(library.has(each.selector, each.options, test)));
      default:
        // The path is checked with the actions.
        return [];
    }
  }

  #act(calls: (Navigation | GestureCall<Query>)[]): Call[] {
    const { test, library, step } = this;
    const followsMail = calls.some(({ verb }) => verb === "receiveMail");
    const opens = !followsMail && step.type !== "visit" && step.effect.opened;
    const load = opens ? firstLoadOf(step) : undefined;
    // The test has only one tab, so it visits the new tab's page there.
    if (load?.method === "GET" && step.sent.every(isGet))
      return [call("visit", test.path(addressFor(new URL(load.url), step, test.planContext)))];
    if (opens || step.effect.closed) this.#stages("tabs");

    const spell = (each: Navigation | GestureCall<Query>) => this.#stages(this.#spell(each));
    // Visits come first: they open a page that no earlier step navigated to.
    const opening = calls.filter((each) => !("query" in each)).flatMap(spell);
    // Visiting the emailed link replaces the click on it.
    const gestures = followsMail ? [] : calls.filter((each) => "query" in each).flatMap(spell);
    if (gestures.length === 0) return opening;
    const timers = awaitsTimers(step) ? call("with_timers") : undefined;
    const wrapped = [this.#dialogs(), timers, waitFor(step)].reduce(
      (inner, outer) =>
        outer ? [call(outer.name, ...outer.args, pipeLambda(library.subject, inner))] : inner,
      gestures,
    );
    const connects = opening.length > 0 && step.page?.live ? [call("await_page")] : [];
    return [...opening, ...connects, ...wrapped];
  }

  #spell(each: Navigation | GestureCall<Query>): StagesOrLimit {
    const { library, test, step } = this;
    switch (each.verb) {
      case "visit":
        return [call("visit", test.path(each.url))];
      case "goBack":
        return [call("go_back")];
      case "reload":
        return [library.reload];
      case "request":
        return step.effect.newTab ? "tabs" : "request";
      case "receiveMail":
        return [call("visit", call("emailed_link", string(each.prefix)))];
    }
    const own = library.gesture(each, step, test);
    if (own !== "gesture") return own;
    // Both libraries need a script for these gestures.
    const element = library.locator(each.query);
    if (each.verb === "selectText")
      return [call("select_text", element, `${each.start}`, `${each.end}`)];
    if (each.verb === "dragAlong")
      return [
        call("drag_along", element, list(each.path.map((at) => list(at.map(numberLiteral))))),
      ];
    if (each.verb !== "scroll") return own;
    const { x, y } = SCROLL_BY[each.direction];
    const by = `%{x: ${x}, y: ${y}}`;
    return [call("scroll_until", element, library.locator(each.to), by)];
  }

  #dialogs(): Call | undefined {
    const { dialogs } = this.step.effect;
    const answers = dialogs.map(({ accepted, answer, type }) => {
      if (!accepted && type !== "alert") return ":dismiss";
      return answer === undefined ? ":accept" : `{:accept, ${this.test.interpolated(answer)}}`;
    });
    const isDefault = this.library.acceptsDialogs
      ? answers.every((each) => each === ":accept")
      : dialogs.every(({ type }) => type === "alert");
    return isDefault ? undefined : call("answer_dialogs", list(answers));
  }

  #piped(...stages: Call[]): ElixirCall[] {
    return stages.map((stage) => ({ stage }));
  }

  /** Returns the stages, or reports the library's limit and returns none. */
  #stages(spelled: StagesOrLimit): Call[] {
    if (typeof spelled !== "string") return spelled;
    this.test.planContext.report(this.step, { kind: "library-limit", limit: spelled });
    return [];
  }
}
