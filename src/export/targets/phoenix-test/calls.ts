import { ancestors, attribute, type Element, hasAttribute } from "../../../html/tree.ts";
import { isButton, labelledControl, optionsOf } from "../../../page/controls.ts";
import { closest, idIndex } from "../../../page/page.ts";
import { sampleFile } from "../../elixir/params.ts";
import type { Script } from "../../elixir/script.ts";
import { type Call, call, type Expr, keyword, list, string } from "../../elixir/syntax.ts";
import { phrasesIn, plainText } from "../../evidence/content.ts";
import type { TestPage } from "../../evidence/pages.ts";
import { withChosen } from "../../evidence/pages.ts";
import type { Scene } from "../../evidence/scenes.ts";
import { joined, type Locator, ladder, wordsOf } from "../../ladder/index.ts";
import { type Scope, scopeSelector } from "../../ladder/scopes.ts";
import { perNode, perQuestion } from "../../memo.ts";
import { only, select } from "../../select.ts";
import type { ActiveForm } from "./forms.ts";
import {
  clickButton,
  clickLink,
  type Entry,
  enter,
  type Result,
  type Session,
  submit,
} from "./model.ts";
import { findByLabel, phoenixText } from "./query.ts";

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
type Attempt = (session: Session, selector: string | undefined, text: string) => Result | undefined;
type Write = (selector: string | undefined, text: string) => Call[];

// An answer holds the next active form, so a repeated export asks about the very same sessions.
const sessionIn = perQuestion(
  (page: TestPage, root: Element, active?: ActiveForm): Session => ({ page, root, active }),
);
const clickedButton = perQuestion(clickButton);
const clickedLink = perQuestion(clickLink);
const submitted = perQuestion(submit);
const entered = perQuestion(
  (
    session: Session,
    field: Element,
    json: string,
    selector: string | undefined,
    text: string,
    exact: boolean,
  ) => {
    const entry: Entry = JSON.parse(json);
    const found = findByLabel(
      session.root,
      selector ? [selector] : DEFAULT_SELECTORS[entry.verb],
      text,
      exact,
    );
    return found === field ? enter(session, field, entry) : undefined;
  },
);

/** The first rung of the ladder on which `attempt` reaches the element. */
function climb(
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

const strings = (...texts: (string | undefined)[]) =>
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

const DEFAULT_SELECTORS = {
  fill_in: ['input:not([type="hidden"])', "textarea"],
  select: ["select"],
  check: ['input[type="checkbox"]'],
  uncheck: ['input[type="checkbox"]'],
  choose: ['input[type="radio"]'],
  upload: ['input[type="file"]'],
};

/** An entry for the model, with the arguments of each call that makes it. */
type Edit = { entry: Entry; args(): Expr[][] };

function editOf({ step }: Scene, field: Element, script: Script): Edit | undefined {
  switch (step.type) {
    case "fill":
      return typing(step.value, script);
    case "check":
      return { entry: { verb: step.checked ? "check" : "uncheck" }, args: () => [[]] };
    case "choose":
      return { entry: { verb: "choose" }, args: () => [[]] };
    case "upload": {
      const values = step.files.map(({ name }) => name);
      const args = () => step.files.map((file) => [sampleFile(file, script)]);
      return values.length > 0 ? { entry: { verb: "upload", values }, args } : undefined;
    }
    case "select": {
      const all = optionsOf(field);
      const options = step.options.flatMap(
        ({ value }) => all.find((each) => (each.attribs.value ?? plainText(each)) === value) ?? [],
      );
      const texts = options.map(phoenixText);
      const isClear = (text: string) => only(all.filter((each) => phoenixText(each) === text));
      if (texts.length === 0 || texts.length < step.options.length || !texts.every(isClear))
        return undefined;
      const option = hasAttribute(field, "multiple")
        ? list(texts.map(string))
        : string(texts[0] as string);
      const values = options.map((each) => each.attribs.value ?? "");
      return { entry: { verb: "select", values }, args: () => [[keyword("option", option)]] };
    }
    default:
      return undefined;
  }
}

function typing(value: string, script: Script): Edit {
  return {
    entry: { verb: "fill_in", values: [value] },
    args: () => [[keyword("with", script.text(value))]],
  };
}

/** The call that makes a step's edit in `field`. Without a step, the call that leaves it empty. */
export function editCandidate(
  context: Context,
  field: Element,
  scene?: Scene,
): Candidate | undefined {
  const { script, page } = context;
  const edit = scene ? editOf(scene, field, script) : typing("", script);
  if (!edit) return undefined;
  const { verb } = edit.entry;
  const labels = labelsIn(page.root).get(field) ?? [];
  const wholes = labels.map(phoenixText);
  // A label that holds an error, a count or a list of options is known by a part of its text.
  const isWhole = (text: string) => wholes.includes(text) && (!!text || wholes.length === 0);
  const texts = labels.flatMap((label) => labelWords(label, field, script));
  if (labels.length === 0) return undefined;

  const entry = JSON.stringify(edit.entry);
  const attempt: Attempt = (session, selector, text) =>
    entered(session, field, entry, selector, text, isWhole(text));
  const write: Write = (selector, text) =>
    edit
      .args()
      .map((args) =>
        call(
          verb,
          ...strings(selector, text),
          ...args,
          ...(isWhole(text) ? [] : [keyword("exact", "false")]),
        ),
      );
  const own = { ...context, page: withChosen(page, scene?.step.selector) };
  return climb(own, field, [...new Set(texts)], attempt, write);
}

const labelsIn = perNode((root: Element) => {
  const byId = idIndex(root);
  const labels = new Map<Element | undefined, Element[]>();
  for (const label of select(root, "label")) {
    const field = labelledControl(label, byId);
    labels.set(field, [...(labels.get(field) ?? []), label]);
  }
  return labels;
});

function labelWords(label: Element, field: Element, { evidence }: Script): string[] {
  const whole = phoenixText(label);
  const holdsValue =
    /^(select|textarea)$/.test(field.name) &&
    !!phoenixText(field) &&
    whole.includes(phoenixText(field)) &&
    ancestors(field).includes(label) &&
    !phrasesIn(label).some(({ text }) => text.includes(phoenixText(field)));
  if (holdsValue)
    return phrasesIn(label)
      .slice(0, 1)
      .map(({ text }) => text);
  const lasts = whole && evidence.wording.lasting(whole, true) === whole;
  return lasts ? [whole] : wordsOf(label, phoenixText, evidence);
}
