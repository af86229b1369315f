import { ancestors, attribute, type Element, hasAttribute } from "../../../html/tree.ts";
import { isButton } from "../../../page/controls.ts";
import { closest } from "../../../page/page.ts";
import type { Script } from "../../elixir/script.ts";
import { type Call, call, string } from "../../elixir/syntax.ts";
import { plainText } from "../../evidence/content.ts";
import type { TestPage } from "../../evidence/pages.ts";
import { joined, type Locator, ladder, wordsOf } from "../../ladder/index.ts";
import { type Scope, scopeSelector } from "../../ladder/scopes.ts";
import { perNode, perQuestion } from "../../memo.ts";
import type { ActiveForm } from "./forms.ts";
import { clickButton, clickLink, type Result, type Session, submit } from "./model.ts";
import { phoenixText } from "./query.ts";

/** A call that finds the recorded element, and what it would send. */
export interface Candidate extends Result {
  /** Written only once it is chosen, since writing names variables and helpers. */
  calls(): Call[];
  /** The `within` that it needs. */
  scope?: string;
  /** Its form's `within`, if it works there too. */
  alsoIn?: string;
  locator?: Locator;
}

export interface Context {
  script: Script;
  page: TestPage;
  active?: ActiveForm;
}

/** What a call with this selector and text does in a session. */
export type Attempt = (
  session: Session,
  selector: string | undefined,
  text: string,
) => Result | undefined;
export type Write = (selector: string | undefined, text: string) => Call[];

// An answer holds the next active form, so a repeated export asks about the very same sessions.
const sessionIn = perQuestion(
  (page: TestPage, root: Element, active?: ActiveForm): Session => ({ page, root, active }),
);
const clickedButton = perQuestion(clickButton);
const clickedLink = perQuestion(clickLink);
const submitted = perQuestion(submit);

/** The first rung of the ladder on which `attempt` reaches the element. */
export function climb(
  context: Context,
  element: Element,
  texts: string[],
  attempt: Attempt,
  write: Write,
) {
  const { script, page, active } = context;
  const run = (scope: Scope | undefined, selector: string | undefined, text: string) => {
    const found = attempt(sessionIn(page, scope?.element ?? page.root, active), selector, text);
    return found?.element === element ? found : undefined;
  };
  for (const locator of ladder(element, texts, page, script.evidence)) {
    const { scope, selector, text } = locator;
    // `#id` of a nested LiveView would move the session into it.
    const entersView = scope && hasAttribute(scope.element, "data-phx-session");
    const inScope = !entersView && run(scope, selector, text);
    if (inScope) {
      const form = scope ? undefined : formScope(element, context);
      const alsoIn = form && run(form, selector, text) ? form.selector : undefined;
      return candidate(inScope, () => write(selector, text), locator, scope?.selector, alsoIn);
    }
    // A scope inside a form hides the form, but it can be part of the selector.
    const whole =
      scope &&
      (selector || isButton(element) || element.name === "a") &&
      joined(locator, element.name);
    const found = whole && run(undefined, whole, text);
    if (found) return candidate(found, () => write(whole, text), locator);
  }
  return undefined;
}

function candidate(
  { element, sent, active }: Result,
  calls: () => Call[],
  locator?: Locator,
  scope?: string,
  alsoIn?: string,
): Candidate {
  return { element, sent, active, calls, locator, scope, alsoIn };
}

function formScope(element: Element, { page, script }: Context): Scope | undefined {
  const form = formAround(element);
  const selector = form && scopeSelector(form, page, script.evidence);
  return selector ? { selector, element: form } : undefined;
}

const formAround = perNode((element: Element) => closest(element, ({ name }) => name === "form"));

export const strings = (...texts: (string | undefined)[]) =>
  texts.flatMap((text) => (text === undefined ? [] : [string(text)]));

const clickBinderAround = perNode((element: Element) =>
  ancestors(element).find((each) => hasAttribute(each, "phx-click")),
);

/** Ways to click the element, or the ancestor whose `phx-click` the click reached. */
export function* clickCandidates(context: Context, target: Element): Generator<Candidate> {
  const { script, page } = context;
  const bound = page.live && clickBinderAround(target);
  for (const element of [target, ...(bound ? [bound] : [])]) {
    const value = element.name === "input" && attribute(element, "value");
    const texts = value ? [value] : wordsOf(element, phoenixText, script.evidence);
    if (isButton(element) && element.name !== "a") {
      const write: Write = (selector, text) => [call("click_button", ...strings(selector, text))];
      const found = climb(context, element, texts, clickedButton, write);
      if (found) yield found;
    }
    if (!page.live && element.name !== "a") continue;
    const linkTexts = page.live ? wordsOf(element, plainText, script.evidence) : texts;
    const tag = element.name === "a" ? undefined : element.name;
    const attempt: Attempt = (session, selector = tag, text = "") =>
      clickedLink(session, selector, text);
    const write: Write = (selector = tag, text = "") => [
      call("click_link", ...strings(selector, text)),
    ];
    const found = climb(context, element, linkTexts, attempt, write);
    if (found) yield found;
  }
}

export function submitCandidate(context: Context, form: Element): Candidate | undefined {
  const { page, active } = context;
  const found = submitted(sessionIn(page, page.root, active), form);
  return (
    found && { ...found, alsoIn: formScope(form, context)?.selector, calls: () => [call("submit")] }
  );
}
