// Turns a planned step into the stages of a pipeline.

import { downloadOf, firstLoadOf, loadsPage } from "../../../analysis/messages/effects.ts";
import { isGet } from "../../../analysis/messages/messages.ts";
import { pathPattern } from "../../../analysis/records/references.ts";
import type { AnalyzedStep } from "../../../analysis/steps.ts";
import { awaitsTimers } from "../../../plan/waits.ts";
import {
  type AssertionCall,
  type Gesture,
  isAssertion,
  type Navigation,
  SCROLL_BY,
  type SessionCall,
} from "../../gestures/calls.ts";
import { relativeUrl } from "../../gestures/requests.ts";
import { type ElixirCall, piped, statement } from "../body.ts";
import { numberLiteral } from "../syntax/literal.ts";
import { type Call, call, type Expr, list, match, string } from "../syntax/nodes.ts";
import type { ElixirTest } from "../test.ts";
import { type BrowserLibrary, pipeLambda, type StagesOrLimit } from "./library.ts";
import { mustAwaitPage, waitFor } from "./waits.ts";

/** An assertion on the database or the mail. */
export type DataAssertion = { verb: "assertStored" | "assertMail"; code: Expr };
type Planned<Query> = SessionCall<Query> | DataAssertion;

const isAnyAssertion = <Query>(each: Planned<Query>): each is AssertionCall | DataAssertion =>
  "code" in each || isAssertion(each);

export class StepWriter<Query> {
  /** The test expects an email. */
  readsMail = false;

  constructor(
    private readonly library: BrowserLibrary<Query>,
    private readonly test: ElixirTest,
  ) {}

  /** What the person did, the path that it led to, and the waits. `next` is the next step with calls. */
  actions(
    calls: Planned<Query>[],
    assertions: Planned<Query>[],
    step: AnalyzedStep,
    next?: AnalyzedStep,
  ): ElixirCall[] {
    const done = calls.filter((each): each is Navigation | Gesture<Query> => !isAnyAssertion(each));
    if (done.length === 0) return [];
    const acts = this.#act(done, step);
    const name = downloadOf(step);
    const file = name ? this.#stages(this.library.download(name), step) : [];
    // A visit has ended when it returns.
    const isVisit = step.type === "visit" && !done.some((each) => "query" in each);
    const reached = isVisit ? pathPattern(new URL(step.url)) : undefined;
    const path = [...assertions, ...calls].flatMap((each) =>
      each.verb === "assertPath" && !(each.routine && (each.path === reached || name)) ? each : [],
    );
    const waits = [
      ...assertions.flatMap((each) =>
        each.verb === "refutePath" ? call("refute_path", this.test.path(each.path)) : [],
      ),
      ...path.slice(0, 1).map((each) => call("assert_path", this.test.path(each.path))),
      ...(mustAwaitPage(step, next) ? [call("await_page")] : []),
    ];
    return [
      ...[...acts, ...file].map((stage) => piped(step, stage)),
      ...waits.map((stage) => ({ ...piped(step, stage), incidental: true })),
    ];
  }

  /** The assertions among the calls. The path is checked by `actions`. */
  verifications(calls: Planned<Query>[], step: AnalyzedStep): ElixirCall[] {
    return calls.flatMap((each) => (isAnyAssertion(each) ? this.#verify(each, step) : []));
  }

  /** The planner's assertions. Among them may be a fresh load, to see that a change was stored. */
  assertions(calls: Planned<Query>[], step: AnalyzedStep): ElixirCall[] {
    return calls.flatMap((each) =>
      each.verb === "visit"
        ? [call("visit", this.test.path(each.url)), call("await_page")].map((stage) =>
            piped(step, stage),
          )
        : this.verifications([each], step),
    );
  }

  #verify(each: AssertionCall | DataAssertion, step: AnalyzedStep): ElixirCall[] {
    const { library, test } = this;
    switch (each.verb) {
      case "assertPath":
      case "refutePath":
        return [];
      case "assertStored":
      case "assertMail":
        this.readsMail ||= each.verb === "assertMail";
        return [statement(step, each.code)];
      case "assertStatus":
        return each.routine || !loadsPage(step)
          ? []
          : [piped(step, call("assert_status", `${each.status}`))];
      case "readId": {
        const variable = test.variable(each.id.placeholder, each.id.name);
        const segment = call("path_segment", library.subject, `${each.segment}`);
        return [statement(step, match(variable, segment))];
      }
      case "assertHas":
      case "refuteHas": {
        const options = { ...each.options, ...(each.verb === "refuteHas" && { count: 0 }) };
        const stages = this.#stages(library.has(each.selector, options, test), step);
        return stages.map((stage) => piped(step, stage));
      }
    }
  }

  #act(calls: (Navigation | Gesture<Query>)[], step: AnalyzedStep): Call[] {
    const { test, library } = this;
    // A link from the mail follows, and the visit stands for the click on it.
    const mail = calls.findIndex(({ verb }) => verb === "receiveMail");
    const own = calls.filter((_, index) => mail < 0 || index !== mail + 1);
    const opens = mail < 0 && step.type !== "visit" && step.effect.opened;
    const load = opens ? firstLoadOf(step) : undefined;
    // The test has one tab, and goes on there.
    if (load?.method === "GET" && step.sent.every(isGet)) {
      const url = relativeUrl(new URL(load.url), test.analysis.origin);
      return [call("visit", test.path(test.planner.ids.inUrl(url, step)))];
    }
    if (opens || step.effect.closed) this.#stages("tabs", step);

    const spell = (each: Navigation | Gesture<Query>) =>
      this.#stages(this.#spell(each, step), step);
    // Visits come first, to a page that no earlier step led to.
    const opening = own.filter((each) => !("query" in each)).flatMap(spell);
    const gestures = own.filter((each) => "query" in each).flatMap(spell);
    if (gestures.length === 0) return opening;
    const timers = awaitsTimers(step) ? call("with_timers") : undefined;
    const wrapped = [this.#dialogs(step), timers, waitFor(step)].reduce(
      (inner, outer) =>
        outer ? [call(outer.name, ...outer.args, pipeLambda(library.subject, inner))] : inner,
      gestures,
    );
    const connects = opening.length > 0 && step.page?.live ? [call("await_page")] : [];
    return [...opening, ...connects, ...wrapped];
  }

  #spell(each: Navigation | Gesture<Query>, step: AnalyzedStep): StagesOrLimit {
    const { library, test } = this;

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
        this.readsMail = true;
        return [call("visit", call("emailed_link", string(each.prefix)))];
    }
    const own = library.gesture(each, step, test);
    if (own !== "gesture") return own;
    // These take a script under either library.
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

  #dialogs({ effect: { dialogs } }: AnalyzedStep): Call | undefined {
    const answers = dialogs.map(({ accepted, answer, type }) => {
      if (!accepted && type !== "alert") return ":dismiss";
      return answer === undefined ? ":accept" : `{:accept, ${this.test.interpolated(answer)}}`;
    });
    const isDefault = this.library.acceptsDialogs
      ? answers.every((each) => each === ":accept")
      : dialogs.every(({ type }) => type === "alert");
    return isDefault ? undefined : call("answer_dialogs", list(answers));
  }

  /** Warns at the step if the library has no call. */
  #stages(spelled: StagesOrLimit, step: AnalyzedStep): Call[] {
    if (typeof spelled !== "string") return spelled;
    this.test.planner.report(step, { kind: "library-limit", limit: spelled });
    return [];
  }
}
