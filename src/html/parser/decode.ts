import { legacyHookDecode } from "@exodus/bytes/encoding.js";
import sniffEncoding from "html-encoding-sniffer";

const MAX_HEAD_BYTES = 500_000;

/** The encoding declared by a byte-order mark, the header or a `<meta>`, in that order. */
export function encodingOf(bytes: Uint8Array, contentType = ""): string {
  const transportLayerEncodingLabel = /charset\s*=\s*"?([^\s";]+)/i.exec(contentType)?.[1];
  // A `<meta>` in JSON or plain text means nothing, so read only the byte-order mark there.
  const isMarkup = /^\s*(;|$)|^[^;]*html/i.test(contentType);
  const start = isMarkup ? bytes : bytes.subarray(0, 3);
  return (
    sniffEncoding(start, { transportLayerEncodingLabel, defaultEncoding: "" }) ||
    (isMarkup && lateDeclaration(bytes)) ||
    (isUtf8(bytes) ? "UTF-8" : "windows-1252")
  );
}

/** The sniffer reads 1,024 bytes. Browsers also obey a `<meta>` that comes later in the head. */
function lateDeclaration(bytes: Uint8Array): string {
  const text = legacyHookDecode(bytes.subarray(0, MAX_HEAD_BYTES), "windows-1252");
  const parts = /<!--.*?(?:-->|$)|<(script|style)\b.*?(?:<\/\1|$)|<meta\s[^<>]*>|<body\b/gis;
  for (const [part] of text.matchAll(parts)) {
    if (/^<body/i.test(part)) break;
    const declared =
      /^<meta/i.test(part) &&
      sniffEncoding(new TextEncoder().encode(part), { defaultEncoding: "" });
    if (declared) return declared;
  }
  return "";
}

export function decodeHtml(bytes: Uint8Array, contentType?: string): string {
  return legacyHookDecode(bytes, encodingOf(bytes, contentType).toLowerCase());
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}
