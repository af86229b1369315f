import { queryAll } from "../../html/query.ts";
import { attribute, type Element } from "../../html/tree.ts";
import { optionText } from "../../page/controls.ts";
import { fieldNamer } from "../../page/names.ts";
import type { Page } from "../../page/page.ts";
import { containsText, equalsText, type Text, visibleText } from "../../page/text.ts";
import {
  describeElement,
  list,
  Mismatch,
  nearestFirst,
  quote,
  shorten,
} from "../errors/explain.ts";
import type { Scope } from "../scope.ts";
import { BOOLEAN, COUNT, checkOptions, checkValue, OBJECT, STRING, TEXT } from "../validate.ts";

export interface WaitOptions {
  /** How long to wait for it to become true, in milliseconds. Default: the session's `wait`. */
  wait?: number;
}

export interface HasOptions extends WaitOptions {
  /** Part of the element's text, or a pattern. */
  text?: Text;
  /** `text` must be all of its text. */
  exact?: boolean;
  /** A field's label. */
  label?: Text;
  /** A field's current value. */
  value?: Text;
  /** The text of an option that is selected. */
  selected?: Text;
  checked?: boolean;
  /** `true` and `false` ask only whether an attribute is there. Classes match in any order. */
  attributes?: Record<string, Text | boolean>;
  /** Only the selector's nth match counts, from 1. */
  at?: number;
  count?: number;
  min?: number;
  max?: number;
}

/** One option of `assertHas`, with the words for its error message. */
interface Condition {
  wanted: string;
  holds(element: Element): boolean;
  actual?(element: Element): string;
}

export function expectElements(
  scope: Scope,
  present: boolean,
  selector: string,
  options: HasOptions,
) {
  checkValue("The selector", selector, STRING);
  checkOptions(options, {
    text: TEXT,
    exact: BOOLEAN,
    label: TEXT,
    value: TEXT,
    selected: TEXT,
    checked: BOOLEAN,
    attributes: OBJECT,
    at: ["a position from 1", (value) => Number.isInteger(value) && Number(value) > 0],
    count: COUNT,
    min: COUNT,
    max: COUNT,
    wait: COUNT,
  });
  const { at, count, text } = options;
  if (count !== undefined && (options.min ?? options.max) !== undefined) {
    throw new Error('Give "count", or "min" and "max", not both.');
  }
  const min = count ?? options.min ?? (options.max === undefined ? 1 : 0);
  const max = count ?? options.max ?? Number.POSITIVE_INFINITY;
  if (min > max) throw new Error(`"min" is ${min}, which is more than "max".`);

  return scope.until(() => {
    const conditions = conditionsOf(scope.page, options);
    const all = queryAll(scope.root, selector);
    const candidates = at === undefined ? all : all.slice(at - 1, at);
    const matches = candidates.filter((element) => conditions.every(({ holds }) => holds(element)));
    if ((matches.length >= min && matches.length <= max) === present) return;

    const describe = (element: Element) =>
      [
        describeElement(element),
        ...conditions.flatMap(({ actual }) => actual?.(element) ?? []),
      ].join(", ");
    const sought = [
      quote(selector) + (at ? ` at position ${at}` : ""),
      ...conditions.map(({ wanted }) => wanted),
    ];
    const near = at ? all : nearestFirst(all, text, visibleText);
    let found = `found ${matches.length}:${list(matches, describe)}`;
    if (matches.length === 0) {
      found =
        near.length > 0
          ? `found none. The selector alone matches:${list(near, describe)}`
          : `found none. ${pageText(scope)}`;
    }
    throw new Mismatch(
      `Expected ${amount(present, min, max)} of ${sought.join(", ")}, but ${found}`,
    );
  }, options.wait);
}

function amount(present: boolean, min: number, max: number): string {
  const unbounded = max === Number.POSITIVE_INFINITY;
  if (!present && unbounded && min === 1) return "none";
  let range = `${min} to ${max}`;
  if (min === max) range = `exactly ${min}`;
  else if (unbounded) range = `at least ${min}`;
  return present ? range : `anything but ${range}`;
}

