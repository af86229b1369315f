import fc from "fast-check";
import { parse, parseFragment } from "parse5";
import { expect, test } from "vitest";
import { benchPages } from "../../bench/pages.ts";
import { documentTree, fragmentTree, parserOptions } from "../../src/html/parse.ts";
import { contextElement } from "../../src/html/parser/namespaces.ts";
import { descendants } from "../../src/html/tree.ts";

/** Every node in order, with enough to tell where it stands. */
const outline = (tree) =>
  JSON.stringify(
    [...descendants(tree)].map((node) => [
      node.name ?? node.type,
      node.namespace,
      node.attribs ?? node.data,
      node.children?.length,
    ]),
  );

const TAGS = `a b p div pre table tr td col colgroup caption select option textarea title script style
  template svg foreignObject math mi frameset head body html br input noscript plaintext DIV x-y`;
const PIECES = [
  ...TAGS.split(/\s+/).flatMap((tag) => [`<${tag}>`, `</${tag}>`, `<${tag} `]),
  ...[' id="a"', ' id="b"', ' viewBox="0"', ' xlink:href="#"', ' type="hidden"', " hidden"],
  ...[' a="&amp;"', ' a="\r\n"', ' a="<\0"', " a=b", " a='b'", ' a ="b"', 'b="😀"', "=", '"'],
  ...[">", " >", "/>", "/", "<", "</", "<!--c-->", "<![CDATA[x]]>", "<!doctype html>"],
  ...["x", "two words", " ", "\n", "\r", "\r\n", "\f", "\0", "&amp;", "&#10;", "&", "😀", "\ud83d"],
];

test("any markup gives the tree that parse5 gives", () => {
  const markup = fc.array(fc.constantFrom(...PIECES), { maxLength: 25, size: "max" });
  const context = fc.constantFrom("template", "div", "tr", "td", "select", "svg", "textarea");
  const isSame = fc.property(markup, context, (pieces, inside) => {
    const html = pieces.join("");
    const { name, namespace } = contextElement(inside);
    const parent = parserOptions.treeAdapter.createElement(name, namespace, []);
    expect(outline(documentTree(html))).toBe(outline(parse(html, parserOptions)));
    expect(outline(fragmentTree(html, inside))).toBe(
      outline(parseFragment(parent, html, parserOptions)),
    );
  });
  fc.assert(isSame, { seed: 19, numRuns: 700 });
});

test("so does a long page, whose start parse5 drops as it reads", () => {
  const html = benchPages()[0].html.replaceAll("amber", "&lt;😀\r\n");
  expect(html.length).toBeGreaterThan(2 ** 16);
  expect(outline(documentTree(html))).toBe(outline(parse(html, parserOptions)));
});
