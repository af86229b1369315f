// How well a control matches the text that a test looks for, from 0 to 1.
import { CONTROL_WORDS } from "../../analysis/conventions.ts";
import type { Profile } from "../profile.ts";
import { isAction, isNumber, isSame, overlap, says, termsOf } from "../terms.ts";

const SCORE = {
  sameTerms: 0.95,
  /** The new text contains the old one, and does not contradict or qualify it. */
  holdsText: 0.8,
  onlySubmit: 0.82,
  /** Credit for an old word that is found as a synonym or in an attribute, or only nearby. */
  implied: 0.9,
  surrounding: 0.7,
};

const FACTOR = {
  newWords: 0.88,
  /** An old word is nowhere to be found. */
  lostWord: 0.6,
  /** It seems to be another control. The result is too low for a proposal. */
  other: 0.55,
};

export function textScore(text: string, profile: Profile, partial: boolean): number {
  if (profile.name === text) return 1;
  const [old, now] = [termsOf(text), termsOf(profile.name)];
  if (old.length === 0 || contradicts(old, now)) return 0;
  if (isSame(old, now)) return SCORE.sameTerms;

  const { keys, own, around } = profile;
  const credits = old.map((term): number => {
    if (now.includes(term)) return 1;
    if (says(now, term) || says(own, term)) return SCORE.implied;
    return !isAction(term) && around.includes(term) ? SCORE.surrounding : 0;
  });
  const added = now.filter((term) => !says(old, term));
  const isNamed = (terms: string[]) => old.some((term) => says(terms, term));
  const key = keys.toSorted((one, other) => overlap(old, other) - overlap(old, one))[0] ?? [];
  const isNew = (term: string) => !says(old, term) && !around.includes(term) && !isNumber(term);
  const keepsAction = old.some((term) => isAction(term) && says(keys.flat(), term));

  const isOther =
    (!isNamed(now) && !isNamed(keys.flat())) ||
    // "Backup email" with `backup_email`, where "Email" is sought.
    added.some((term) => isNew(term) && own.includes(term) && !isAction(term)) ||
    added.some((term) => CONTROL_WORDS.qualifier.test(term)) ||
    (added.some(isAction) && !keepsAction) ||
    // "Remove" with `remove_tag`, where "Delete" is sought.
    (isNamed(key) && key.some(isNew) && !old.some((term) => now.includes(term))) ||
    // "New order" on the page of products, where "New product" is sought.
    (credits.includes(SCORE.surrounding) && added.length > 0);

  const score =
    (credits.reduce((sum, credit) => sum + credit) / credits.length) *
    (credits.includes(0) ? FACTOR.lostWord : 1) *
    (isOther ? FACTOR.other : added.length > 0 ? FACTOR.newWords : SCORE.sameTerms);
  const isQualified = added.some((term) => CONTROL_WORDS.qualifier.test(term));
  const holds = partial && profile.name.includes(text) && !isQualified;
  return Math.max(score, holds ? SCORE.holdsText : 0);
}

/** For the only submit button of the form that the test has filled in, whatever it says now. */
export function submitScore(text: string, profile: Profile): number {
  const [old, now] = [termsOf(text), termsOf(profile.name)];
  const { own, around } = profile;
  const isKnown = (term: string) => [now, own, around].some((terms) => says(terms, term));
  const [verb = "", ...rest] = old;
  const submitted = (CONTROL_WORDS.submits.test(verb) || says(own, verb)) && rest.every(isKnown);
  const isOther = (term: string) =>
    CONTROL_WORDS.qualifier.test(term) ||
    (isAction(term) && !CONTROL_WORDS.submits.test(term) && !says([...old, ...own], term));
  return submitted && !contradicts(old, now) && !now.some(isOther) ? SCORE.onlySubmit : 0;
}

/**
 * Whether the texts mean different states ("Publish", "Unpublish") or records ("Order 4", "Order
 * 7").
 */
export function contradicts(old: string[], now: string[]): boolean {
  const negates = (one: string[], other: string[]) =>
    one.some(
      (term) =>
        !other.includes(term) &&
        (term === CONTROL_WORDS.not || other.includes(term.replace(CONTROL_WORDS.negation, ""))),
    );
  const isOpposite = CONTROL_WORDS.opposites.some((pair) => {
    const sides = [old, now].map((terms) => pair.filter((term) => terms.includes(term)).join());
    return sides.every(Boolean) && sides[0] !== sides[1];
  });
  const lostNumber = old.some((term) => isNumber(term) && !now.includes(term));
  return negates(old, now) || negates(now, old) || isOpposite || (lostNumber && now.some(isNumber));
}
