import { memoize } from "../../analysis/memo.ts";
import { firstLoadOf, lastLoadOf } from "../../analysis/messages/effects.ts";
import { isEvent, isFetch, isGet, type Message } from "../../analysis/messages/messages.ts";
import type { Outcome } from "../../analysis/outcomes/outcome.ts";
import { pageWithEdits } from "../../analysis/pages/edits.ts";
import { select, type TextRule } from "../../analysis/pages/select.ts";
import { targetElementOf, wholePage } from "../../analysis/pages/whole-page.ts";
import { pathPattern, referencesInUrl } from "../../analysis/records/references.ts";
import { type AnalyzedGesture, type AnalyzedStep, isEdit } from "../../analysis/steps.ts";
import type { Element } from "../../html/tree.ts";
import { type Finder, locate } from "../../libraries/finder.ts";
import type { Role } from "../../locators/locator.ts";
import { clickRequest } from "../../page/request.ts";
import { parseUrl } from "../../page/url.ts";
import type { Action } from "../../plan/actions.ts";
import { assertionFor } from "../../plan/assertions/text-assertion.ts";
import type { Capabilities } from "../../plan/capabilities.ts";
import type { PlanContext } from "../../plan/context.ts";
import { type Plan, type PlanOptions, planTest } from "../../plan/index.ts";
import type { RecordId } from "../../plan/record-ids.ts";
import type { Assertion, Target } from "../../plan/target.ts";
import type { Recording } from "../../recording/format.ts";
import { finalUrl } from "../../recording/journal/entries.ts";
import { TOKEN } from "../../recording/secrets/placeholders.ts";
import { attributeSelector } from "../../selector/escape.ts";
import { hiddenValuesFor, ownerOf, sentByScripts } from "./browserless.ts";
import type { AssertionCall, SessionCall } from "./calls.ts";
import { gestureFor } from "./gestures.ts";
import { SessionHistory } from "./history.ts";
import { listWaitFor } from "./lists.ts";
import { addressFor, directCalls, relativeUrl, withIds } from "./requests.ts";

/** The session's default wait. */
const DEFAULT_WAIT_MS = 3000;

interface SessionLibrary<Query> {
  finder: Finder<Query>;
  /** Its selectors are standard CSS, which cannot name a row by its text. */
  standardCss?: boolean;
  /** Going back shows the browser's cached page, without a request. */
  cachesPages?: boolean;
  /** It can drop files on an element. */
  drops?: boolean;
}

/** Plans for a library that repeats gestures against a running app: the session, or Playwright. */
export function planSession<Query>(
  recording: Recording,
  library: SessionLibrary<Query> & Partial<Pick<Capabilities, "scripts" | "frames" | "tabs">>,
  options?: PlanOptions,
): Plan<SessionCall<Query>> {
  const { scripts = false, frames = false, tabs = false } = library;
  const can = { scripts, frames, tabs, liveView: true, database: false, network: true };
  const create = (context: PlanContext) => new SessionTarget(context, library);
  return planTest(recording, { can, create }, options);
}

export class SessionTarget<Query> implements Target<SessionCall<Query>> {
  readonly textOf: TextRule;
  readonly #finder: Finder<Query>;
  readonly #history = new SessionHistory();
  /** The last step after which the test's URL matched the recorded one. */
  #followed?: AnalyzedStep;

  constructor(
    private readonly context: PlanContext,
    private readonly library: SessionLibrary<Query>,
  ) {
    this.#finder = library.finder;
    this.textOf = library.finder.textOf;
  }

