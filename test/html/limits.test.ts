import fc from "fast-check";
import { expect, test } from "vitest";
import { fromTree, parseDocument, parseFragment } from "../../src/html/index.ts";
import { mayBeTooDeep } from "../../src/html/parser/limits.ts";

const TEN_MB = 10 * 2 ** 20;

test.each(Object.entries({ parseDocument, parseFragment }))(
  "%s refuses a page past a limit",
  (_, parse) => {
    expect(() => parse("<div>".repeat(2002))).toThrow("2,000 levels");
    expect(() => parse("x".repeat(TEN_MB + 1))).toThrow("10 MB");
    expect(() => parse(new Uint8Array(TEN_MB + 1))).toThrow("10 MB");
    const bold = Array.from({ length: 400 }, (_, id) => `<b id=${id}>`).join("");
    expect(() => parse(`<p>${bold}${"<p>x".repeat(1000)}`)).toThrow("leaves so many tags open");
  },
);

test("fromTree refuses a tree that is too deep", () => {
  const loop = { tag: "div", attributes: {}, children: [] };
  loop.children.push(loop);
  expect(() => fromTree([loop])).toThrow("2,000 levels");
});

test("the quick scan passes no page that the parser finds too deep", () => {
  const parts = `<div> </div> <div/> <b> </b> </span> <p> </p> <table> <td> </td> <svg> </svg> <g/>
    <!-- --> <script> </script> <textarea> </textarea> <i_title=" "> <br> <form> </form>`;
  const part = fc.constantFrom(...parts.split(/\s+/).map((each) => each.replace("_", " ")));
  const pages = fc.array(part, { maxLength: 6 }).map((some) => some.join("").repeat(2100));
  const passed = fc.sample(pages, { seed: 3, numRuns: 300 }).filter((html) => !mayBeTooDeep(html));
  expect(passed.length).toBeGreaterThan(20);
  for (const html of passed) parseDocument(html);
});
