import { expect, test } from "vitest";
import { decodeHtml } from "../../src/html/parser/decode.ts";

test.each([
  [
    "the header",
    Buffer.from("caf\xe9 \x80", "latin1"),
    "text/html; charset=windows-1252",
    "café €",
  ],
  ["a byte-order mark", Buffer.from("\ufeffcafé", "utf16le"), "text/html; charset=utf-8", "café"],
  [
    "UTF-8 where a meta tag is only text",
    Buffer.from('"é<meta charset=koi8-r>"'),
    "application/json",
    '"é<meta charset=koi8-r>"',
  ],
  ["valid UTF-8", Buffer.from("café"), undefined, "café"],
])("decodes by %s", (_, bytes, contentType, text) => {
  expect(decodeHtml(bytes, contentType)).toBe(text);
});

test("obeys a meta tag late in the head, but not one in a comment or a script", () => {
  const decoys = `<!--${" ".repeat(2000)}<meta charset=gbk>--><script>"<meta charset=gbk>"</script>`;
  const bytes = Buffer.from(`${decoys}<meta charset=koi8-r><p>\xf0\xd2`, "latin1");
  expect(decodeHtml(bytes)).toMatch(/<p>Пр$/);
});
