// A check is an assertion that the person added to a step.

import type { Analysis } from "../../analysis/index.ts";
import { isDevelopmentOnly } from "../../analysis/pages/content.ts";
import { pageWithEdits } from "../../analysis/pages/edits.ts";
import { allElements, select, selectWithText, type TextRule } from "../../analysis/pages/select.ts";
import { type TestPage, usesFloki } from "../../analysis/pages/test-page.ts";
import { wholePage } from "../../analysis/pages/whole-page.ts";
import type { AnalyzedStep } from "../../analysis/steps.ts";
import { type Element, hasAttribute, parentElement } from "../../html/tree.ts";
import { uniqueLocator, wordsOf } from "../../locators/index.ts";
import { ownSelectors } from "../../locators/selectors.ts";
import { selectorForText } from "../../locators/text.ts";
import { optionsOf } from "../../page/controls.ts";
import { optionValue } from "../../page/fields.ts";
import { closest } from "../../page/lookup.ts";
import type { Check } from "../../recording/format.ts";
import { elementAt } from "../../recording/pages/address.ts";
import { isMasked } from "../../recording/secrets/placeholders.ts";
import { attributeSelector, cssIdentifier } from "../../selector/escape.ts";
import { isStableHref } from "../../selector/parts/stability.ts";
import type { Capabilities } from "../capabilities.ts";
import type { PlanContext } from "../context.ts";
import type { Diagnostic } from "../diagnostics.ts";
import type { Assertion, Target } from "../target.ts";

interface Resolved {
  expected?: Assertion;
  diagnostic?: Diagnostic;
}

export function planCheck<Call>(
  check: Check,
  step: AnalyzedStep,
  context: PlanContext,
  target: Target<Call>,
) {
  const own =
    (context.can.network && onField(check, step, context)) ||
    onMarkup(check, step, context, target.textOf);
  const written = own.expected && target.check(own.expected, step);
  const diagnostic = own.diagnostic ?? written?.diagnostic;
  if (diagnostic) context.report(step, diagnostic);
  return { calls: written?.calls ?? [], diagnostic };
}

/** A session or a browser keeps what the test has typed, so it can check a field's current state. */
function onField(
  check: Check,
  { after }: AnalyzedStep,
  context: PlanContext,
): Resolved | undefined {
  const { kind, expected = "" } = check;
  const element = after && (kind === "value" || kind === "checked") && pickedOn(after, check);
  const found = element && uniqueLocator(element, after, context.analysis);
  if (!found) return undefined;
  const whole = wholePage(after);
  const { fields } = pageWithEdits(context.edits, whole);
  const own = whole.counterpart(element) ?? element;
  const checked = expected !== "false";
  const isRight =
    kind === "value" ? fields.value(own) === expected : fields.checked(own) === checked;
  return {
    expected: {
      selector: inView(found.selector, after),
      field: kind === "value" ? { value: expected } : { checked },
    },
    diagnostic: isRight ? undefined : { kind: "check-wrong-value" },
  };
}

function onMarkup(
  check: Check,
  step: AnalyzedStep,
  { analysis, can }: PlanContext,
  textOf: TextRule,
): Resolved {
  const { after } = step;
  const page = check.kind === "absent" ? step.page : after;
  const element = page && pickedOn(page, check);
  if (!page || !after || !element) {
    const [selector] = check.target.selectors;
    const expected = selector ? asSeenInBrowser(check, selector, can) : undefined;
    // No warning for a browser test, which can use the selector recorded in the live page.
    return {
      expected,
      diagnostic:
        can.scripts && expected && !check.target.frame && check.kind !== "count"
          ? undefined
          : { kind: "check-not-rendered" },
    };
  }
  const own = assertionAbout(element, check, page, after, analysis, textOf);
  if (!own) return { diagnostic: { kind: "check-no-selector" } };
  const found = selectWithText(after.root, own.selector, own.text ?? "", textOf);
  const expected = can.network ? { ...own, selector: inView(own.selector, after) } : own;
  if (isMetBy(own, found))
    return { expected, diagnostic: whyItMayDiffer(check, [element, ...found], page, analysis) };
  if (check.kind === "value" || check.kind === "checked")
    return { diagnostic: { kind: "check-unrendered-value" } };
  return { expected, diagnostic: { kind: "check-fails" } };
}

function attributeTest({ attribute = "", expected }: Check): string {
  return expected === undefined
    ? `[${cssIdentifier(attribute)}]`
    : attributeSelector(attribute, expected);
}

/** The assertion for an element that is missing from the server's HTML. */
function asSeenInBrowser(check: Check, selector: string, can: Capabilities): Assertion {
  const { kind, expected = "" } = check;
  if (kind === "absent") return { selector, count: 0 };
  if (kind === "text") return { selector, text: expected };
  if (kind === "attribute") return { selector: selector + attributeTest(check) };
  if (kind === "value" && can.network) return { selector, field: { value: expected } };
  return kind === "checked" && can.network
    ? { selector, field: { checked: expected !== "false" } }
    : { selector };
}

