import type { Analysis } from "../../analysis/index.ts";
import { bringsPage } from "../../analysis/messages/effects.ts";
import { iterateSteps } from "../../analysis/pages/folding.ts";
import { only, select } from "../../analysis/pages/select.ts";
import { targetElementOf, wholePage } from "../../analysis/pages/whole-page.ts";
import { UNNAMED_SECRET } from "../../analysis/secrets.ts";
import type { AnalyzedGesture, AnalyzedStep } from "../../analysis/steps.ts";
import { type SessionQuery, sessionFinder } from "../../libraries/session.ts";
import { findLocator, selectorOf } from "../../locators/index.ts";
import type { PlanContext } from "../../plan/context.ts";
import type { Diagnostic } from "../../plan/diagnostics.ts";
import type { Plan } from "../../plan/index.ts";
import { hasRecordId } from "../../plan/record-ids.ts";
import { isMasked, splitAtSecrets, TOKEN } from "../../recording/secrets/placeholders.ts";
import { attributeSelector } from "../../selector/escape.ts";
import { type Exporter, plainLines } from "../exporter.ts";
import {
  type GestureCall,
  type HasData,
  isAssertion,
  mapStrings,
  orderedCalls,
  type SessionCall,
} from "../gestures/calls.ts";
import { planSession } from "../gestures/target.ts";
import { fileWords, titleOf } from "../names.ts";

/** A step of Chrome's format, with the fields that its type takes. */
type FlowStep = { type: string; [field: string]: unknown };
type ChromeCall = SessionCall<SessionQuery>;

/** Chrome's clicks need an offset. This one is inside all but the smallest elements. */
const SPOT = { offsetX: 4, offsetY: 4 };
const CONNECTED = { type: "waitForElement", selectors: [["[data-phx-main].phx-connected"]] };

/** How long a step waits unless it says otherwise, and the most that the format allows. */
const DEFAULT_WAIT_MS = 5000;
const LONGEST_WAIT_MS = 30_000;

/** A flow for the Recorder panel of Chrome DevTools, and for @puppeteer/replay. */
export const chromeRecorder: Exporter<Plan<ChromeCall>> = {
  name: "chrome-recorder",
  label: "Chrome Recorder (JSON)",
  language: "json",
  install:
    "# Import it in the Recorder panel of Chrome DevTools, or in a terminal\nnpm install --save-dev @puppeteer/replay puppeteer\nnpx @puppeteer/replay flow.json",

  holdsOneTest: true,

  plan: (recording, options) =>
    planSession(recording, { finder: sessionFinder, scripts: true, standardCss: true }, options),

  print([plan]) {
    const title = titleOf(plan.recording);
    const steps = Array.from(iterateSteps("Writing the test", plan.steps), (planned) => {
      const flow = new FlowSteps(planned.step, plan.context).forCalls(orderedCalls(planned));
      return flow.map((each) => ({
        text: `    ${JSON.stringify(each)}`,
        steps: [planned.step.index],
      }));
    }).flat();
    for (const line of steps.slice(0, -1)) line.text += ",";
    const lines = [
      ...plainLines("{", `  "title": ${JSON.stringify(title)},`, '  "steps": ['),
      ...steps,
      ...plainLines("  ]\n}\n"),
    ];
    return { lines, fileName: `${fileWords([plan]).join("-")}.json` };
  },

  printCalls(calls, step, { context }) {
    const flow = new FlowSteps(step, context).forCalls(calls);
    return flow.flatMap((each) => (each === CONNECTED ? [] : JSON.stringify(each))).join(",\n");
  },
};

/** Writes one recorded step in Chrome's format. */
class FlowSteps {
  constructor(
    private readonly step: AnalyzedStep,
    private readonly context: PlanContext,
  ) {}

