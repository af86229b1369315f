import type browser from "webextension-polyfill";
import type { Params, Request } from "../../../recording/format.ts";

const LONGEST_BODY = 1024 * 1024;
const FORM_ENCODED = /^[\w%.*+[\]-]+=[^\s"{}]*$/;

type Sent = browser.WebRequest.OnBeforeRequestDetailsTypeRequestBodyType;
type FormFields = Record<string, (string | ArrayBuffer)[]>;
type Decode = (bytes: Uint8Array) => string;

/** `charset` is the one in which a form encodes its fields. */
export function bodyOfRequest(
  sent: Sent | undefined | null,
  charset: string,
): Pick<Request, "params" | "body"> {
  // The form of a UTF-16 page is sent in UTF-8.
  const decoder = new TextDecoder(/^utf-16/i.test(charset) ? "utf-8" : charset);
  const decode: Decode = (bytes) => decoder.decode(bytes);
  if (sent?.formData)
    return { params: decodeFields(sent.formData as unknown as FormFields, decode) };

  // A file's content is a chunk of its own, without bytes.
  const chunks = (sent?.raw ?? []).flatMap(({ bytes }) =>
    bytes instanceof ArrayBuffer ? [new Uint8Array(bytes)] : [],
  );
  const body = chunks.map(decode).join("");
  if (/^--.+\r\ncontent-disposition:/i.test(body)) return { params: decodeMultipart(body) };
  if (body === "" || body.length > LONGEST_BODY) return {};
  if (FORM_ENCODED.test(body)) return { params: decodeForm(body, decode) };
  return body.includes("\ufffd") ? {} : { body };
}

/** The browser has read as UTF-8 whatever could be, and left the rest as bytes. */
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
