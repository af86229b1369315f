import { expect, test } from "vitest";
import { exportFlow, TARGETS } from "../../../conformance/exports.ts";
import { flows } from "../../../conformance/flows/index.ts";
import { keptRecording } from "../../../conformance/kept.ts";
import { formatElixir, mapInElixir } from "../../support/elixir.ts";
import { onPage } from "../flow.ts";

test("every target's kept exports are as mix format writes them", {
  timeout: 240_000,
}, async () => {
  const recordings = flows.map(({ name }) => keptRecording(name));
  // Conformance checks all of them. Here each target takes another fifth, under this Elixir.
  const codes = TARGETS.flatMap((target, offset) =>
    recordings
      .filter((_, index) => (index + offset) % 5 === 0)
      .map((each) => exportFlow(each, target).code),
  );
  expect(codes.length).toBeGreaterThan(TARGETS.length);
  const formatted = await formatElixir(codes);
  expect(formatted.filter((code, index) => code !== codes[index])).toEqual([]);
});

const AWKWARD = [
  '#{raise "no"}',
  '") ; raise("no',
  "back\\slash\\",
  '|pipe| and "quotes"',
  "\u202Eright to left é 😀",
  "'single' ~s(sigil) ?x &1 end",
];

/** The text in every place where a page or a person can put one. */
function flowWith(text) {
  const html = text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
  const form = `<form action="/save" method="post" title="${html}">
    <label for="post_a">${html}</label><input id="post_a" name="post[a]">
    <input type="hidden" name="${html}" value="${html}"><button>${html}</button></form>`;
  return onPage(`<a href="/new" title="${html}">${html}</a>`)
    .click("a", { page: form })
    .fill("#post_a", text)
    .click("button", { to: "/", page: `<p id="flash-info">Saved ${html}</p>` })
    .edit((recording) => {
      recording.title = text;
      recording.steps[2].comment = `${text}\n${text}`;
    }).recording;
}

// The strings of a module, and "ran" if any of its text has become a call to `raise`.
const LITERALS = `
  {_, found} =
    text
    |> Code.string_to_quoted!()
    |> Macro.prewalk([], fn
      {:raise, _, _} = node, found -> {node, ["ran" | found]}
      {:sigil_s, _, [{:<<>>, _, [raw]}, []]}, found -> {nil, [Macro.unescape_string(raw) | found]}
      node, found when is_binary(node) -> {node, [node | found]}
      node, found -> {node, found}
    end)
  Enum.join(found, "\\0")`;

test("awkward text stays a literal in every target", async () => {
  const cases = TARGETS.flatMap((target) =>
    AWKWARD.map((text) => ({ target, text, code: exportFlow(flowWith(text), target).code })),
  );
  const codes = cases.map(({ code }) => code);
  expect(await formatElixir(codes)).toEqual(codes);
  const found = await mapInElixir(LITERALS, codes);
  for (const [index, { target, text }] of cases.entries()) {
    const literals = found[index].split("\0");
    expect(literals, target).toContain(text);
    expect(literals, target).not.toContain("ran");
  }
});