  express(action: Action, step: AnalyzedStep): SessionCall<Query>[] | undefined {
    const calls = this.#callsFor(action, step);
    if (!calls?.length || action.kind === "open") return calls;
    if (this.#history.follow(step, calls)) this.#followed = step;
    return [...calls, ...this.#routineChecks(step)];
  }

  #callsFor(action: Action, step: AnalyzedStep): SessionCall<Query>[] | undefined {
    const { context } = this;
    switch (action.kind) {
      case "open":
        this.#history.restartAt(action.url.href);
        return [{ verb: "visit", url: addressFor(action.url, step, context) }];
      case "follow-mail": {
        const query = this.#finder.bySelector(`a${attributeSelector("href", action.prefix, "*=")}`);
        return [
          { verb: "receiveMail", prefix: action.prefix },
          { verb: "clickLink", query, options: {} },
        ];
      }
      case "open-tab": {
        const element = targetElementOf(step);
        const asked =
          element &&
          step.page &&
          clickRequest(pageWithEdits(context.edits, wholePage(step.page)), element);
        if (asked?.method === "POST") return undefined;
        const url = addressFor(action.url, step, context);
        return [{ verb: "request", method: "GET", url, options: { background: true } }];
      }
      case "gesture":
        return this.#gesture(action.step, true);
      case "send":
        return step.type === "visit" ? this.#visit(step) : this.#send(step);
      case "await-navigation":
        // No call is needed: the path check after each step does the waiting.
        return [];
    }
  }

  #gesture(step: AnalyzedGesture, mayUseDom: boolean): SessionCall<Query>[] | undefined {
    const { scripts } = this.context.can;
    const call = gestureFor(step, this.context, this.#finder, mayUseDom);
    if (call?.verb === "upload" && call.dropped && scripts && !this.library.drops) {
      this.context.report(step, { kind: "files-dropped" });
      return [];
    }
    const wait = scripts && listWaitFor(step);
    if (call && wait) return [call, wait];
    // Tab out of a field that sent `phx-blur`, since no later step may blur it.
    const field = targetElementOf(step);
    const blurs =
      isEdit(step) && field?.attribs["phx-blur"] && step.sent.some((each) => isEvent(each, "blur"));
    const query = blurs ? this.#locate("selector", field, step)?.query : undefined;
    return call && (query === undefined ? [call] : [call, { verb: "press", query, key: "Tab" }]);
  }

  /** Repeats the gesture if it sends the same without scripts. Otherwise sends the requests. */
  #send(step: AnalyzedGesture): SessionCall<Query>[] | undefined {
    const { context } = this;
    const element = context.can.scripts ? undefined : targetElementOf(step);
    const hidden = element && hiddenValuesFor(step, element, context.edits);
    const filling = hidden && this.#fillHidden(hidden, ownerOf(element), step);
    const gesture = filling && this.#gesture(step, false);
    if (gesture) return this.#withScripts([...filling, ...gesture], sentByScripts(step), step);
    if (step.sent.length === 0) return undefined;
    const posts = step.sent.some((each) => each.kind === "request" && !isGet(each));
    if (!posts || ![...context.edits, step].some(({ type }) => type === "upload"))
      return directCalls(step.sent, step, context);
    context.report(step, { kind: "script-file" });
    return undefined;
  }