export function isMetBy({ count }: Assertion, found: readonly Element[] | undefined): boolean {
  return !!found && (count === undefined ? found.length > 0 : found.length === count);
}

/** Limits a selector to the LiveView, for a test that also sees the layout around it. */
function inView(selector: string, page: TestPage): string {
  return page.live && !selector.startsWith("#") ? `[data-phx-main] ${selector}` : selector;
}

function pickedOn({ view, document, root }: TestPage, { target }: Check): Element | undefined {
  const [tree, address] = view ? [view, target.viewNode] : [document, target.node];
  const element = tree && address && !target.frame ? elementAt(tree, address) : undefined;
  return element && element !== root && allElements(root).includes(element) ? element : undefined;
}

function assertionAbout(
  element: Element,
  check: Check,
  page: TestPage,
  after: TestPage,
  analysis: Analysis,
  textOf: TextRule,
): Assertion | undefined {
  const { kind, expected = "" } = check;
  if (kind === "count") {
    const parent = parentElement(element);
    const list = parent && uniqueLocator(parent, page, analysis);
    return {
      selector: list ? `${list.selector} > ${element.name}` : element.name,
      count: Number(expected) || 0,
    };
  }
  const [words] = wordsOf(element, textOf, analysis);
  const own = uniqueLocator(element, page, analysis);
  const anyOfItsKind = ownSelectors(element, page)[0] as string;
  if (kind === "absent") {
    if (own && !own.fragile && select(after.root, own.selector).length === 0)
      return { selector: own.selector, count: 0 };
    const gone =
      words && selectorForText({ kind: "gone", element, text: words, page: after }, textOf);
    return { selector: gone || anyOfItsKind, text: words, count: 0 };
  }
  const withText = (text: string): Assertion => {
    const loose = text && selectorForText({ kind: "appeared", element, text, page }, textOf);
    return {
      selector: own && (!own.fragile || !loose) ? own.selector : loose || anyOfItsKind,
      text,
    };
  };
  if (kind === "text") {
    // The browser and the library may put spaces between elements differently.
    const unspaced = (text: string) => text.replace(/\s/g, "");
    return withText(unspaced(expected) === unspaced(textOf(element)) ? textOf(element) : expected);
  }
  if (kind === "present" && words && !own?.selector.startsWith("#")) return withText(words);
  return own && attributeAssertion(own.selector, element, check, page);
}

function attributeAssertion(
  selector: string,
  element: Element,
  check: Check,
  page: TestPage,
): Assertion {
  const { kind, expected } = check;
  const narrowed = (condition: string) => ({ selector: selector + condition });
  if (kind === "checked") return narrowed(expected === "false" ? ":not([checked])" : "[checked]");
  if (kind === "attribute") return narrowed(attributeTest(check));
  if (kind !== "value") return { selector };
  if (element.name === "textarea") return { selector, text: expected?.replace(/\s+/g, " ").trim() };
  const hasValue = attributeSelector("value", expected ?? "");
  if (element.name !== "select")
    return narrowed(!expected && !hasAttribute(element, "value") ? ":not([value])" : hasValue);
  const options = optionsOf(element);
  const isDefault =
    options.findIndex((each) => optionValue(each) === expected) === 0 &&
    !options.some((each) => hasAttribute(each, "selected"));
  if (!isDefault) return narrowed(` option[selected]${hasValue}`);
  return usesFloki(page)
    ? { ...narrowed(" option[selected]"), count: 0 }
    : narrowed(":not(:has(option[selected]))");
}

/** Why a check that holds on the recorded page may fail on the test's. */
function whyItMayDiffer(
  { kind, expected = "" }: Check,
  elements: Element[],
  page: TestPage,
  { records, stableText, existing }: Analysis,
): Diagnostic | undefined {
  const isValue = (element: Element) => {
    const record = existing.setupRowAround(element, page)?.record ?? existing.pageRecord(page);
    return kind !== "count" && record?.isValue(expected);
  };
  if (elements.length > 0 && elements.every(isValue)) return undefined;
  const isSetUp = (element: Element) =>
    (kind === "present" || (kind === "text" && stableText.wasTyped(expected))) &&
    existing.setupRowAround(element, page);
  if (
    kind !== "absent" &&
    elements.some((each) => records.isExisting(each, page) && !isSetUp(each))
  )
    return { kind: "check-existing-data" };
  if (elements.some((each) => closest(each, isDevelopmentOnly)))
    return { kind: "check-development-only" };
  const varies = expected.startsWith("/") ? !isStableHref(expected) : stableText.varies(expected);
  return kind !== "count" && (isMasked(expected) || varies) ? { kind: "check-varies" } : undefined;
}
