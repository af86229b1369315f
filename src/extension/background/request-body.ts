import type browser from "webextension-polyfill";
import type { Params, Request } from "../../recording/format.ts";

const LONGEST_BODY = 1024 * 1024;
const FORM_ENCODED = /^[\w%.*+[\]-]+=[^\s"{}]*$/;

type Sent = browser.WebRequest.OnBeforeRequestDetailsTypeRequestBodyType;
type FormFields = Record<string, (string | ArrayBuffer)[]>;

/** `charset` is that of the page, in which a form encodes its fields. */
export function bodyOfRequest(
  sent: Sent | undefined | null,
  charset: string,
): Pick<Request, "params" | "body"> {
  if (sent?.formData) {
    const fields = Object.entries(sent.formData as unknown as FormFields);
    const text = (value: string | ArrayBuffer) =>
      typeof value === "string" ? value : new TextDecoder(charset).decode(value);
    return {
      params: fields.flatMap(([name, values]): Params => values.map((one) => [name, text(one)])),
    };
  }
  // A file's content is a chunk of its own, without bytes.
  const chunks = (sent?.raw ?? []).flatMap(({ bytes }) =>
    bytes instanceof ArrayBuffer ? [bytes] : [],
  );
  const body = chunks.map((bytes) => new TextDecoder().decode(bytes)).join("");
  if (/^--.+\r\ncontent-disposition:/i.test(body)) return { params: decodeMultipart(body) };
  if (body === "" || body.length > LONGEST_BODY) return {};
  if (FORM_ENCODED.test(body)) return { params: decodeForm(body, charset) };
  return body.includes("\ufffd") ? {} : { body };
}

function decodeForm(body: string, charset: string): Params {
  const decode = (text: string) => {
    const binary = text
      .replaceAll("+", " ")
      .replace(/%([\da-f]{2})/gi, (_, hex: string) =>
        String.fromCharCode(Number.parseInt(hex, 16)),
      );
    return new TextDecoder(charset).decode(Uint8Array.from(binary, (one) => one.charCodeAt(0)));
  };
  return body.split("&").map((pair) => {
    const [name = "", ...value] = pair.split("=");
    return [decode(name), decode(value.join("="))];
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
