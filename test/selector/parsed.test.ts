import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { documentTree, fragmentTree } from "../../src/html/parse.ts";
import { queryAll } from "../../src/html/query.ts";
import { parsedSelectors } from "../../src/selector/parsed.ts";
import { awkwardMarkup } from "./trees.ts";

/** The candidates for the element that has the attribute `it`. */
const candidates = (html, options?) =>
  parsedSelectors(queryAll(documentTree(html), "[it]")[0], options);
const best = (html, options?) => candidates(html, options)[0].selector;

describe("the best selector", () => {
  test.each([
    ['<a it id="go" data-testid="next">', '[data-testid="next"]'],
    [
      '<a it test-selector="tab" test-value="b"></a><a test-selector="tab">',
      '[test-selector="tab"][test-value="b"]',
    ],
    ['<input it id="user_email" name="user[email]">', "#user_email"],
    ['<input it id="user[email]">', '[id="user[email]"]'],
    ['<input it id="phx-GPMsO4A_K2PRHRJx" name="user[photo]">', 'input[name="user[photo]"]'],
    [
      '<input type="radio" name="size" value="s"><input it type="radio" name="size" value="m">',
      'input[name="size"][value="m"]',
    ],
    [
      '<b phx-click="show" phx-value-tab="a"></b><b it phx-click="show" phx-value-tab="b">',
      'b[phx-click="show"][phx-value-tab="b"]',
    ],
    ['<a it href="/products/new" class="cta">', 'a[href="/products/new"]'],
    ['<a it href="/products/4/edit">', 'a[href^="/products/"][href$="/edit"]'],
    ['<a it href="/confirm?token=abc">', 'a[href^="/confirm?"]'],
    [`<button it aria-label='Say "hi"'>`, `button[aria-label='Say "hi"']`],
    ['<button it class="px-4 css-1x9f3k2 active phx-click-loading save">', "button.save"],
    ['<nav><a href="/x"></a></nav><footer class="end"><a it href="/x">', 'footer a[href="/x"]'],
    ['<form id="a"><button></button></form><form id="login"><div><button it>', "#login button"],
    [
      '<li><a href="/kite"></a><button></button><li><a href="/lamp"></a><button it>',
      'li:has(a[href="/lamp"]) button',
    ],
    ['<ul id="rows"><li id="rows-7"><b></b><li id="rows-9"><b it>', "#rows > li:nth-of-type(2) b"],
  ])("of %s is %s", (html, selector) => {
    expect(best(html)).toBe(selector);
  });

  test("uses the test id attributes that it is given", () => {
    const html = '<a it data-testid="a" qa="b">';
    expect(best(html, { testIdAttributes: ["qa"] })).toBe('[qa="b"]');
    expect(best(html)).toBe('[data-testid="a"]');
    expect(() => best(html, { testIdAttributes: "qa" })).toThrow("must be a list of names");
  });

  test("is not one that only case or a template tells apart", () => {
    expect(best('<p id="Box"></p><a it id="box" href="/x">')).not.toBe("#box");
    expect(best('<body><template><a href="/x"></a></template><nav><a it href="/x">')).toBe(
      'nav a[href="/x"]',
    );
  });
});

describe("candidates", () => {
  test("end with a path from the nearest stable ancestor", () => {
    expect(candidates('<main><div id="cart"><p></p><p><a it href="/x">').at(-1)).toMatchObject({
      selector: "#cart > p:nth-child(2) > a:nth-child(1)",
      kind: "path",
      fragile: true,
    });
  });

  test("hold no record id, typed value or masked secret", () => {
    const row = (n, mark) => `<li id="users-${n}" class="user-${n}" data-id="${n}">
      <a ${mark} href="/users/${n}?t=__TOKEN__" phx-click="drop" phx-value-id="${n}" title="__SECRET_1__">`;
    const all = candidates(`${row(41, "")}</a>${row(42, "it")}`);
    expect(all.map(({ selector }) => selector).join()).not.toMatch(/42|__/);
  });

  test("are fragile when they rest on a number", () => {
    expect(candidates('<b data-testid="row-1"></b><b it data-testid="row-2">')[0]).toMatchObject({
      selector: '[data-testid="row-2"]',
      fragile: true,
    });
  });

  test("leave Floki out where it would misread them", () => {
    expect(candidates('<a it id="go">')[0].engines).toEqual(["browser", "lazyhtml", "floki"]);
    expect(candidates(`<a it title="it's &quot;x&quot;">`)[0].engines).toEqual([
      "browser",
      "lazyhtml",
    ]);
    expect(candidates("<table><tr><td><td it>").at(-1).engines).toEqual(["browser", "lazyhtml"]);
  });

  test("reach an element 2,000 levels down", () => {
    const tree = documentTree(`${"<div>".repeat(1990)}<b></b><b it>`);
    const [element] = queryAll(tree, "[it]");
    for (const { selector } of parsedSelectors(element))
      expect(queryAll(tree, selector)[0] === element).toBe(true);
  });

  test.each([documentTree, fragmentTree])(
    "each match their element alone in a random %o",
    (parse) => {
      const holds = (html) => {
        const tree = parse(html);
        for (const element of queryAll(tree, "*").slice(0, 60)) {
          const all = parsedSelectors(element);
          expect(all.at(-1).kind).toBe("path");
          for (const { selector } of all) {
            const found = queryAll(tree, selector);
            if (found.length !== 1 || found[0] !== element)
              throw new Error(`${selector} has ${found.length} matches`);
          }
        }
      };
      fc.assert(fc.property(awkwardMarkup, holds), { seed: 4, numRuns: 60 });
    },
  );
});
