const HIDDEN = String.raw`[\p{C}\p{Z}\u0D4E](?<![ \u200D])`;
const RARE = String.raw`[\u{10000}-\u{10FFFF}](?<![\p{Emoji}\p{Script=Han}])`;
// A combining character with no base. Unescaped, it would merge with a quote or an escape.
const STRAY = String.raw`(?<![\p{L}\p{M}\p{Extended_Pictographic}\p{Emoji_Modifier}])[\p{M}\p{Emoji_Modifier}\p{Grapheme_Extend}\u200D\u0E33\u0EB3]`;
const UNPRINTABLE = new RegExp(
  `(?:${HIDDEN}|${RARE}|${STRAY})[\\p{M}\\p{Emoji_Modifier}\\p{Grapheme_Extend}\\u200D\\u0E33\\u0EB3]*`,
  "gu",
);
const PLAIN = /^[ -~]*$/;
const SHORT_ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

function escapeCharacter(character: string): string {
  const point = /\p{Cs}/u.test(character) ? 0xfffd : (character.codePointAt(0) ?? 0);
  const hex = point.toString(16).toUpperCase().padStart(4, "0");
  return SHORT_ESCAPES[character] ?? (hex.length > 4 ? `\\u{${hex}}` : `\\u${hex}`);
}

/** Text that is safe on one line of source, such as a comment. */
export function printable(text: string): string {
  if (PLAIN.test(text)) return text;
  return text.replace(UNPRINTABLE, (run) => [...run].map(escapeCharacter).join(""));
}

/** The content between the quotes of a string literal for `text`. */
export function escapeString(text: string): string {
  return printable(text.replace(/[\\"]|#(?=\{)/g, "\\$&"));
}

export function stringLiteral(text: string): string {
  const escaped = escapeString(text);
  const onlyQuotesEscaped = escaped !== text && escaped === text.replaceAll('"', '\\"');
  return onlyQuotesEscaped && !text.includes("|") ? `~s|${text}|` : `"${escaped}"`;
}

const graphemes = new Intl.Segmenter("en", { granularity: "grapheme" });
// An Indic conjunct is one grapheme since Unicode 15.1, but several in OTP 26 and older.
const CONJUNCT =
  /[\u094D\u09CD\u0ACD\u0B4D\u0C4D\u0D4D\u1039\u17D2\u1A60\u1B44\u1BAB\uA9C0\uAAF6][\p{M}\u200D]*(?=\p{Lo})/gu;

/** The columns that `mix format` counts. */
export function width(text: string): number {
  if (PLAIN.test(text)) return text.length;
  let count = 0;
  for (const { segment } of graphemes.segment(text)) {
    count += 1 + (segment.match(CONJUNCT)?.length ?? 0);
  }
  return count;
}

/** Formats like `mix format`: long numbers in groups of three, and a point before any exponent. */
export function numberLiteral(number: number): string {
  const [, sign, whole = "", fraction, exponent] =
    /^(-?)(\d*)(\.\d+)?(e.+)?$/.exec(String(number)) ?? [];
  const grouped = whole.length > 5 ? whole.replace(/\B(?=(\d{3})+$)/g, "_") : whole;
  return `${sign}${grouped}${fraction ?? (exponent ? ".0" : "")}${exponent ?? ""}`;
}
