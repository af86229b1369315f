import { TOKEN } from "./placeholders.ts";

const SHORT_SECRET = 12;
/** Engines refuse a huge pattern, so a longer value is known by this much of each end. */
const SPELLED_END = 50;
/** In characters: an emoji that was percent-encoded twice. */
const LONGEST_SPELLING = 20;

/** Anywhere in a name. */
const SECRET_PHRASE =
  /(one time|verification|security|recovery|backup|2fa|mfa|t?otp) code|\b(card|cc) ?(number|num|no)\b|\b(cvv|cvc|csc)\b/i;
/** Only as what the name is about: "password_form_email" and "password hint" hold no secret. */
const SECRET_NOUN =
  /(pass ?(word|wd|code|phrase)|\b(pwd|pin|t?otp|(api|secret|private) ?key|client secret))(\W*(confirm\w*|again|repeat\w*|new|old|current|input|field|\d))*\W*(\(.*)?$/i;
const TOKEN_NAME = /[cx]srf|token\W*$|\bsession( id| key)?\W*$|phx (session|static)$/i;

/** Phoenix's signed and encrypted tokens, and JWTs. */
const SIGNED = /\b(?:SFMyNTY|XCP|QTEyOEdDTQ|eyJ[\w-]{8,})\.[\w.-]{20,}/g;
/** API keys with a well-known prefix, which an app shows once after it has made one. */
const API_KEY =
  /\b(?:[sr]k_(?:live|test)_|whsec_|gh[opsu]_|github_pat_|glpat-|xox[abps]-)[\w-]{20,}|\bAKIA[A-Z\d]{16}\b/g;
const ONE_TIME_LINK =
  /((?:log[-_]?in|sign[-_]?in|confirm|reset|verif|magic|invit|token|unlock)[\w-]{0,20}\/)([\w-]{20,})/gi;
const TOKEN_IN_QUERY = /([?&;][\w%[\]-]{0,40}(?:token|csrf)(?:\]|%5D)?=)[\w%.~+/=-]{8,}/gi;

function words(name: string): string {
  return name.replace(/([a-z])([A-Z])/g, "$1 $2").replace(/[_-]/g, " ");
}

/** Whether a field's name, label or `autocomplete` says that people type a secret into it. */
export function isSecretName(name: string): boolean {
  const text = words(name).slice(-200);
  return SECRET_PHRASE.test(text) || SECRET_NOUN.test(text);
}

/** Whether any of a field's `hints` holds one of the lower-case `names` that the user has added. */
export function isNamedSecret(hints: string[], names: string[]): boolean {
  return hints.some((hint) => names.some((name) => hint.toLowerCase().includes(name)));
}

/** What a step keeps of a secret. It is named after the first of `labels` that has letters. */
export function describeSecret(value: string, ...labels: string[]): { name: string; short?: true } {
  const name = labels.map(capitals).find(Boolean) ?? "SECRET";
  return value.length < SHORT_SECRET ? { name, short: true } : { name };
}

function capitals(label: string): string {
  const plain = label.normalize("NFKD").replace(/\p{M}/gu, "").toUpperCase();
  return (plain.match(/[A-Z\d]+/g) ?? []).join("_");
}

/** Whether a field or attribute of this name, with this value, holds a token from the server. */
export function isToken(name: string, value: string): boolean {
  return /^[\w%.~+/=:-]{8,}$/.test(value) && TOKEN_NAME.test(words(name));
}

/** Masks the tokens that can be told by their shape or by the URL around them. */
export function maskTokens(text: string): string {
  return text
    .replace(SIGNED, TOKEN)
    .replace(API_KEY, TOKEN)
    .replace(TOKEN_IN_QUERY, `$1${TOKEN}`)
    .replace(ONE_TIME_LINK, (whole, start: string, segment: string) =>
      /^[a-z]+([-_][a-z\d]{1,14})+$/.test(segment) && !/\d.*\d.*\d.*\d.*\d/.test(segment)
        ? whole
        : start + TOKEN,
    );
}

/** Matches `value` however HTML, a URL or JSON may have spelled its characters. */
export function spellings(value: string, insideWords = isDistinctive(value)): RegExp {
  const characters = [...value];
  const start = characters.splice(0, SPELLED_END).map(spellingsOf);
  const end = characters.splice(-SPELLED_END).map(spellingsOf);
  const whole = [...start, anyLike(characters), ...end].join("");
  // A short or plain value also occurs inside other words, where it gives nothing away.
  return new RegExp(insideWords ? whole : `(?<![\\w-])${whole}(?![\\w-])`, "gu");
}

/** Text that is as long as these characters may be, and that spans tags only if they do. */
function anyLike(characters: string[]): string {
  const { length } = characters;
  if (length === 0) return "";
  const any = characters.some((one) => one === "<" || one === ">") ? "[^]" : "[^<>]";
  return `${any}{${length},${length * LONGEST_SPELLING}}?`;
}

function spellingsOf(character: string): string {
  if (/[a-z\d]/i.test(character)) return character;
  const point = character.codePointAt(0) ?? 0;
  const bytes = [...new TextEncoder().encode(character)];
  const units = character.split("").map((unit) => unit.charCodeAt(0));
  return `(?:${[
    `\\\\?\\u{${point.toString(16)}}`,
    `&#0*${point};`,
    `&#[xX]0*${hex(point, 1)};`,
    "&[a-zA-Z]{2,8};",
    bytes.map((byte) => `%(?:25)?${hex(byte, 2)}`).join(""),
    units.map((unit) => `\\\\u${hex(unit, 4)}`).join(""),
    ...(character === " " ? ["\\+"] : point > 0x7f ? ["%[\\da-fA-F]{2}"] : []),
  ].join("|")})`;
}

/** Too unusual to stand in a page by chance. */
export function isDistinctive(value: string): boolean {
  return value.length >= 8 && !/^[A-Z]?[a-z]+$/.test(value);
}

function hex(number: number, digits: number): string {
  const text = number.toString(16).padStart(digits, "0");
  return text.replace(/[a-f]/g, (digit) => `[${digit}${digit.toUpperCase()}]`);
}
