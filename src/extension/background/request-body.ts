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
  const [first] = sent?.raw ?? [];
  if (!(first?.bytes instanceof ArrayBuffer) || first.bytes.byteLength > LONGEST_BODY) return {};
  const body = new TextDecoder().decode(first.bytes);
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