  #fillHidden(
    hidden: Record<string, string>,
    form: Element | undefined,
    step: AnalyzedStep,
  ): SessionCall<Query>[] | undefined {
    if (Object.keys(hidden).length === 0) return [];
    const found = form && this.#locate("selector", form, step);
    const values = withIds(hidden, step, this.context);
    return found && [{ verb: "fillForm", query: found.query, values }];
  }

  /** Appends the requests that scripts sent. Warns of hook events, which cannot be sent. */
  #withScripts(calls: SessionCall<Query>[], messages: Message[], step: AnalyzedStep) {
    for (const each of messages)
      if (each.kind === "event")
        this.context.report(step, { kind: "extra-script-event", event: each.event });
    const sendable = messages.filter(({ kind }) => kind !== "event");
    const requests = directCalls(sendable, step, this.context);
    return requests && [...calls, ...requests];
  }

  #visit(step: AnalyzedStep & { type: "visit" }): SessionCall<Query>[] | undefined {
    const move = this.#moveTo(step);
    if (move.verb === "visit" && move.url.includes(TOKEN)) {
      this.context.report(step, { kind: "token-in-url" });
      return undefined;
    }
    const onLoad = step.sent.filter(
      (each) => (isFetch(each) && !isGet(each)) || isEvent(each, "hook"),
    );
    return this.#withScripts([move], this.context.can.scripts ? [] : onLoad, step);
  }

  #moveTo(step: AnalyzedStep & { type: "visit" }): SessionCall<Query> {
    const { url, cause, page, index } = step;
    const { analysis, can, ids } = this.context;
    if (cause === "reload" && this.#history.current === url) return { verb: "reload" };
    // If `goBack` shows a cached page, use it only for a Back that made no request.
    const asked = (!can.scripts || this.library.cachesPages) && !!firstLoadOf(step);
    if (cause === "history" && this.#history.previous === url && !asked) return { verb: "goBack" };
    // The app may have redirected the first visit to https or to www.
    const href = relativeUrl(new URL(url), index === 0 ? new URL(url).origin : analysis.origin);

    // If the test cannot read a new record's id from an earlier path, click a link to it instead.
    const lacksId = referencesInUrl(href).some(
      (each) => analysis.records.created(each) && !ids.isInPath(each, step),
    );
    const isOnPage = lacksId && page && page.url.href === this.#history.current;
    const links = isOnPage ? select(wholePage(page).root, "a:not([data-method])") : [];
    const link = links.find(({ attribs }) => attribs.href === href);
    const found = link && this.#locate("link", link, step);
    if (found && !found.locator.fragile)
      return { verb: "clickLink", query: found.query, options: {} };
    return { verb: "visit", url: ids.inUrl(href, step) };
  }

  #locate(role: Role, element: Element, { page }: AnalyzedStep) {
    const { analysis } = this.context;
    return page && locate(this.#finder, { role, element, page: wholePage(page), analysis });
  }

  #routineChecks(step: AnalyzedStep): AssertionCall[] {
    if (step.effect.closed && this.context.can.scripts) return [];
    const calls: AssertionCall[] = [];
    const load = lastLoadOf(step);
    if (load?.status && load.status !== 304 && !step.unproven)
      calls.push({
        verb: "assertStatus",
        status: load.status,
        routine: load.status < 400 && !load.download,
      });
    const url = this.#landedOn(step);
    if (url && (url.href !== step.page?.url.href || load))
      calls.push({ verb: "assertPath", path: pathPattern(url), routine: true });
    return calls;
  }

  #landedOn(step: AnalyzedStep): URL | undefined {
    const load = lastLoadOf(step);
    // Turbo keeps the URL when a form is re-rendered with errors, but a plain submit does not.
    const href =
      load?.scripted && !this.context.can.scripts ? finalUrl(load) : step.effect.after?.url;
    return this.#followed === step ? parseUrl(href ?? "") : undefined;
  }

  assert(outcome: Outcome, step: AnalyzedStep): AssertionCall[] | undefined {
    if (outcome.kind === "path") {
      const url = this.#landedOn(step);
      if (!url) return undefined;
      const check = { verb: "assertPath", path: pathPattern(url), routine: false } as const;
      // Wait to leave the form's path first, or `*` would match it immediately.
      const form = check.path.endsWith("*") && outcome.except;
      return form ? [{ ...check, verb: "refutePath", path: form }, check] : [check];
    }
    const { text, page, failsOn } = outcome;
    const onWholePage = {
      ...outcome,
      selectors: outcome.selectors?.filter(
        (each) => !this.library.standardCss || !each.includes("-contains("),
      ),
      page: wholePage(page),
      failsOn: failsOn && wholePage(failsOn),
    };
    const expected = this.#finder.ignoresCase
      ? assertionFor({ ...onWholePage, text: text.toLowerCase() }, inLowerCase(this.textOf))
      : assertionFor(onWholePage, this.textOf);
    return expected && this.check({ ...expected, text }).calls;
  }

  check({ selector, text, count, field, timeout = 0 }: Assertion): { calls: AssertionCall[] } {
    const wait = timeout > DEFAULT_WAIT_MS ? timeout : undefined;
    const options = { text: text || undefined, count, ...field, wait };
    return { calls: [{ verb: "assertHas", selector, options }] };
  }

  idReader(step: AnalyzedStep) {
    const segments = this.#landedOn(step)?.pathname.split("/") ?? [];
    return (id: RecordId): AssertionCall | undefined =>
      segments.includes(id.record.id)
        ? { verb: "readId", id, segment: segments.indexOf(id.record.id) }
        : undefined;
  }
}

const inLowerCase = memoize(
  (textOf: TextRule): TextRule =>
    (each) =>
      textOf(each).toLowerCase(),
);