function conditionsOf({ tree, fields }: Page, options: HasOptions): Condition[] {
  const { text, exact, label, value, selected, checked, attributes = {} } = options;
  const conditions = Object.entries(attributes).map(attributeCondition);
  const addTexts = (noun: string, wanted: Text, textsOf: (element: Element) => string[]) =>
    conditions.push({
      wanted: `with the ${noun} ${quote(wanted)}`,
      holds: (element) => textsOf(element).some((actual) => equalsText(actual, wanted)),
      actual: (element) => `${noun} ${textsOf(element).map(quote).join(" ") || "none"}`,
    });

  if (text !== undefined) {
    conditions.push({
      wanted: `with the ${exact ? "exact " : ""}text ${quote(text)}`,
      holds: (element) => (exact ? equalsText : containsText)(visibleText(element), text),
    });
  }
  if (label !== undefined) {
    const namesOf = fieldNamer(tree);
    addTexts("label", label, (element) => Object.values(namesOf(element)).flat());
  }
  if (selected !== undefined) {
    addTexts("selection", selected, (element) => fields.selected(element).map(optionText));
  }
  if (value !== undefined) {
    conditions.push({
      wanted: `with the value ${quote(value)}`,
      holds: (element) => isValue(fields.value(element), value),
      actual: (element) => `value ${quote(shorten(fields.value(element)))}`,
    });
  }
  if (checked !== undefined) {
    const word = (state: boolean) => (state ? "checked" : "not checked");
    conditions.push({
      wanted: word(checked),
      holds: (element) => fields.checked(element) === checked,
      actual: (element) => word(fields.checked(element)),
    });
  }
  return conditions;
}

function attributeCondition([name, wanted]: [string, Text | boolean]): Condition {
  if (typeof wanted !== "boolean") checkValue(`The attribute "${name}"`, wanted, TEXT);
  const show = (value: Text | boolean) =>
    typeof value === "boolean"
      ? `${value ? "with" : "without"} ${name}`
      : `with ${name}=${quote(value)}`;
  return {
    wanted: show(wanted),
    actual: (element) => show(attribute(element, name) ?? false),
    holds(element) {
      const actual = attribute(element, name);
      if (actual === undefined || typeof wanted === "boolean")
        return wanted === (actual !== undefined);
      if (name !== "class" || typeof wanted !== "string") return isValue(actual, wanted);
      const classes = actual.split(/\s+/);
      return wanted
        .trim()
        .split(/\s+/)
        .every((one) => classes.includes(one));
    },
  };
}

/** Unlike text, a value is compared exactly, including whitespace. */
export function isValue(actual: string, wanted: Text): boolean {
  return typeof wanted === "string" ? actual === wanted : actual.search(wanted) >= 0;
}

export function expectText(scope: Scope, present: boolean, text: Text, options: WaitOptions) {
  checkValue("The text", text, TEXT);
  checkOptions(options, { wait: COUNT });
  return scope.until(() => {
    const actual = visibleText(scope.root);
    if (containsText(actual, text) === present) return;
    if (present) throw new Mismatch(`Expected the text ${quote(text)}. ${pageText(scope, text)}`);
    throw new Mismatch(`Expected not to find the text ${quote(text)}. ${pageText(scope, text)}`);
  }, options.wait);
}

/** The scope's text for an error message. If it is long, the passage most like `near`. */
function pageText({ root }: Scope, near?: Text): string {
  const text = visibleText(root);
  if (text.length <= 400 || near === undefined)
    return `The text there is: ${quote(shorten(text, 400))}`;
  const starts = Array.from({ length: Math.ceil(text.length / 100) }, (_, i) => i * 100);
  const passages = starts.map((start) => text.slice(start, start + 200));
  const passage =
    passages.find((one) => containsText(one, near)) ?? nearestFirst(passages, near, String)[0];
  return `The nearest passage is: ${quote(`…${passage}…`)}`;
}
