// Compares texts, ids and event names by the words in them.
import { CONTROL_WORDS, singular } from "../analysis/conventions.ts";

const UUID = /[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/gi;

/** "Sign in to your Projects" and "login_project" both give login, project. */
export function termsOf(text = ""): string[] {
  const spaced = text
    .replace(UUID, (id) => `0${id.replaceAll("-", "")}`)
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, " ");
  const joined = CONTROL_WORDS.phrases.reduce((all, [from, to]) => all.replace(from, to), spaced);
  return joined
    .split(" ")
    .filter((word) => word && !CONTROL_WORDS.filler.test(word))
    .map((word) => (/^[a-z]{4,}$/.test(word) ? singular(word) : word));
}

/** The name's terms, without words for the kind of element, such as "btn" in `save-btn`. */
export function nameTermsOf(name = ""): string[] {
  return termsOf(name).filter((term) => !CONTROL_WORDS.structure.test(term));
}

export const isNumber = (term: string) => /\d/.test(term);

const meaningsOf = (term: string) => CONTROL_WORDS.actions.filter((group) => group.includes(term));

export const isAction = (term: string) => meaningsOf(term).length > 0;

/** Whether `terms` includes `term` or a synonym. */
export function says(terms: string[], term: string): boolean {
  return [term, ...meaningsOf(term).flat()].some((each) => terms.includes(each));
}

export function isSame(one: string[], other: string[]): boolean {
  return one.length > 0 && overlap(one, other) === 1;
}

/** From 0, for no term in common, to 1. */
export function overlap(one: string[], other: string[]): number {
  const all = new Set([...one, ...other]);
  const shared = [...all].filter((term) => one.includes(term) && other.includes(term));
  return all.size > 0 ? shared.length / all.size : 1;
}

export function share<Item>(items: Item[], test: (item: Item) => boolean): number {
  return items.length > 0 ? items.filter(test).length / items.length : 0;
}
