import fc from "fast-check";
import { expect, test } from "vitest";
import { printModule } from "../../src/export/elixir/module.ts";
import { stringLiteral } from "../../src/export/elixir/syntax/literal.ts";
import * as ex from "../../src/export/elixir/syntax/nodes.ts";
import { testNames } from "../../src/export/names.ts";
import { evaluateElixir, formatElixir } from "../support/elixir.ts";

const AWKWARD = [
  ...['"', "'", "\\", "#{", "}", "#", "|", "&1", "`", "\n", "\r\n", "\t", "\0", "\x7f", "\x85"],
  ...["\u00a0", "\u2028", "\u202e", "\u2066", "\ufeff", "\uffff", "\u0600", "\u0301", "\u200d"],
  ...[
    "é",
    "e\u0301",
    "日本語",
    "😀",
    "👍🏽",
    "👨‍👩‍👧",
    "🇳🇿",
    "1️⃣",
    "क्षि",
    "שלום",
    "น้ำ",
    "한글",
    '"""',
  ],
];
const piece = fc.oneof(
  { weight: 6, arbitrary: fc.stringMatching(/^[a-z ]{1,12}$/) },
  { weight: 3, arbitrary: fc.constantFrom(...AWKWARD) },
  { weight: 1, arbitrary: fc.string({ unit: "binary", maxLength: 2 }) },
);
const text = fc.array(piece, { maxLength: 16, size: "max" }).map((pieces) => pieces.join(""));
const string = text.map(ex.string);
const name = fc.constantFrom("f", "fill_in", "render_submit", "has_element?");
const few = (arbitrary, minLength = 0) => fc.array(arbitrary, { minLength, maxLength: 3 });

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    string,
    few(string).map(ex.list),
    few(fc.tuple(fc.oneof(text, fc.constant("name")), tie("value"))).map((pairs) => ex.map(pairs)),
    few(string, 1).map((args) => ex.call("sample_file", ...args)),
  ),
}));
const plainCall = fc
  .tuple(name, few(value), few(value))
  .map(([name, args, options]) =>
    ex.call(name, ...args, ...options.map((each) => ex.keyword("with", each))),
  );
const shortPipe = few(plainCall, 1).map((calls) => ex.pipe("view", ...calls));
const statement = fc.oneof(
  shortPipe,
  few(string, 2).map((args) =>
    ex.assertion("assert", ex.operator(ex.call("count", "html", ...args), "==", "3")),
  ),
  string.map((each) =>
    ex.assertion("refute", ex.operator(ex.call("response", "conn"), "=~", each)),
  ),
  fc
    .tuple(string, string)
    .map(([one, other]) =>
      ex.assertion(
        "assert",
        ex.call(
          "eventually",
          "view",
          "1000",
          ex.lambda("view", ex.call("has?", "view", one, other)),
        ),
      ),
    ),
  shortPipe.map((code) => ex.match("{:ok, view, _html}", code)),
  few(string, 1).map((args) => ex.assertion("assert", ex.call("has_element?", "view", ...args))),
);
const block = fc
  .tuple(string, few(statement, 1))
  .map(([scope, body]) => ex.call("within", scope, ex.lambda("view", ...body)));
const stage = fc.record({ code: fc.oneof(plainCall, block), steps: few(fc.nat(5)) });
const pipeline = few(stage, 1).map((stages) => ex.pipeline("conn", stages));
const item = fc.record({
  code: fc.oneof(
    statement,
    pipeline,
    pipeline.map((code) => ex.match("session", code)),
  ),
  steps: few(fc.nat(5)),
});
const comments = fc.array(
  text.map((reason) => [`WARNING: ${reason}`]),
  { maxLength: 4 },
);

test("whatever is printed is what mix format would leave", async () => {
  const cases = fc.sample(fc.tuple(text, few(item, 1), comments), {
    seed: 1,
    numRuns: 300,
  });
  const sources = cases.map(([title, body, comments]) => {
    const rest = { imports: ["PhoenixTest"], helpers: [], setupCallbacks: [], directives: [] };
    const tests = [{ title, body, comments, context: ["conn"], ...rest }];
    const { lines } = printModule(tests, testNames(title).words, { module: "MyAppWeb" });
    return lines.map((line) => line.text).join("\n");
  });
  const formatted = await formatElixir(sources);
  expect(formatted).toHaveLength(sources.length);
  for (const [index, source] of sources.entries()) expect(source).toBe(formatted[index]);
});

test("a literal evaluates to its text", async () => {
  const texts = [...AWKWARD, ...fc.sample(text, { seed: 2, numRuns: 1000 })];
  expect(await evaluateElixir(texts.map(stringLiteral))).toEqual(texts);
});

test("readable text stays as it is, and what is invisible is spelled out", () => {
  expect(stringLiteral("Zoë 👨‍👩‍👧 日本語")).toBe('"Zoë 👨‍👩‍👧 日本語"');
  expect(stringLiteral('a[href="/"]')).toBe('~s|a[href="/"]|');
  expect(stringLiteral("a\u00a0b\u202e\ud800")).toBe(String.raw`"a\u00A0b\u202E\uFFFD"`);
});
