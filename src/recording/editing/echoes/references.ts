import { collapseWhitespace } from "../../../html/text.ts";
import { type Document, descendants, elementsIn, isText } from "../../../html/tree.ts";
import { optionsOf, optionText } from "../../../page/controls.ts";
import { Fields } from "../../../page/fields.ts";
import { normalize, visibleText } from "../../../page/text.ts";
import type { Check, Recording, Snapshot, Step, StepTarget } from "../../format.ts";
import { snapshotsOf } from "../../pages/keys.ts";
import { elementOf, namer, type Trees, treesOf } from "../../pages/snapshot.ts";
import type { Echoes } from "./find.ts";
import { replaceRanges } from "./rewrite.ts";

/** A private-use character that takes the place of each echo while a page is parsed. */
const MARK = "\uE000";

/** Updates the assertions, target names and option texts that quote a value's echoes. */
export class EchoReferences {
  /** The recording with `MARK` in place of each echo. */
  readonly #marked: Recording;

  constructor(
    recording: Recording,
    private readonly echoes: Echoes,
  ) {
    const pages = { ...recording.pages };
    for (const [key, ranges] of Object.entries(echoes)) {
      if (key in pages) pages[markedKey(key)] = replaceRanges(pages[key] ?? "", ranges, MARK);
    }
    this.#marked = { ...recording, pages };
  }

  /** Whether the server rendered the value into a field of the page after this step. */
  showsInField(step: Step): boolean {
    const trees = this.#treesOf(step.effect.after);
    const root = trees && (trees.view ?? trees.page);
    const fields = root ? elementsIn(root, ({ name }) => /^(input|textarea)$/.test(name)) : [];
    return fields.some(
      (field) => field.attribs.value === MARK || new Fields().value(field) === MARK,
    );
  }

  /** Returns the step with its quoted echoes changed from `old` to `now`. */
  update(step: Step, old: string, now: string): Step {
    if (!snapshotsOf(step).some((snapshot) => this.#hasEchoes(snapshot))) return step;
    const follow = (text: string, templates: string[]) =>
      followEchoes(text, templates, normalize(old), normalize(now));
    const before = step.type === "visit" ? undefined : step.before;

    const renamed = (target: StepTarget, snapshot: Snapshot | undefined): StepTarget => {
      const element = this.#elementOf(target, snapshot);
      return element ? { ...target, name: follow(target.name, [namer(element)(element)]) } : target;
    };
    const checks = step.checks?.map((check): Check => {
      const { kind, expected, attribute = "" } = check;
      const snapshot = kind === "absent" ? before : step.effect.after;
      const element = this.#elementOf(check.target, snapshot);
      const target = renamed(check.target, snapshot);
      if (!element || expected === undefined || (kind !== "text" && kind !== "attribute"))
        return { ...check, target };
      const template = kind === "text" ? visibleText(element) : element.attribs[attribute];
      return { ...check, target, expected: follow(expected, [template ?? ""]) };
    });
    const suggested = step.suggested && this.#updateSuggested(step, follow);
    if (step.type === "visit") return { ...step, checks, suggested };
    const updated = { ...step, checks, suggested, target: renamed(step.target, before) };
    if (updated.type !== "select") return updated;

    const select = this.#elementOf(step.target, before);
    const options = updated.options.map(({ value, text }) => {
      const same = select ? optionsOf(select).filter((each) => each.attribs.value === value) : [];
      return { value, text: follow(text, same.map(optionText)) };
    });
    return { ...updated, options };
  }

  /** A suggested assertion's key is its kind and its text: "appeared Saved Lamp". */
  #updateSuggested(step: Step, follow: (text: string, templates: string[]) => string) {
    const templates = snapshotsOf(step).flatMap((snapshot) => {
      const trees = this.#treesOf(snapshot);
      return trees ? textsWithEchoes(trees.view ?? trees.page) : [];
    });
    const entries = Object.entries(step.suggested ?? {}).map(([key, isOn]) => [
      key.replace(/(?<=^\w+ ).*/s, (text) => follow(text, templates)),
      isOn,
    ]);
    return Object.fromEntries(entries);
  }

  #elementOf(target: StepTarget, snapshot: Snapshot | undefined) {
    const trees = this.#treesOf(snapshot);
    return trees && elementOf(trees, target);
  }

  #hasEchoes({ page = "", view = "" }: Snapshot): boolean {
    return page in this.echoes || view in this.echoes;
  }

  #treesOf(snapshot: Snapshot | undefined): Trees | undefined {
    if (!snapshot || !this.#hasEchoes(snapshot)) return undefined;
    const [page, view] = [snapshot.page, snapshot.view].map((key) =>
      key !== undefined && key in this.echoes ? markedKey(key) : key,
    );
    return treesOf(this.#marked, { ...snapshot, page, view });
  }
}

function markedKey(key: string): string {
  return `${key} marked`;
}

function textsWithEchoes(root: Document): string[] {
  const texts = [...descendants(root)].filter(isText).map(({ data }) => collapseWhitespace(data));
  return texts.filter((text) => text.includes(MARK));
}

/**
 * If `text` quotes a part of a template that has echoes, returns that part with the new value.
 * A template is a page's text with `MARK` for each echo. "Saved Lamp" quotes "Saved MARK today".
 */
function followEchoes(text: string, templates: string[], old: string, now: string): string {
  for (const template of templates) {
    const [first = "", ...rest] = template.split(MARK);
    const shown = [first, ...rest].join(old);
    const echoStarts = [first.length];
    for (const part of rest) echoStarts.push((echoStarts.at(-1) ?? 0) + old.length + part.length);
    echoStarts.pop();

    for (const echoStart of echoStarts) {
      const at = shown.indexOf(text, echoStart + old.length - text.length);
      if (at < 0 || at > echoStart) continue;
      const quoted = echoStarts
        .map((start): [number, number] => [start - at, start - at + old.length])
        .filter(([start, end]) => start >= 0 && end <= text.length);
      return replaceRanges(text, quoted, now);
    }
  }
  return text;
}
