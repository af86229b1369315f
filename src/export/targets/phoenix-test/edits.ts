import { ancestors, type Element, hasAttribute } from "../../../html/tree.ts";
import { optionsOf } from "../../../page/controls.ts";
import { sampleFile } from "../../elixir/files.ts";
import type { Script } from "../../elixir/script.ts";
import { call, type Expr, keyword, list, string } from "../../elixir/syntax.ts";
import { phrasesIn, plainText } from "../../evidence/content.ts";
import { withChosen } from "../../evidence/pages.ts";
import type { Scene } from "../../evidence/scenes.ts";
import { wordsOf } from "../../ladder/index.ts";
import { perQuestion } from "../../memo.ts";
import { labelsIn, only } from "../../select.ts";
import { type Attempt, type Candidate, type Context, climb, strings, type Write } from "./calls.ts";
import { type Entry, enter, type Session } from "./model.ts";
import { findByLabel, phoenixText } from "./query.ts";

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
  if (labels.length === 0) return undefined;
  const wholes = labels.map(phoenixText);
  // A label that holds an error, a count or a list of options is known by a part of its text.
  const isWhole = (text: string) => !!text && wholes.includes(text);
  const texts = labels.flatMap((label) => labelWords(label, field, script));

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
