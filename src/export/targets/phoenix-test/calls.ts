import { memoize, memoizeAll } from "../../../analysis/memo.ts";
import { plainText } from "../../../analysis/pages/content.ts";
import type { TestPage } from "../../../analysis/pages/test-page.ts";
import { ancestors, attribute, type Element, hasAttribute } from "../../../html/tree.ts";
import {
  clickButton,
  clickLink,
  type Result,
  submit,
} from "../../../libraries/phoenix-test/actions.ts";
import type { ActiveForm, SessionState } from "../../../libraries/phoenix-test/forms.ts";
import { phoenixText } from "../../../libraries/phoenix-test/text.ts";
import type { Features } from "../../../libraries/versions.ts";
import { locatorsFor, selectorOf, wordsOf } from "../../../locators/index.ts";
import type { CandidateLocator, LocatorScope } from "../../../locators/locator.ts";
import { scopeFor } from "../../../locators/scopes.ts";
import { isButton } from "../../../page/controls.ts";
import { closest } from "../../../page/lookup.ts";
import { type Call, call, strings } from "../../elixir/syntax/nodes.ts";
import type { ElixirTest } from "../../elixir/test.ts";

/** A call that finds the recorded element, and what it would send. */
export interface CallCandidate extends Result {
  /** Lazy, since writing the calls defines variables and helpers. */
  calls(): Call[];
  /** The `within` that it needs. */
  scope?: string;
  /** Its form's `within`, if it works there too. */
  alsoIn?: string;
  locator?: CandidateLocator;
}

export interface PhoenixTestContext {
  test: ElixirTest;
  page: TestPage;
  active?: ActiveForm;
}

/** What a call with this selector and text does in a session. */
export type Attempt = (
  session: SessionState,
  selector: string | undefined,
  text: string,
) => Result | undefined;
export type Write = (selector: string | undefined, text: string) => Call[];

// Interns sessions. Results hold the next active form, so a repeated export hits the cache.
const sessionIn = memoizeAll(
  (page: TestPage, root: Element, features: Features, active?: ActiveForm): SessionState => ({
    page,
    root,
    features,
    active,
  }),
);
const clickedButton = memoizeAll(clickButton);
const clickedLink = memoizeAll(clickLink);
const submitted = memoizeAll(submit);

/** The best locator with which `attempt` reaches the element. */
export function findCandidate(
  context: PhoenixTestContext,
  element: Element,
  texts: string[],
  attempt: Attempt,
  write: Write,
) {
  const { test, page, active } = context;
  const run = (scope: LocatorScope | undefined, selector: string | undefined, text: string) => {
    const session = sessionIn(page, scope?.element ?? page.root, test.features, active);
    const found = attempt(session, selector, text);
    return found?.element === element ? found : undefined;
  };
  for (const locator of locatorsFor(element, texts, page, test.analysis)) {
    const { scope, selector, text } = locator;
    // `#id` of a nested LiveView would move the session into it.
    const entersView = scope && hasAttribute(scope.element, "data-phx-session");
    const inScope = !entersView && run(scope, selector, text);
    if (inScope) {
      const form = scope ? undefined : formScope(element, context);
      const alsoIn = form && run(form, selector, text) ? form.selector : undefined;
      const calls = () => write(selector, text);
      return { ...inScope, calls, locator, scope: scope?.selector, alsoIn };
    }
    // `within` a part of a form would hide the form, so put the scope in the selector instead.
    const whole =
      scope &&
      (selector || isButton(element) || element.name === "a") &&
      selectorOf(locator, element.name);
    const found = whole && run(undefined, whole, text);
    if (found) return { ...found, calls: () => write(whole, text), locator };
  }
  return undefined;
}

function formScope(element: Element, { page, test }: PhoenixTestContext): LocatorScope | undefined {
  const form = formAround(element);
  return form && scopeFor(form, page, test.analysis);
}

const formAround = memoize((element: Element) => closest(element, "form"));

const clickBinderAround = memoize((element: Element) =>
  ancestors(element).find((each) => hasAttribute(each, "phx-click")),
);

/** Ways to click the element, or the ancestor whose `phx-click` the click reached. */
export function* clickCandidates(
  context: PhoenixTestContext,
  target: Element,
): Generator<CallCandidate> {
  const { test, page } = context;
  const bound = page.live && clickBinderAround(target);
  for (const element of [target, ...(bound ? [bound] : [])]) {
    const value = element.name === "input" && attribute(element, "value");
    const texts = value ? [value] : wordsOf(element, phoenixText, test.analysis);
    if (isButton(element) && element.name !== "a") {
      const write: Write = (selector, text) => [call("click_button", ...strings(selector, text))];
      const found = findCandidate(context, element, texts, clickedButton, write);
      if (found) yield found;
    }
    if (!page.live && element.name !== "a") continue;
    const linkTexts = page.live ? wordsOf(element, plainText, test.analysis) : texts;
    const tag = element.name === "a" ? undefined : element.name;
    const attempt: Attempt = (session, selector = tag, text = "") =>
      clickedLink(session, selector, text);
    const write: Write = (selector = tag, text = "") => [
      call("click_link", ...strings(selector, text)),
    ];
    const found = findCandidate(context, element, linkTexts, attempt, write);
    if (found) yield found;
  }
}

export function submitCandidate(
  context: PhoenixTestContext,
  form: Element,
): CallCandidate | undefined {
  const { test, page, active } = context;
  const found = submitted(sessionIn(page, page.root, test.features, active), form);
  return (
    found && { ...found, alsoIn: formScope(form, context)?.selector, calls: () => [call("submit")] }
  );
}
