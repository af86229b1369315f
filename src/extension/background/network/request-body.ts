import type browser from "webextension-polyfill";
import type { Params, Request, Step } from "../../../recording/format.ts";

/**
 * The limit on all of a recording's request bodies, since each change sends the panel its steps.
 */
const MAX_TOTAL_LENGTH = 5 * 1024 * 1024;
/** A body this small is always kept. */
const SMALL_LENGTH = 100 * 1024;
const FORM_ENCODED = /^[\w%.*+[\]-]+=[^\s"{}]*$/;

type RequestBody = browser.WebRequest.OnBeforeRequestDetailsTypeRequestBodyType;
type FormFields = Record<string, (string | ArrayBuffer)[]>;
type Decode = (bytes: Uint8Array) => string;
export type ParsedBody = Pick<Request, "params" | "body" | "bodyUnknown">;

export const UNKNOWN_BODY: ParsedBody = { bodyUnknown: true };

/** Parses a body as webRequest reports it. `charset` is the encoding of a form's fields. */
export function parseRequestBody(
  sent: RequestBody | undefined | null,
  charset: string,
): ParsedBody {
  if (!sent) return {};
  if (sent.formData)
    return { params: decodeFields(sent.formData as unknown as FormFields, decoderFor(charset)) };
  if (!sent.raw || sent.raw.some((chunk) => "truncated" in chunk)) return UNKNOWN_BODY;
  // A file is a chunk without bytes. In a multipart form only its name is needed.
  const chunks = sent.raw.flatMap(({ bytes }) =>
    bytes instanceof ArrayBuffer ? [new Uint8Array(bytes)] : [],
  );
  const parsed = parseBytes(chunks, charset);
  return chunks.length < sent.raw.length && !parsed.params ? UNKNOWN_BODY : parsed;
}

export function parseBytes(chunks: Uint8Array[], charset: string): ParsedBody {
  const decode = decoderFor(charset);
  const body = chunks.map(decode).join("");
  if (body === "") return {};
  if (/^--.+\r\n(content-disposition:|$)/i.test(body)) return { params: decodeMultipart(body) };
  if (body.length > MAX_TOTAL_LENGTH) return UNKNOWN_BODY;
  if (FORM_ENCODED.test(body)) return { params: decodeForm(body, decode) };
  const isBinary = body.includes("\ufffd") || body.includes("\0");
  return isBinary ? UNKNOWN_BODY : { body };
}

/** Drops a large body for which the recording has no room. */
export function limitBody(parsed: ParsedBody, steps: () => Step[]): ParsedBody {
  const length = parsed.body?.length ?? 0;
  if (length <= SMALL_LENGTH) return parsed;
  const requests = steps().flatMap(({ effect }) => effect.requests);
  const total = requests.reduce((sum, { body = "" }) => sum + body.length, length);
  return total > MAX_TOTAL_LENGTH ? UNKNOWN_BODY : parsed;
}

function decoderFor(charset: string): Decode {
  // A UTF-16 page submits its forms in UTF-8.
  const decoder = new TextDecoder(/^utf-16/i.test(charset) ? "utf-8" : charset);
  return (bytes) => decoder.decode(bytes);
}

/** The browser decodes each part as UTF-8 if it is valid, and otherwise leaves it as bytes. */
function decodeFields(fields: FormFields, decode: Decode): Params {
  const text = (part: string | ArrayBuffer) =>
    decode(typeof part === "string" ? new TextEncoder().encode(part) : new Uint8Array(part));
  return Object.entries(fields).flatMap(
    ([name, values]): Params => values.map((value) => [text(name), text(value)]),
  );
}

function decodeForm(body: string, decode: Decode): Params {
  const unescaped = (text: string) => {
    const binary = text
      .replaceAll("+", " ")
      .replace(/%([\da-f]{2})/gi, (_, hex: string) =>
        String.fromCharCode(Number.parseInt(hex, 16)),
      );
    return decode(Uint8Array.from(binary, (one) => one.charCodeAt(0)));
  };
  return body.split("&").map((pair) => {
    const [name = "", ...value] = pair.split("=");
    return [unescaped(name), unescaped(value.join("="))];
  });
}

function decodeMultipart(body: string): Params {
  const boundary = body.slice(0, body.indexOf("\r\n"));
  return body.split(boundary).flatMap((part): Params => {
    const [, head = "", value = ""] = /^(.*?)\r\n\r\n(.*?)(?:\r\n)?$/s.exec(part) ?? [];
    const name = /\bname="([^"]*)"/.exec(head)?.[1];
    const fileName = /\bfilename="([^"]*)"/.exec(head)?.[1];
    return name === undefined ? [] : [[name, fileName ?? value]];
  });
}
