import { type Element, hasAttribute } from "../../../html/tree.ts";
import { closest } from "../../../page/page.ts";
import { attributeSelector, classSelector } from "../../../selector/escape.ts";
import { MARKUP } from "../../conventions.ts";
import type { Analysis } from "../../index.ts";
import { textRunsIn, textsIn } from "../../pages/content.ts";
import { allElements } from "../../pages/select.ts";
import type { TestPage } from "../../pages/test-page.ts";
import type { Achievement } from "./achievement.ts";
import type { KnownRow } from "./rows.ts";

const STATE_ATTRIBUTE = /^(aria-(pressed|checked|selected|expanded|current)|data-[a-z-]+)$/;
const NOT_STATE = /^data-(phx|confirm|csrf|method|to$|tip|test)/;
const MAX_ELEMENTS = 200;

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

/** For a state that nothing but a class or an icon's name shows. */
function looks({ attribs }: Element): string[] {
  const classes = attribs.class?.split(/\s+/) ?? [];
  return classes.filter((each) => MARKUP.stateClass.test(each)).map(classSelector);
}

function statesIn(scope: Element, read: (element: Element) => string[]): Map<string, Element> {
  const elements = allElements(scope).slice(0, MAX_ELEMENTS);
  return new Map(elements.flatMap((each) => read(each).map((state) => [state, each] as const)));
}

/** The first state that `now` has and `was` lacks. */
export function newState(was: Element, now: Element, read = attributeStates) {
  const earlier = statesIn(was, read);
  const [condition, element] = [...statesIn(now, read)].find(([each]) => !earlier.has(each)) ?? [];
  return condition && element ? { condition, element } : undefined;
}

/** What a click changed in its own row, and that a neighbour kept its state. */
export function rowStates(
  [was, now]: [KnownRow, KnownRow],
  neighbours: KnownRow[],
  [before, page]: [TestPage, TestPage],
  analysis: Analysis,
): Achievement[] {
  const changed = changeIn(was, now, page, analysis);
  if (!changed) return [];
  const old = changeIn(now, was, before, analysis);
  // The set-up gives a row only the values that are known, so its other states may start otherwise.
  const record = analysis.existing.rowAround(was.element, before)?.record;
  const optional = !!record && record.changed.size === 0;
  const found: Achievement[] = [{ ...changed, failsOn: before, optional }];

  for (const row of old ? neighbours.filter(({ isSetUp }) => !isSetUp) : []) {
    const kept = old && sameIn(row, old);
    if (kept) return [...found, { ...old, ...kept, where: row.name.text, page, unchanged: true }];
  }
  return found;
}

function changeIn(was: KnownRow, now: KnownRow, page: TestPage, analysis: Analysis) {
  const row = now.element;
  const common = { kind: "appeared", about: "State", where: now.name.text, page } as const;
  const ofState = (state: ReturnType<typeof newState>): Achievement | undefined =>
    state && {
      ...common,
      element: state.element,
      text: "",
      place: { kind: "state", row, condition: state.condition },
    };
  const texts = textRunsIn(row).filter(
    ({ element, text }) =>
      !textsIn(was.element).has(text) &&
      analysis.stableText.of(text, !now.isSetUp) === text &&
      !analysis.isTicker(element, page),
  );
  // "Published" says more than the button that now reads "Unpublish".
  const isAction = (element: Element) => closest(element, ({ name }) => /^(a|button)$/.test(name));
  const run = texts.find(({ element }) => !isAction(element)) ?? texts[0];
  return (
    ofState(newState(was.element, row)) ??
    (run && ({ ...common, ...run, place: { kind: "cell", row } } as Achievement)) ??
    ofState(newState(was.element, row, looks))
  );
}

/** The same state or text in another row. */
function sameIn({ element: row }: KnownRow, { place, text }: Achievement) {
  if (place?.kind !== "state") {
    const run = textRunsIn(row).find((each) => each.text === text);
    return run && { element: run.element, place: { kind: "cell", row } as const };
  }
  const all = (element: Element) => [...attributeStates(element), ...looks(element)];
  const element = statesIn(row, all).get(place.condition);
  return element && { element, place: { ...place, row } };
}
