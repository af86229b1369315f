import { type Element, hasAttribute, parentElement } from "../../html/tree.ts";
import { optionsOf } from "../../page/controls.ts";
import { optionValue } from "../../page/fields.ts";
import { closest } from "../../page/page.ts";
import type { Check } from "../../recording/format.ts";
import { elementAt } from "../../recording/pages/address.ts";
import { isMasked } from "../../recording/secrets/placeholders.ts";
import { attributeSelector, cssIdentifier } from "../../selector/escape.ts";
import { isStableHref } from "../../selector/parts/stability.ts";
import { isDevelopmentOnly } from "../evidence/content.ts";
import type { Evidence } from "../evidence/index.ts";
import type { TestPage } from "../evidence/pages.ts";
import type { Scene } from "../evidence/scenes.ts";
import { type Locator, uniquely, wordsOf } from "../ladder/index.ts";
import { ownSelectors } from "../ladder/selectors.ts";
import { select, type TextRule } from "../select.ts";
import { selectorFor } from "./text.ts";

/** An assertion that any library with selectors can make. */
export interface Claim {
  selector: string;
  /** A part of the element's text. */
  text?: string;
  /** How many elements match. Absent for "at least one". */
  count?: number;
}

/** A person's check as a claim about the test's page, and why it may not hold there. */
export function claimFor(
  check: Check,
  scene: Scene,
  evidence: Evidence,
  textOf: TextRule,
): { claim?: Claim; problem?: string } {
  const { after } = scene;
  const page = check.kind === "absent" ? scene.page : after;
  const element = page && pickedOn(page, check);
  if (!page || !after || !element) {
    const [selector] = check.target.selectors;
    const problem =
      "The checked element is not in the HTML that the test sees. Pick one that the server renders.";
    const count = check.kind === "absent" ? 0 : undefined;
    return { claim: selector ? { selector, count } : undefined, problem };
  }
  const claim = claimAbout(element, check, page, after, evidence, textOf);
  if (!claim)
    return { problem: "No selector finds the checked element. Give it an id or a test id." };
  const found = select(after.root, claim.selector).filter((each) =>
    textOf(each).includes(claim.text ?? ""),
  );
  const holds = claim.count === undefined ? found.length > 0 : found.length === claim.count;
  if (holds) return { claim, problem: doubtAbout(check, [element, ...found], page, evidence) };
  const typed = check.kind === "value" || check.kind === "checked";
  const cause = typed ? " A test sees only the values that the server renders back." : "";
  return {
    claim,
    problem: `A check does not hold on the page that the test sees.${cause} Change or remove it.`,
  };
}

export function pickedOn(
  { view, document, root }: TestPage,
  { target }: Check,
): Element | undefined {
  const [tree, address] = view ? [view, target.viewNode] : [document, target.node];
  const element = tree && address && !target.frame ? elementAt(tree, address) : undefined;
  return element && element !== root && select(root, "*").includes(element) ? element : undefined;
}

/** A picked element, with the best ways to name it. */
interface Picked {
  element: Element;
  page: TestPage;
  words?: string;
  own?: Locator & { selector: string };
}

function claimAbout(
  element: Element,
  check: Check,
  page: TestPage,
  after: TestPage,
  evidence: Evidence,
  textOf: TextRule,
): Claim | undefined {
  const { kind, expected = "" } = check;
  if (kind === "count") {
    const parent = parentElement(element);
    const list = parent && uniquely(parent, page, evidence);
    const selector = list ? `${list.selector} > ${element.name}` : element.name;
    return { selector, count: Number(expected) || 0 };
  }
  const [words] = wordsOf(element, textOf, evidence);
  const own = uniquely(element, page, evidence);
  const picked = { element, page, words, own };
  if (kind === "absent") return absenceClaim(picked, after, textOf);
  if (kind === "text") {
    // The browser and the library may put spaces between elements differently.
    const unspaced = (text: string) => text.replace(/\s/g, "");
    const isWhole = unspaced(expected) === unspaced(textOf(element));
    return textClaim(picked, isWhole ? textOf(element) : expected, textOf);
  }
  if (kind === "present" && words && !own?.selector.startsWith("#"))
    return textClaim(picked, words, textOf);
  return own && valueClaim(own.selector, element, check, page);
}

function absenceClaim(
  { element, page, words, own }: Picked,
  after: TestPage,
  textOf: TextRule,
): Claim {
  if (own && !own.fragile && select(after.root, own.selector).length === 0)
    return { selector: own.selector, count: 0 };
  const gone = words && selectorFor({ kind: "gone", element, text: words, page: after }, textOf);
  return { selector: gone || (ownSelectors(element, page)[0] as string), text: words, count: 0 };
}

function textClaim(
  { element, page, own }: Picked,
  text: string,
  textOf: TextRule,
): Claim | undefined {
  const loose = text && selectorFor({ kind: "appeared", element, text, page }, textOf);
  const selector = own && (!own.fragile || !loose) ? own.selector : loose;
  return selector ? { selector, text } : undefined;
}

function valueClaim(
  selector: string,
  element: Element,
  { kind, expected, attribute = "" }: Check,
  { floki }: TestPage,
): Claim {
  if (kind === "checked")
    return { selector: selector + (expected === "false" ? ":not([checked])" : "[checked]") };
  if (kind === "attribute") {
    const test =
      expected === undefined
        ? `[${cssIdentifier(attribute)}]`
        : attributeSelector(attribute, expected);
    return { selector: selector + test };
  }
  if (kind !== "value") return { selector };
  if (element.name === "textarea") return { selector, text: expected?.replace(/\s+/g, " ").trim() };
  if (element.name !== "select") {
    const blank = !expected && !hasAttribute(element, "value");
    return {
      selector: selector + (blank ? ":not([value])" : attributeSelector("value", expected ?? "")),
    };
  }
  const options = optionsOf(element);
  const option = options.find((each) => optionValue(each) === expected);
  const byDefault =
    option === options[0] && !options.some((each) => hasAttribute(each, "selected"));
  if (byDefault && floki) return { selector: `${selector} option[selected]`, count: 0 };
  if (byDefault) return { selector: `${selector}:not(:has(option[selected]))` };
  return { selector: `${selector} option[selected]${attributeSelector("value", expected ?? "")}` };
}

/** A check may hold on the recorded page only because of the developer's data. */
function doubtAbout(
  { kind, expected = "" }: Check,
  elements: Element[],
  page: TestPage,
  { records, wording }: Evidence,
) {
  if (kind !== "absent" && elements.some((each) => records.isForeign(each, page))) {
    return "A check is about records that the test's database lacks. Create them at the start of the test.";
  }
  if (elements.some((each) => closest(each, isDevelopmentOnly))) {
    return "A check is about something that is there in development only. Remove it.";
  }
  const isPath = expected.startsWith("/");
  const varies = isPath ? !isStableHref(expected) : wording.varies(expected);
  if (kind !== "count" && (isMasked(expected) || varies)) {
    return "A check holds an id, a time, a secret or an address that will differ in the test. Shorten its text.";
  }
  return undefined;
}
