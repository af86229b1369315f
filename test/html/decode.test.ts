import { expect, test } from "vitest";
import { decodeHtml } from "../../src/html/decode.ts";

test.each([
  [
    "the header",
    Buffer.from("caf\xe9 \x80", "latin1"),
    "text/html; charset=windows-1252",
    "café €",
  ],
  ["a byte-order mark", Buffer.from("\ufeffcafé", "utf16le"), "text/html; charset=utf-8", "café"],
  ["valid UTF-8", Buffer.from("café"), undefined, "café"],
])("decodes by %s", (_, bytes, contentType, text) => {
  expect(decodeHtml(bytes, contentType)).toBe(text);
});
