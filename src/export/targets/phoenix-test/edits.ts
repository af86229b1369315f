import { memoizeAll } from "../../../analysis/memo.ts";
import { plainText, textRunsIn } from "../../../analysis/pages/content.ts";
import { labelsIn, only } from "../../../analysis/pages/select.ts";
import { withSelector } from "../../../analysis/pages/test-page.ts";
import type { AnalyzedStep } from "../../../analysis/steps.ts";
import { ancestors, type Element, hasAttribute } from "../../../html/tree.ts";
import { enter, type FieldAction } from "../../../libraries/phoenix-test/actions.ts";
import type { SessionState } from "../../../libraries/phoenix-test/forms.ts";
import { findByLabel } from "../../../libraries/phoenix-test/query.ts";
import { phoenixText, sessionText } from "../../../libraries/phoenix-test/text.ts";
import { wordsOf } from "../../../locators/index.ts";
import { optionsOf } from "../../../page/controls.ts";
import { sampleFile } from "../../elixir/params.ts";
import {
  call,
  type Expr,
  keyword,
  keywords,
  list,
  string,
  strings,
} from "../../elixir/syntax/nodes.ts";
import type { ElixirTest } from "../../elixir/test.ts";
import {
  type Attempt,
  type CallCandidate,
  findCandidate,
  type PhoenixTestContext,
  type Write,
} from "./calls.ts";

const DEFAULT_SELECTORS = {
  fill_in: ['input:not([type="hidden"])', "textarea"],
  select: ["select"],
  check: ['input[type="checkbox"]'],
  uncheck: ['input[type="checkbox"]'],
  choose: ['input[type="radio"]'],
  upload: ['input[type="file"]'],
};

/** An action for the library's model, with the arguments of each call that performs it. */
type Edit = { entry: FieldAction; args(): Expr[][] };

function editOf(step: AnalyzedStep, field: Element, test: ElixirTest): Edit | undefined {
  switch (step.type) {
    case "fill":
      return typing(step.value, test);
    case "check":
      return { entry: { verb: step.checked ? "check" : "uncheck" }, args: () => [[]] };
    case "choose":
      return { entry: { verb: "choose" }, args: () => [[]] };
    case "upload": {
      const values = step.files.map(({ name }) => name);
      const args = () => step.files.map((file) => [sampleFile(file)]);
      return values.length > 0 && test.features.upload
        ? { entry: { verb: "upload", values }, args }
        : undefined;
    }
    case "select": {
      const all = optionsOf(field);
      const options = step.options.flatMap(
        ({ value }) => all.find((each) => (each.attribs.value ?? plainText(each)) === value) ?? [],
      );
      const texts = options.map(phoenixText);
      const matches = (own: string, text: string) =>
        test.features.fieldOptions ? own === text : own.includes(text);
      const isClear = (text: string) =>
        only(all.filter((each) => matches(phoenixText(each), text)));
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

function typing(value: string, test: ElixirTest): Edit {
  return {
    entry: { verb: "fill_in", values: [value] },
    args: () => [[keyword("with", test.text(value))]],
  };
}

const entered = memoizeAll(
  (
    session: SessionState,
    field: Element,
    json: string,
    selector: string | undefined,
    text: string,
    exact: boolean,
  ) => {
    const entry: FieldAction = JSON.parse(json);
    if (!session.features.fieldOptions && (selector || !exact)) return undefined;
    const selectors = selector ? [selector] : DEFAULT_SELECTORS[entry.verb];
    const found = findByLabel(session, selectors, text, exact);
    return found === field ? enter(session, field, entry) : undefined;
  },
);

/** The call that makes a step's edit in `field`, or that types a text into it. */
export function editCandidate(
  context: PhoenixTestContext,
  field: Element,
  what: AnalyzedStep | string,
): CallCandidate | undefined {
  const { test, page } = context;
  const step = typeof what === "string" ? undefined : what;
  const edit = typeof what === "string" ? typing(what, test) : editOf(what, field, test);
  if (!edit) return undefined;
  const { verb } = edit.entry;
  const labels = labelsIn(page.root).get(field) ?? [];
  if (labels.length === 0) return undefined;
  const wholes = labels.map(sessionText(test.features));
  // A label that contains an error, a count or options is matched by a part of its text.
  const isWhole = (text: string) => wholes.includes(text);
  const texts = labels.flatMap((label) => labelWords(label, field, test));

  const entry = JSON.stringify(edit.entry);
  const attempt: Attempt = (session, selector, text) =>
    entered(session, field, entry, selector, text, isWhole(text));
  const write: Write = (selector, text) => {
    const loosely = keywords({ exact: !isWhole(text) && "false" });
    return edit.args().map((args) => call(verb, ...strings(selector, text), ...args, ...loosely));
  };
  const own = { ...context, page: withSelector(page, step?.selector) };
  return findCandidate(own, field, [...new Set(texts)], attempt, write);
}

function labelWords(label: Element, field: Element, { analysis, features }: ElixirTest): string[] {
  const whole = sessionText(features)(label);
  const runs = textRunsIn(label).map(({ text }) => text);
  const value = /^(select|textarea)$/.test(field.name) && phoenixText(field);
  const holdsValue = value && whole.includes(value) && ancestors(field).includes(label);
  if (holdsValue && !runs.some((text) => text.includes(value))) return runs.slice(0, 1);
  const lasts = whole && analysis.stableText.of(whole, true) === whole;
  return lasts ? [whole] : wordsOf(label, phoenixText, analysis);
}
