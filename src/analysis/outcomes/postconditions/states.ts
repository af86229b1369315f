import { type Element, hasAttribute } from "../../../html/tree.ts";
import { closest } from "../../../page/lookup.ts";
import { attributeSelector, classSelector } from "../../../selector/escape.ts";
import { MARKUP } from "../../conventions.ts";
import type { Analysis } from "../../index.ts";
import { isEvent } from "../../messages/messages.ts";
import {
  plainText,
  type TextRun,
  textRunsIn,
  textRunsNotIn,
  textsIn,
} from "../../pages/content.ts";
import { allElements, only } from "../../pages/select.ts";
import type { TestPage } from "../../pages/test-page.ts";
import { referencesAt, rowAround } from "../../records/references.ts";
import type { AnalyzedStep } from "../../steps.ts";
import { textOutcome } from "../outcome.ts";
import type { Postcondition, ShownAt } from "./postcondition.ts";
import type { NamedRow } from "./rows.ts";

const STATE_ATTRIBUTE = /^(aria-(pressed|checked|selected|expanded|current)|data-[a-z-]+)$/;
const NOT_STATE = /^data-(phx|confirm|csrf|method|to$|tip|test)/;
const MAX_ELEMENTS = 200;

/** A page before a step, and after it. */
export type Pages = [TestPage, TestPage];

/** Selectors for the states that an element's attributes show. */
function attributeStates(element: Element): string[] {
  const { type = "" } = element.attribs;
  const isChecked = hasAttribute(element, "checked") ? "[checked]" : ":not([checked])";
  const own = Object.entries(element.attribs)
    .filter(([name, value]) => STATE_ATTRIBUTE.test(name) && /^[a-z_-]{0,20}$/.test(value))
    .filter(([name]) => !NOT_STATE.test(name))
    .map(([name, value]) => (value ? attributeSelector(name, value) : `[${name}]`));
  return /^(checkbox|radio)$/.test(type) ? [attributeSelector("type", type) + isChecked] : own;
}

/** Selectors for states that show only as a class or an icon name. */
function looks({ attribs }: Element): string[] {
  const classes = attribs.class?.split(/\s+/) ?? [];
  return classes.filter((each) => MARKUP.stateClass.test(each)).map(classSelector);
}

function statesIn(scope: Element, read: (element: Element) => string[]): Map<string, Element> {
  const elements = allElements(scope).slice(0, MAX_ELEMENTS);
  return new Map(elements.flatMap((each) => read(each).map((state) => [state, each] as const)));
}

/** The first state that `now` has and `was` lacks. */
function newState(was: Element, now: Element, read = attributeStates) {
  const earlier = statesIn(was, read);
  const [condition, element] = [...statesIn(now, read)].find(([each]) => !earlier.has(each)) ?? [];
  return condition && element ? { condition, element } : undefined;
}

/** Asserts what a click changed in its own row, and that a neighbouring row kept its state. */
export function rowStates(
  [was, now]: [NamedRow, NamedRow],
  neighbours: NamedRow[],
  [before, page]: Pages,
  analysis: Analysis,
): Postcondition[] {
  const changed = changeIn(was, now, page, analysis);
  if (!changed) return [];
  const old = changeIn(now, was, before, analysis);
  // The set-up gives a row only its known values, so its initial state may differ in the test.
  const optional = was.record?.changed.size === 0;
  const found: Postcondition[] = [{ ...changed, failsOn: before, optional }];

  for (const row of old ? neighbours.filter(({ record }) => !record) : []) {
    const kept = old && sameIn(row, old);
    if (kept) return [...found, { ...old, ...kept, where: row.name.text, page, unchanged: true }];
  }
  return found;
}

function changeIn(was: NamedRow, now: NamedRow, page: TestPage, analysis: Analysis) {
  const row = now.element;
  const shownBy = (run: TextRun, shownAt: ShownAt): Postcondition => ({
    ...textOutcome("State", run, page),
    where: now.name.text,
    shownAt,
  });
  const ofState = (state: ReturnType<typeof newState>) =>
    state &&
    shownBy(
      { element: state.element, text: "" },
      { kind: "state", row, condition: state.condition },
    );
  const texts = textRunsIn(row).filter(
    ({ element, text }) =>
      !textsIn(was.element).has(text) &&
      analysis.stableText.of(text, !now.record) === text &&
      !analysis.changesOnTimer(element, page),
  );
  // Prefer the status "Published" to the button that now reads "Unpublish".
  const isAction = (element: Element) => closest(element, "a, button");
  const run = texts.find(({ element }) => !isAction(element)) ?? texts[0];
  return (
    ofState(newState(was.element, row)) ??
    (run && shownBy(run, { kind: run.text === now.name.text ? "list" : "cell", row })) ??
    ofState(newState(was.element, row, looks))
  );
}

/** The same state or text in another row. */
function sameIn({ element: row }: NamedRow, { shownAt, text }: Postcondition) {
  if (shownAt?.kind !== "state") {
    const run = textRunsIn(row).find((each) => each.text === text);
    return run && { element: run.element, shownAt: { kind: "cell", row } as const };
  }
  const all = (element: Element) => [...attributeStates(element), ...looks(element)];
  const element = statesIn(row, all).get(shownAt.condition);
  return element && { element, shownAt: { ...shownAt, row } };
}

/** A control outside any row, such as a tab or a switch, shows its new state in an attribute. */
export function controlState(
  { element, sent }: AnalyzedStep,
  [before, page]: Pages,
  { user, records }: Analysis,
): Postcondition | undefined {
  if (!element || rowAround(element, before) || !sent.some((each) => isEvent(each, "click")))
    return undefined;
  const { name, attribs } = element;
  const keys = Object.keys(attribs).filter((key) => /^(id|phx-click|phx-value-.*)$/.test(key));
  const same = allElements(page.root).filter(
    (each) => each.name === name && keys.every((key) => each.attribs[key] === attribs[key]),
  );
  const now = only(same);
  const state = now && newState(element, now);
  if (!state || state.element !== now) return undefined;
  return {
    ...textOutcome("State", { element: now, text: "" }, page, before),
    where: plainText(element) || attribs["aria-label"] || attribs.name || name,
    shownAt: { kind: "state", condition: state.condition },
    // A setting of the developer's account or of an existing record may differ in the test.
    optional: !!user || referencesAt(page.url).some((each) => !records.created(each)),
  };
}

/** A changed counter, such as "Likes: 8" on the page of a record that is set up with 7 likes. */
export function newCount([before, page]: Pages, { existing }: Analysis): Postcondition | undefined {
  const record = existing.pageRecord(page);
  if (!record) return undefined;
  const known = [...record.changed].flatMap((field) => record.values.get(field)?.texts ?? []);
  const wording = (text: string) => text.replace(/\d+/g, "0");
  const counts = textRunsNotIn(before.root, page.root)
    .filter(({ text }) => text.match(/\d+/g)?.every((number) => known.includes(number)))
    .map(({ text }) => wording(text));
  const run = textRunsNotIn(page.root, before.root).find((e) => counts.includes(wording(e.text)));
  return run && textOutcome("State", run, page, before);
}
