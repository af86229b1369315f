import { RecordingError } from "./error.ts";

/** Parses a JSON file in UTF-8 or UTF-16, with or without a byte order mark. */
export function readJson(source: Uint8Array | string): unknown {
  const text = (typeof source === "string" ? source : decodeJson(source))
    .replace(/^\ufeff+/, "")
    .trimEnd();
  if (!text) throw new RecordingError("it is empty");
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!LIKE_JSON.test(text)) throw new RecordingError("it is not JSON");
    const position = positionIn(text, (error as SyntaxError).message);
    const cause = position >= text.length ? "it is cut off" : "its JSON is broken";
    throw new RecordingError(position >= 0 ? `${cause} at ${placeOf(text, position)}` : cause);
  }
}

const LIKE_JSON = /^\s*[{[]/;

export function decodeJson(bytes: Uint8Array): string {
  const encoding = unicodeOf(bytes);
  try {
    // Streaming tolerates a file that is cut off in mid-character. It is slow, so use it only if
    // that is possible.
    const stream = encoding !== "utf-8" || (bytes.at(-1) ?? 0) > 0x7f;
    return new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream });
  } catch {
    const text = new TextDecoder(encoding).decode(bytes);
    if (!LIKE_JSON.test(text)) throw new RecordingError("it is not JSON");
    const place = placeOf(text, text.indexOf("\ufffd"));
    throw new RecordingError(
      `it is not ${encoding.toUpperCase()} text at ${place}; save it as UTF-8`,
    );
  }
}

/** Detects the encoding. JSON starts with ASCII, so a zero byte means UTF-16 even without a BOM. */
function unicodeOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return "utf-8";
}

/** The offset of the error, from `JSON.parse`'s message. Each engine words that differently. */
function positionIn(text: string, message: string): number {
  // V8 quotes a stray character, with the ten on each side of it.
  const [, token, cut, around] = /^Unexpected token '(.)', (\.{3})?"(.*)"/s.exec(message) ?? [];
  if (token && around) return text.indexOf(around) + (cut ? 10 : around.indexOf(token));
  if (/end of (JSON|data)/.test(message)) return text.length;
  const [, line, column] = /at line (\d+) column (\d+)/.exec(message) ?? [];
  if (!line) return Number(/position (\d+)/.exec(message)?.[1]);
  const above = text.split("\n", Number(line) - 1);
  return above.reduce((sum, { length }) => sum + length + 1, Number(column) - 1);
}

function placeOf(text: string, position: number): string {
  let [line, start] = [1, 0];
  for (let at = text.indexOf("\n"); at >= 0 && at < position; at = text.indexOf("\n", start)) {
    line++;
    start = at + 1;
  }
  return `line ${line}, column ${position - start + 1}`;
}
