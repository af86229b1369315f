import { allElements } from "../analysis/pages/select.ts";
import type { TestPage } from "../analysis/pages/test-page.ts";
import type { Element } from "../html/tree.ts";
import { controlsOf, isSubmitButton } from "../page/controls.ts";
import { closest } from "../page/lookup.ts";
import { type ElementKind, isField, profileOf, roleOf } from "./profile.ts";
import { find, type Query } from "./query.ts";
import { keepsIdentity, likeness, wasAnother } from "./scores/likeness.ts";
import { selectorScore } from "./scores/selector.ts";
import { contradicts, submitScore, textScore } from "./scores/text.ts";
import { share, termsOf } from "./terms.ts";

export type Relocation =
  | { kind: "found"; element: Element }
  /** Best first. A single candidate means that its score is too low to be sure. */
  | { kind: "unsure"; elements: Element[] }
  | { kind: "gone" };

export interface Clues {
  query: Query;
  /** The element that the call found when the test last passed, or when it was recorded. */
  old?: Element;
  /** The test's calls on this page before this one, and after it. */
  before: Query[];
  after: Query[];
}

interface ScoredElement {
  element: Element;
  score: number;
}

/** A proposal needs this score, and this lead over the next candidate. */
const SURE = 0.62;
const LEAD = 0.08;
/** Below this, a candidate is not worth a question. */
const POSSIBLE = 0.4;
const MOST_CHOICES = 4;

const FACTOR = { otherRole: 0.85, otherForm: 0.55, otherTarget: 0.55, alsoLikely: 0.25 };

export function relocate(clues: Clues, page: TestPage): Relocation {
  const { query, old, before, after } = clues;
  // Skip elements that the test's other calls already match.
  const others = [...before, ...after].filter(({ text }) => text && text !== query.text);
  const taken = others.map((other) => find(other, page));
  const elements = controlsFor(query.role, page).filter((each) => !taken.includes(each));
  const likely = likelyForms(clues, page);
  const candidates = elements.map((element) => {
    const fit = fitOf(element, query, page, likely);
    return { element, score: old ? withOld(old, element, fit) : fit };
  });
  return choose(candidates);
}

/** Relocates by likeness to the old element alone. A recorded step has no call to compare with. */
export function relocateElement(old: Element, page: TestPage): Relocation {
  const elements = controlsFor(roleOf(old) ?? "element", page);
  return choose(elements.map((element) => ({ element, score: withOld(old, element, 0) })));
}

function controlsFor(wanted: ElementKind, { root }: TestPage): Element[] {
  return allElements(root).filter((each) => {
    const role = roleOf(each);
    if (!role || each === root) return false;
    if (wanted === "link" || wanted === "button") return !isField(role) && role !== "form";
    return wanted === "element" || role === wanted;
  });
}

function choose(candidates: ScoredElement[]): Relocation {
  const isInMain = ({ element }: ScoredElement) => +!!closest(element, "main");
  const ranked = candidates
    .filter(({ score }) => score >= POSSIBLE)
    .sort((one, other) => other.score - one.score || isInMain(other) - isInMain(one))
    // Links with the same text and target are interchangeable, so keep only the first.
    .filter(
      ({ element }, index, all) => index === all.findIndex((c) => isTwin(c.element, element)),
    );
  const [best, next] = ranked;
  if (!best) return { kind: "gone" };
  if (best.score >= SURE && best.score - (next?.score ?? 0) >= LEAD)
    return { kind: "found", element: best.element };
  return { kind: "unsure", elements: ranked.slice(0, MOST_CHOICES).map(({ element }) => element) };
}

function isTwin(one: Element, other: Element): boolean {
  const summary = (element: Element) => {
    const { name, target, form } = profileOf(element);
    const sent = Object.entries(element.attribs).filter(([key]) => /^(phx-|data-method)/.test(key));
    return !form && target ? JSON.stringify([name, target, sent]) : element;
  };
  return summary(one) === summary(other);
}

/** The form that the test last typed into, or else the forms that most of its next calls match. */
function likelyForms({ before, after }: Clues, page: TestPage): Element[] {
  const typed = before.findLast(({ role }) => isField(role));
  const field = typed && find(typed, page);
  const active = field && profileOf(field).form;
  if (active) return [active];
  const forms = controlsFor("form", page);
  const counts = forms.map(
    (root) => after.filter((next) => next.role !== "link" && find(next, { ...page, root })).length,
  );
  const most = Math.max(1, ...counts);
  return forms.filter((_, index) => counts[index] === most);
}

/** How well the element matches the call's text, selector and params. */
function fitOf(element: Element, query: Query, page: TestPage, likely: Element[]): number {
  const { role, scope, selector, text, partial, params = [] } = query;
  const profile = profileOf(element);
  const { form } = profile;
  const isSubmit = isSubmitButton(element) && !element.attribs["phx-click"];
  const isLikely = !!form && likely.includes(form);

  let score = text ? textScore(text, profile, !isField(role) || !!partial) : 1;
  const submits = isSubmit && form ? controlsOf(form).filter(isSubmitButton) : [];
  // A `name` suggests that the form has, or had, several submit buttons.
  if (text && role !== "link" && isLikely && submits.length === 1 && !element.attribs.name)
    score = Math.max(score, submitScore(text, profile));
  if (params.length > 0) score *= paramsScore(params, element);

  const whole = [scope, selector ?? "*"].filter(Boolean).join(" ");
  score *= selectorScore(whole, element, page.root, !!text || params.length > 0);
  if (role !== "element" && profile.role !== role) score *= FACTOR.otherRole;
  const usesForm = isField(role) || (isSubmit && !!form);
  // A field that has moved to another form still has its label.
  const hasMoved = isField(role) && !!scope && profile.name === text;
  if (usesForm && likely.length > 0 && !isLikely && !hasMoved) score *= FACTOR.otherForm;
  return score;
}

/** A form that lacks one of several params may have renamed it. */
function paramsScore(params: string[], form: Element): number {
  const names = controlsOf(form).map(({ attribs }) => attribs.name?.replace(/\[\]$/, ""));
  const known = share(params, (param) => names.includes(param));
  return known === 1 ? 1 : 0.5 + 0.4 * known;
}

/** Combines likeness to the old element with fit to the call. Zero if clearly another element. */
function withOld(old: Element, element: Element, fit: number): number {
  const alike = likeness(old, element);
  const [was, now] = [old, element].map((each) => termsOf(profileOf(each).name)) as [
    string[],
    string[],
  ];
  const words = (terms: string[]) => terms.filter((term) => !/\d/.test(term));
  if (alike === 0 || wasAnother(old, element) || contradicts(words(was), words(now))) return 0;
  const isCertain = keepsIdentity(old, element) || fit >= SURE;
  const score = Math.max(alike, fit) + FACTOR.alsoLikely * Math.min(alike, fit);
  return isCertain ? score : Math.min(score, FACTOR.otherTarget);
}
