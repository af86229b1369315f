// Tells names that a developer wrote from those that a framework, bundler or database generated.
import { isStateName, isUtilityClass } from "./class-names.ts";

const UUID = /[\da-f]{8}-[\da-f]{4}-[\da-f]{4}-[\da-f]{4}-[\da-f]{12}/i;
const MASKED = /__TOKEN__|__SECRET_\d+__/;

const GENERATED_ID = new RegExp(
  [
    "^phx-[\\w-]{12,}",
    "[:«_][rR]_?[\\da-zA-Z]{1,12}[:»]|(^|-)_[rR]_\\w+_", // React's useId
    "^(radix|headlessui|react-aria|react-select|downshift|mantine|reka|bits|base-ui)[-\\d]",
    "^(ember|ext-gen|ext-comp|yui|gwt-uid|j_idt?|uid|mui|rc_select|ng|cdk|svg|path|g)[-_]?\\d",
    "^mw[\\w-]{2,3}$", // MediaWiki's counter
  ].join("|"),
);

const HASHED_CLASS = new RegExp(
  [
    "^(css|sc|jss|jsx|emotion|svelte|astro|makeStyles|styled|ng-tns)-",
    "^e[a-z\\d]{6,8}\\d$", // Emotion's labels
    "^jss\\d|^_[\\w-]{5,}$",
    "^[^_]+_[^_]+__[\\w-]{5}$|-module_|___[\\w-]{5}$", // CSS modules
  ].join("|"),
);

/** Words whose number is part of the page's design, such as `step-2`, and not a record's id. */
const ORDINAL = /(^|[^a-z])(step|tab|line|address|street|phone|level|col|column|h)[-_]?\d(?!\d)/gi;
/** The index in a nested form's id or name: `user_emails_0_address`, `user[emails][0][address]`. */
const FORM_INDEX = /_\d(?=_[a-z])|\[\d\d?\](?=\[)/gi;
/** A separate number, or a long one. `h1`, `oauth2` and `sha256` do not match. */
const NUMBER = /(^|[^a-zA-Z\d])\d+($|[^a-zA-Z\d])|\d{4}/;

/** A fast path: most names and paths are plain lower-case words, and need no further checks. */
function isPlainWords(text: string): boolean {
  return /^[a-z_ /.#:-]*$/.test(text);
}

/** Whether a run of letters and digits looks like a hash or a token. */
function isRandomWord(word: string): boolean {
  if (word.length < 5 || isPlainWords(word)) return false;
  const digitRuns = word.match(/\d+/g)?.length ?? 0;
  if (digitRuns > 2 || (digitRuns === 2 && word.length < 12)) return true;
  if (digitRuns > 0 && /^[\da-f]{6,}$/.test(word)) return true;
  if (/^\d[a-z]{4,}$/.test(word) && !/[aeiou].*[aeiou]/.test(word)) return true;
  if (/^[A-Z]{8,}$/.test(word) && /[^AEIOUY]{5}/.test(word)) return true;
  // Words in camel case are long and have vowels; a token changes case every other letter.
  const pieces = word.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g) ?? [];
  return pieces.length > 2 && !/[a-z]{4}/.test(word) && word.length / pieces.length < 2.5;
}

/** Whether the text holds a UUID, a hash or a token, masked or not. */
export function looksRandom(text: string): boolean {
  if (isPlainWords(text)) return false;
  return UUID.test(text) || MASKED.test(text) || text.split(/[^a-zA-Z\d]+/).some(isRandomWord);
}

/** Whether the text holds a number that may be a record's id, a count or a date. */
export function hasRecordNumber(text: string): boolean {
  return /\d/.test(text) && NUMBER.test(text.replace(ORDINAL, "$1$2").replace(FORM_INDEX, ""));
}

/** Whether an attribute's value will be the same on another load, with another database. */
export function isStableValue(value: string): boolean {
  return isPlainWords(value) || (!looksRandom(value) && !hasRecordNumber(value));
}

/** True of `user_email` and `user[email]`; false of `products-4`, `phx-GPMsO4A_K2PRHRJx`, `:r1:`. */
export function isStableId(id: string): boolean {
  return id !== "" && !GENERATED_ID.test(id) && isStableValue(id);
}

/** Whether an id's number is a footnote's or a year, and so not a record's id. */
export function isNumberedId(id: string): boolean {
  const isFootnote = /(^|[^a-z])(cite|fn|fnref|footnote|ref|section)([^a-z]|$)/.test(id);
  return (
    !GENERATED_ID.test(id) &&
    !looksRandom(id) &&
    (isFootnote || /^\D+[a-z](19|20)\d\d[a-z]?$/.test(id))
  );
}

/** True of a class that names a thing; false of hashed, utility and state classes. */
export function isStableClass(name: string): boolean {
  if (name.length < 3 || isUtilityClass(name) || isStateName(name)) return false;
  return !HASHED_CLASS.test(name) && isStableValue(name);
}

/** Whether one segment of a URL's path is a record's id (`42`, `42-a-title`, a UUID) or a token. */
export function isRecordSegment(segment: string): boolean {
  if (/^\d+($|[-.][a-z])/i.test(segment) || UUID.test(segment) || MASKED.test(segment)) return true;
  const plain = segment.replace(/%[\da-f]{2}/gi, "-");
  return plain.length >= 8 && looksRandom(plain);
}

/** True of `/products/new` and `?page=2`; false of `/products/4/edit` and `?user_id=4`. */
export function isStableHref(href: string): boolean {
  if (isPlainWords(href)) return true;
  const [, path = "", query = "", fragment = ""] = /^([^?#]*)([^#]*)(.*)$/s.exec(href) ?? [];
  const undated = path.replace(/^(\w+:)?\/\/[^/]*|\/(19|20)\d\d(\/\d\d){1,2}(?=\/)/g, "");
  return (
    !undated.split("/").some(isRecordSegment) &&
    !query.slice(1).split("&").some(isRecordParameter) &&
    isStableValue(fragment)
  );
}

function isRecordParameter(pair: string): boolean {
  const [name = "", value = ""] = pair.split("=");
  if (/^(page|per_page|page_size|limit|offset|step|tab)$/.test(name)) return false;
  return isRecordSegment(value) || (value !== "" && /token|signature|nonce/i.test(name));
}
