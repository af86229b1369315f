// A server may echo a value escaped for HTML, a URL or JSON, or for several of them in turn.

/** Regex engines reject huge patterns, so match only this many characters at each end. */
const MATCHED_END = 50;
/** The most characters that one character can become: an emoji, percent-encoded twice. */
const LONGEST_ESCAPE = 20;
/** Three rounds of JSON turn one backslash into this many. */
const MOST_BACKSLASHES = 8;

const PERCENT = "%(?:25){0,2}";
const BACKSLASH = `(?:\\\\|${PERCENT}5[cC]|&#92;|&#[xX]5[cC];|&bsol;)`;
const AFTER_BACKSLASH = `(?<=${BACKSLASH})`;
const SEMICOLON = `(?:;|${PERCENT}3[bB])`;
const HASH = `(?:#|${PERCENT}23)`;
const AMPERSAND = `(?:&|${PERCENT}26|u0026)(?:(?:amp|${HASH}(?:0?38|[xX]26))${SEMICOLON}){0,2}`;
/** An escape before a word may end in a letter or a digit, as `%22` does. */
const WORD_START = "(?:(?<![\\w-])|(?<=%[\\da-fA-F]{2}|\\\\u[\\da-fA-F]{4}|\\\\[nrt]))";
const OTHER_FORMS: Record<string, string> = {
  " ": `\\+|${PERCENT}2[bB]`,
  "\t": `${AFTER_BACKSLASH}t`,
  "\n": `${AFTER_BACKSLASH}(?:r${BACKSLASH}+)?n|\\r\\n|${PERCENT}0[dD]${PERCENT}0[aA]|<br ?/?>\\n?`,
};

/** Matches `value` however its characters are escaped. */
export function spellings(value: string, insideWords = isDistinctive(value)): RegExp {
  const characters = [...value];
  // Legacy encodings can turn a character into any byte. Allow that if 4+ ASCII ones still match.
  const anyByte = value.replace(/[^a-z\d]/gi, "").length >= 4;
  const start = patternFor(characters.splice(0, MATCHED_END), anyByte);
  const end = patternFor(characters.splice(-MATCHED_END), anyByte);
  const whole = start + wildcardFor(characters) + end;
  // Match a short or plain value only as a whole word: inside other words it reveals nothing.
  return new RegExp(insideWords ? whole : `${WORD_START}${whole}(?![\\w-])`, "gu");
}

/** Whether a value is too unusual to be in a page by chance. */
export function isDistinctive(value: string): boolean {
  return value.length >= 8 && !/^[A-Z]?[a-z]+$/.test(value);
}

/** The value in hex, and in Base64 at each of the three offsets that it can have in longer data. */
export function binaryEncodings(value: string): RegExp {
  const bytes = [...new TextEncoder().encode(value)];
  const base64 = [0, 1, 2].flatMap((offset) => {
    const padded = [...new Array<number>(offset).fill(0), ...bytes];
    const encoded = btoa(padded.map((byte) => String.fromCharCode(byte)).join(""));
    // The characters at each end also depend on the data around the value.
    const inner = encoded.slice(Math.ceil((offset * 4) / 3), Math.floor((padded.length * 4) / 3));
    return [inner, inner.replaceAll("+", "-").replaceAll("/", "_")];
  });
  const hex = bytes.map((byte) => byte.toString(16).padStart(2, "0")).join("");
  const forms = new Set([...base64, hex, hex.toUpperCase()]);
  return new RegExp([...forms].map((form) => spellings(form, true).source).join("|"), "gu");
}

/** A wildcard for these characters, escaped or not. It spans tags only if they hold <, > or \n. */
function wildcardFor(characters: string[]): string {
  const { length } = characters;
  if (length === 0) return "";
  const any = characters.some((one) => /[<>\n]/.test(one)) ? "[^]" : "[^<>]";
  return `${any}{${length},${length * LONGEST_ESCAPE}}?`;
}

/** Backslashes share one quantifier with the escape after them, which avoids endless backtracking. */
function patternFor(characters: string[], anyByte: boolean): string {
  return characters.join("").replace(/(\\*)([^\\]|$)/gu, (_, { length }: string, next: string) => {
    const isPlain = /^[a-zA-Z\d]?$/.test(next);
    const most = length * MOST_BACKSLASHES + (isPlain ? 0 : MOST_BACKSLASHES - 1);
    const backslashes = most > 0 ? `${BACKSLASH}{${length},${most}}` : "";
    return backslashes + (isPlain ? next : escapesOf(next, anyByte));
  });
}

function escapesOf(character: string, anyByte: boolean): string {
  const point = character.codePointAt(0) ?? 0;
  const bytes = [...new TextEncoder().encode(character)];
  const units = character.split("").map((unit) => unit.charCodeAt(0));
  const reference = `${HASH}(?:0*${point}|[xX]0*${hexPattern(point, 1)})|[a-zA-Z]{2,8}`;
  const forms = [
    `${AMPERSAND}(?:${reference})${SEMICOLON}`,
    bytes.map((byte) => `(?:${PERCENT}|x)${hexPattern(byte, 2)}`).join("\\\\{0,4}"),
    units.map((unit) => `u${hexPattern(unit, 4)}`).join(`${BACKSLASH}+`),
    `u\\{${hexPattern(point, 1)}\\}`,
    OTHER_FORMS[character],
    point > 0x7f && point <= 0xff && `[%x]${hexPattern(point, 2)}`,
    point > 0xff && anyByte && "%[89a-fA-F][\\da-fA-F]",
    `\\u{${point.toString(16)}}`,
  ];
  return `(?:${forms.filter(Boolean).join("|")})`;
}

function hexPattern(number: number, digits: number): string {
  const text = number.toString(16).padStart(digits, "0");
  return text.replace(/[a-f]/g, (digit) => `[${digit}${digit.toUpperCase()}]`);
}
