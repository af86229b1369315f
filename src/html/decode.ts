import { legacyHookDecode } from "@exodus/bytes/encoding.js";
import sniffEncoding from "html-encoding-sniffer";

/** The encoding that a byte-order mark, the header or a `<meta>` declares, in that order. */
export function encodingOf(bytes: Uint8Array, contentType = ""): string {
  const transportLayerEncodingLabel = /charset\s*=\s*"?([^\s";]+)/i.exec(contentType)?.[1];
  return sniffEncoding(bytes, {
    transportLayerEncodingLabel,
    defaultEncoding: isUtf8(bytes) ? "UTF-8" : "windows-1252",
  });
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
