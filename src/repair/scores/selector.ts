// How well an element fits a selector that may be out of date, from 0 to 1.
import { type AttributeSelector, isTraversal, parse, type Selector, stringify } from "css-what";
import { CONTROL_WORDS } from "../../analysis/conventions.ts";
import { plainText } from "../../analysis/pages/content.ts";
import { allElements, select } from "../../analysis/pages/select.ts";
import { ancestors, type Element } from "../../html/tree.ts";
import { closest } from "../../page/page.ts";
import { TEST_ID_ATTRIBUTES } from "../../selector/parts/describe.ts";
import { isField, isRow, paramPath, profileOf, roleOf } from "../profile.ts";
import { isAction, isNumber, isSame, nameTermsOf, says, share, termsOf } from "../terms.ts";
import { contradicts } from "./text.ts";

const SCORE = {
  sameTerms: 0.95,
  moreTerms: 0.85,
  otherTag: 0.85,
  /** The old name is gone, but its words are still in or around the element. */
  implied: 0.8,
  moved: 0.78,
  /** Too little for a proposal. */
  doubtful: 0.5,
};

const NAMING = ["id", ...TEST_ID_ATTRIBUTES];

/** `hasText` says that the call also names the element by its text or its params. */
export function selectorScore(selector: string, element: Element, root: Element, hasText: boolean) {
  if (select(root, selector).includes(element)) return 1;
  const compounds = compoundsOf(selector);
  const scores = compounds.map((compound, index) => {
    const isSubject = index === compounds.length - 1;
    const holders = isSubject ? [element] : ancestors(element);
    const matches = select(root, stringify([compound]));
    if (holders.some((each) => matches.includes(each))) return 1;
    const isNamed = compound.some(({ type }) => type !== "tag");
    if (!isSubject && matches[0] && isNamed) return movedScore(element, matches[0], root);
    const ofHolder = (holder: Element) =>
      product(compound.map((token) => tokenScore(token, holder, element, root, hasText)));
    return Math.max(0, ...holders.map(ofHolder));
  });
  return compounds.length > 0 ? Math.min(product(scores), SCORE.sameTerms) : 0;
}

const product = (scores: number[]) => scores.reduce((all, score) => all * score, 1);

/** `#row-4 a.edit` gives `#row-4` and `a.edit`. */
export function compoundsOf(selector: string): Selector[][] {
  try {
    const [tokens = [], ...others] = parse(selector);
    const compounds: Selector[][] = [[]];
    for (const token of tokens) {
      if (isTraversal(token)) compounds.push([]);
      else compounds.at(-1)?.push(token);
    }
    return others.length > 0 ? [] : compounds;
  } catch {
    return [];
  }
}

function tokenScore(
  token: Selector,
  holder: Element,
  element: Element,
  root: Element,
  hasText: boolean,
): number {
  const matches = select(root, stringify([[token]]));
  if (matches.includes(holder)) return 1;
  if (token.type === "tag") return SCORE.otherTag;
  if (token.type !== "attribute") return 0;
  // Classes change often, and the text already identifies the element.
  if (token.name === "class" && hasText) return SCORE.implied;
  // Another element still has this attribute value, so it was not renamed.
  if (matches.length > 0) return 0;
  return Math.max(renameOf(token, holder)?.score ?? 0, impliedScore(token, holder, element));
}

/** The attribute of `holder` that replaces the one in the selector. */
export function renameOf({ name, value }: AttributeSelector, holder: Element) {
  const old = nameTermsOf(value);
  const { around } = profileOf(holder);
  const renames = (NAMING.includes(name) ? [name, ...NAMING] : [name]).flatMap(valuesOf);
  function valuesOf(attribute: string) {
    const whole = holder.attribs[attribute] ?? "";
    const values = name === "class" ? whole.split(/\s+/) : [whole];
    return values.filter(Boolean).map((now) => ({ attribute, value: now, score: scoreOf(now) }));
  }
  function scoreOf(text: string): number {
    const now = nameTermsOf(text);
    if (isSame(old, now) || isSame(termsOf(value), termsOf(text))) return SCORE.sameTerms;
    const added = now.filter((term) => !says(old, term));
    // A container's id may lose a word: #create-post-modal becomes #post-modal once it also edits.
    const isShorter = added.length === 0 && now.length > 1 && !old.some(isNumber);
    if (isShorter && !roleOf(holder) && now.length < old.length) return SCORE.doubtful;
    const kept = old.length > 0 && old.every((term) => says(now, term));
    const isOther = (term: string) =>
      isNumber(term) ||
      CONTROL_WORDS.qualifier.test(term) ||
      (isAction(term) && !says(around, term) && holder.name !== "form");
    return kept && !contradicts(old, now) && !added.some(isOther) ? SCORE.moreTerms : 0;
  }
  return renames.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score)[0];
}

function impliedScore({ value }: AttributeSelector, holder: Element, element: Element): number {
  const old = nameTermsOf(value);
  const { name, own, around } = profileOf(element);
  const inside = element.name === "form" ? formTerms(element) : termsOf(name);
  const [numbers, words] = [old.filter(isNumber), old.filter((term) => !isNumber(term))];
  const ids = [...nameTermsOf(holder.attribs.id), ...termsOf(holder.attribs["data-id"]), ...own];
  if (!numbers.every((number) => ids.includes(number))) return 0;
  const mine = [...inside, ...own, holder.name];
  const known = share(words, (term) => says([...mine, ...around], term));
  // Surroundings are not enough: on the products page, every element has "product" around it.
  const isMeant = holder !== element || words.some((term) => says(mine, term));
  if (known === 1 && isMeant && !contradicts(old, [...inside, ...own])) return SCORE.implied;
  if (holder === element) return SCORE.doubtful * known;
  return words.length === 0 ? SCORE.implied : SCORE.doubtful;
}

function formTerms(form: Element): string[] {
  const texts = allElements(form).map((each) =>
    /^(h\d|legend|button)$/.test(each.name) ? plainText(each) : each.attribs.name,
  );
  return texts.flatMap((text) => termsOf(text));
}

/** Scores an element that is outside the scope in which the test looks for it. */
function movedScore(element: Element, scope: Element, root: Element): number {
  if (isRow(scope) || scope.name === "li" || profileOf(element).row) return 0;
  const holder = closest(element, (each) => each !== root && each.name === scope.name);
  if (!holder || ancestors(scope).includes(holder)) return SCORE.moved;

  // A section with the same controls, such as a second address, has its own copy. Nothing moved.
  const [ours, theirs] = [controlsIn(scope), controlsIn(holder)];
  const names = theirs.map((each) => profileOf(each).name);
  if (share(ours, (each) => names.includes(profileOf(each).name)) >= 0.5) return 0;
  const formName = (each: Element) => paramPath(each.attribs.name).slice(0, -1).join();
  const { own, around } = profileOf(element);
  const belongs =
    scope.name !== "form" ||
    ours.some((each) => formName(each) && formName(each) === formName(element)) ||
    share(nameTermsOf(scope.attribs.id), (term) => says([...own, ...around], term)) === 1;
  return belongs ? SCORE.moved : SCORE.doubtful;
}

/** The fields in `part`, or else its links and buttons. */
function controlsIn(part: Element): Element[] {
  const all = allElements(part).filter((each) => each !== part && roleOf(each));
  const fields = all.filter((each) => isField(roleOf(each)));
  return fields.length > 0 ? fields : all;
}