  #report(diagnostic: Diagnostic): [] {
    this.context.report(this.step, diagnostic);
    return [];
  }

  forCalls(calls: ChromeCall[]): FlowStep[] {
    const actions = calls.filter((call) => !isAssertion(call));
    const waits = calls.flatMap((call) =>
      call.verb === "assertHas" ? this.#wait(call.selector, call.options) : [],
    );
    const steps = [...(actions.length > 0 ? this.#actions(actions) : []), ...waits];
    return steps.map((each) =>
      each === CONNECTED ? each : mapStrings(each, (text) => this.#withoutSecrets(text)),
    );
  }

  #actions(calls: ChromeCall[]): FlowStep[] {
    const { step } = this;
    const { effect, after, page } = step;
    const own = step.type === "visit" ? calls[0] : calls.find((call) => "query" in call);
    if (!own || step.tab || calls[0]?.verb === "receiveMail")
      return this.#report({ kind: "chrome-step" });
    if (effect.dialogs.length > 0) this.#report({ kind: "chrome-dialog" });

    const steps =
      step.type === "visit"
        ? this.#navigate(own, step.url)
        : this.#gesture(step, own as GestureCall<SessionQuery>);
    // The key press that blurs a `phx-blur` field.
    for (const call of calls.slice(calls.indexOf(own) + 1))
      if (call.verb === "press")
        steps.push({ type: "keyDown", key: call.key }, { type: "keyUp", key: call.key });
    const loads = effect.requests.some(bringsPage);
    const url = effect.after?.url;
    const last = steps.findLast(({ type }) => type !== "keyUp");
    if (last && url && !isMasked(url) && (loads || step.unproven === "imported"))
      last.assertedEvents = [{ type: "navigation", url }];
    // No recorded step leads to this one's page.
    const [opening] = calls;
    const opens = step.type !== "visit" && opening?.verb === "visit";
    return [
      ...(opens
        ? [...this.#navigate(opening, step.before.url), ...(page?.live ? [CONNECTED] : [])]
        : []),
      ...steps,
      ...(after?.live && (loads || url !== page?.url.href) ? [CONNECTED] : []),
    ];
  }

  #navigate(call: ChromeCall, url: string): FlowStep[] {
    if (call.verb !== "visit" || hasRecordId(call.url) || call.url.includes(TOKEN))
      this.#report({ kind: "chrome-address" });
    return [{ type: "navigate", url }];
  }

  #gesture(step: AnalyzedGesture, call: GestureCall<SessionQuery>): FlowStep[] {
    const selectors = [[...(step.target.hosts ?? []), this.#selectorFor(step, call)]];
    const click = { type: "click", selectors, ...SPOT };
    const held = (keys: string[] = [], ...steps: FlowStep[]) => [
      ...keys.map((key) => ({ type: "keyDown", key })),
      ...steps,
      ...keys.map((key) => ({ type: "keyUp", key })),
    ];
    switch (step.type) {
      case "click": {
        if (step.selection) return this.#report({ kind: "chrome-step" });
        const [offsetX, offsetY] = step.position ?? [SPOT.offsetX, SPOT.offsetY];
        const type = step.double ? "doubleClick" : "click";
        const button = step.button && "secondary";
        return held(step.modifiers, { ...click, type, offsetX, offsetY, button });
      }
      case "hover":
        return step.scroll ? this.#report({ kind: "chrome-step" }) : [{ type: "hover", selectors }];
      case "check":
      case "choose":
        return [step.label ? { ...click, selectors: [step.label.selectors.slice(0, 1)] } : click];
      case "fill":
        // Chrome types a value key by key, but first clears rich text.
        if (step.typed === "insert" && !/^(input|textarea)$/.test(step.target.tag))
          return this.#report({ kind: "chrome-step" });
        return [{ type: "change", selectors, value: step.value }];
      case "select":
        if (step.options.length !== 1) this.#report({ kind: "chrome-options" });
        return [{ type: "change", selectors, value: step.options[0]?.value ?? "" }];
      case "submit":
      case "press": {
        // Keys go to the focused element, so click the input first.
        const focus = step.target.tag === "input" && !step.unproven ? [click] : [];
        return [
          ...focus,
          ...held(step.type === "press" ? [...(step.modifiers ?? []), step.key] : ["Enter"]),
        ];
      }
      case "drag":
      case "upload":
        return this.#report({ kind: "chrome-step" });
    }
  }

  /** One selector only: Chrome takes the first alternative to match, even on the previous page. */
  #selectorFor(step: AnalyzedGesture, { verb, query }: GestureCall<SessionQuery>): string {
    const { name, selectors } = step.target;
    const role = { clickLink: "link", clickButton: "button" }[verb as string];
    const byName = !query.scope && query.selector === undefined && query.text === name;
    if (role && byName && !/[[\]\\]/.test(name)) return `aria/${name}[role="${role}"]`;
    const selector =
      step.selector ?? byOwnTestId(step, this.context.analysis) ?? selectors[0] ?? `aria/${name}`;
    if (selector.includes(":nth-")) this.#report({ kind: "position-shifts" });
    return selector;
  }

  #wait(selector: string, { text, count: exact, value, checked, wait }: HasData): FlowStep[] {
    const timeout = wait && wait > DEFAULT_WAIT_MS ? Math.min(wait, LONGEST_WAIT_MS) : undefined;
    if (/:(lexbor|fl)-/.test(selector)) return this.#report({ kind: "chrome-selector", selector });
    const [operator, count] = exact === undefined ? [">=", 1] : ["==", exact];
    if (text === undefined) {
      const properties = (value ?? checked) === undefined ? undefined : { value, checked };
      return [
        { type: "waitForElement", selectors: [[selector]], operator, count, properties, timeout },
      ];
    }
    // Chrome's text selectors cannot be combined with CSS, so use an expression. Ignore whitespace.
    const [css, words] = [selector, text.replace(/\s/g, "")].map((each) => JSON.stringify(each));
    const expression = `[...document.querySelectorAll(${css})].filter((e) => e.textContent.replace(/\\s/g, "").includes(${words})).length ${operator} ${count}`;
    return [{ type: "waitForExpression", expression, timeout }];
  }

  #withoutSecrets(text: string): string {
    const parts = splitAtSecrets(text).map((part, index) => {
      if (index % 2 === 0) return part;
      const { madeUp, env } = this.context.analysis.secrets.get(part) ?? UNNAMED_SECRET;
      if (!madeUp) this.#report({ kind: "chrome-secret", env });
      return madeUp ?? env;
    });
    return parts.join("");
  }
}

/** A selector by the app's own test id, on the element or around it. The recorder did not know it. */
function byOwnTestId(step: AnalyzedGesture, analysis: Analysis): string | undefined {
  const element = targetElementOf(step);
  const testId = step.page?.testId;
  if (!element || !step.page || !testId) return undefined;
  const page = wholePage(step.page);
  const isUnique = (selector: string) => only(select(page.root, selector)) === element;
  const value = element.attribs[testId];
  const own = value && attributeSelector(testId, value);
  if (own && isUnique(own)) return own;

  const found = findLocator(element, [], page, analysis, (locator) => {
    const selector = selectorOf(locator, "*");
    return !locator.fragile && !/-contains\(|:nth-/.test(selector) && isUnique(selector);
  });
  const selector = found && selectorOf(found, "*");
  return selector?.includes(`[${testId}=`) ? selector : undefined;
}
