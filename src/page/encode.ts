import { percentEncodeAfterEncoding } from "@exodus/bytes/whatwg.js";
import type { FormEntry } from "./entries.ts";

/** The printable ASCII characters that a form escapes. The encoder needs them sorted. */
const FORM_ESCAPES = " !\"#$%&'()+,/:;<=>?@[\\]^`{|}~";

export interface FormBody {
  entries: FormEntry[];
  enctype: string;
  encoding: string;
}

export interface EncodedBody {
  contentType: string;
  chunks: Uint8Array[];
}

export function encodeBody(body: FormBody): EncodedBody {
  if (body.enctype === "multipart/form-data") return multipart(body);
  const text =
    body.enctype === "text/plain"
      ? textPairs(body.entries)
          .map(([name, value]) => `${name}=${value}\r\n`)
          .join("")
      : urlEncode(body);
  return { contentType: body.enctype, chunks: [encodeText(text, body.encoding)] };
}

export function urlEncode({ entries, encoding }: Pick<FormBody, "entries" | "encoding">): string {
  const encode = (text: string) => percentEncodeAfterEncoding(encoding, text, FORM_ESCAPES, true);
  return textPairs(entries)
    .map((pair) => pair.map(encode).join("="))
    .join("&");
}

/** The entries as text. A file becomes its name, and line breaks become CRLF. */
export function textPairs(entries: FormEntry[]): [string, string][] {
  return entries.map(([name, value]) => [
    crlf(name),
    crlf(typeof value === "string" ? value : value.name),
  ]);
}

function multipart({ entries, encoding }: FormBody): EncodedBody {
  const boundary = `----PipewrightFormBoundary${crypto.randomUUID().replaceAll("-", "")}`;
  const text = (part: string) => encodeText(part, encoding);
  const quote = (name: string) => `"${name.replace(/["\r\n]/g, encodeURIComponent)}"`;
  const chunks = entries.flatMap(([name, value]) => {
    const head = `--${boundary}\r\nContent-Disposition: form-data; name=${quote(crlf(name))}`;
    if (typeof value === "string") return [text(`${head}\r\n\r\n${crlf(value)}\r\n`)];
    const fileHead = `${head}; filename=${quote(value.name)}\r\nContent-Type: ${value.type}\r\n\r\n`;
    return [text(fileHead), value.bytes, text("\r\n")];
  });
  chunks.push(text(`--${boundary}--\r\n`));
  return { contentType: `multipart/form-data; boundary=${boundary}`, chunks };
}

function crlf(text: string): string {
  return text.replace(/\r\n?|\n/g, "\r\n");
}

/** Goes through the URL encoder, the only one that writes an unsupported character as `&#N;`. */
function encodeText(text: string, encoding: string): Uint8Array {
  if (encoding === "UTF-8") return new TextEncoder().encode(text);
  const bytes = percentEncodeAfterEncoding(encoding, text, "%").match(/%..|[^%]/g) ?? [];
  return Uint8Array.from(bytes, (byte) =>
    byte.length === 1 ? byte.charCodeAt(0) : Number.parseInt(byte.slice(1), 16),
  );
}
