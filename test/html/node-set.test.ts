import { inspect } from "node:util";
import { describe, expect, test } from "vitest";
import { fromTree, parseDocument, parseFragment } from "../../src/html/index.ts";

const NESTED = '<div id="a"><p>1</p><div id="b"><p>2</p></div><p>3</p></div><!--end--><p>4</p>';

describe("parsing", () => {
  test("repairs a document as a browser does", () => {
    const page = parseDocument("\ufeff<!doctype html><title>T</title><table><td><b>x</table>");
    expect(page.toHtml()).toBe(
      "<!DOCTYPE html><html><head><title>T</title></head><body><table><tbody><tr><td><b>x</b></td></tr></tbody></table></body></html>",
    );
  });

  test("reads a fragment in its context", () => {
    expect(parseFragment("<td>x</td>").tag()).toEqual(["td"]);
    expect(parseFragment("<td>x</td>", { context: "div" }).toTree()).toEqual(["x"]);
    expect(parseFragment("<i>x</i>", { context: "title" }).toTree()).toEqual(["<i>x</i>"]);
    expect(parseFragment("<clippath/>", { context: "svg" }).tag()).toEqual(["clipPath"]);
  });

  test("reads a fragment inside SVG or MathML", () => {
    const tags = (html, context) => parseFragment(html, { context }).tag();
    // Only outside HTML does `/>` close an element.
    for (const context of ["g", "linearGradient", "svg a", "mrow", "math annotation-xml"])
      expect(tags("<x/><y/>", context), context).toEqual(["x", "y"]);
    for (const context of ["a", "foreignObject", "svg title", "mi", "math mtext"])
      expect(tags("<x/><y/>", context), context).toEqual(["x"]);
    expect(tags("<fegaussianblur/>", "filter")).toEqual(["feGaussianBlur"]);
    expect(parseFragment("<![CDATA[<b>]]>", { context: "text" }).text()).toBe("<b>");
    expect(() => tags("", "div p")).toThrow("The context must be the name of an element");
  });

  test("decodes bytes by their meta tag or their content type", () => {
    const bytes = Buffer.from([0x93, 0xfa]);
    expect(parseDocument(Buffer.concat([Buffer.from("<meta charset=sjis>"), bytes])).text()).toBe(
      "日",
    );
    expect(parseFragment(bytes, { contentType: "text/html; charset=shift_jis" }).text()).toBe("日");
    expect(() => parseDocument(undefined)).toThrow("Expected HTML as a string or as bytes");
  });

  test("handles 2,000 levels", () => {
    const html = `${"<div>".repeat(2000)}<b>x</b>${"</div>".repeat(2000)}`;
    const deep = parseFragment(html);
    expect(fromTree(deep.toTree()).toHtml()).toBe(html);
    expect(deep.query("div").query("b").text()).toBe("x");
    expect(deep.query(deep.query("b").cssPath()[0]).length).toBe(1);
  });
});

describe("a set", () => {
  const divs = parseFragment(NESTED).query("div");

  test("holds each node once, in document order", () => {
    expect(divs.query("p").text()).toBe("123");
    expect(divs.query("p").parentNode().attribute("id")).toEqual(["a", "b"]);
    expect([...divs.childNodes()].map((node) => node.text())).toEqual(["1", "2", "2", "3"]);
    expect(divs.query("div").length).toBe(2);
  });

  test("gives a fragment's roots no parent", () => {
    expect(parseFragment(NESTED).parentNode().length).toBe(0);
    expect(parseDocument("").query("body").parentNode().parentNode().length).toBe(0);
  });

  test("filters and picks", () => {
    expect(divs.filter("#b").text()).toBe("2");
    expect(divs.filter((div) => div.text().length > 1).attributes()).toEqual([{ id: "a" }]);
    expect(divs.at(-1).nthChild()).toEqual([2]);
    expect(divs.at(5).length).toBe(0);
  });

  test("gives each element a path that finds it alone", () => {
    expect(parseDocument("<p><a>").query("a").cssPath()).toEqual([
      "html > body:nth-child(2) > p:nth-child(1) > a:nth-child(1)",
    ]);
    const fragment = parseFragment("<div><div><o:p></o:p><svg><clipPath/></svg></div></div>");
    for (const element of fragment.query("*")) {
      expect(fragment.query(element.cssPath()[0]).toHtml()).toBe(element.toHtml());
    }
  });

  test("goes to a tree and back, with comments, templates and SVG", () => {
    expect(parseFragment('<a id="x">y<!--z--></a>').toTree()).toEqual([
      { tag: "a", attributes: { id: "x" }, children: ["y", { comment: "z" }] },
    ]);
    const page = parseDocument(
      '<!doctype html><template><p>&lt;</template><script>1<2</script><svg><use href="a" xlink:href="b"/><style>a&lt;b</style></svg><br>',
    );
    expect(page.toHtml()).toContain('<use href="a" xlink:href="b">');
    expect(fromTree(page.toTree()).toHtml()).toBe(page.toHtml());
    expect(() => fromTree([{ tag: "a><b", attributes: {}, children: [] }])).toThrow(
      "A tag in a tree",
    );
  });

  test("prints readably", () => {
    expect(inspect(parseFragment("<p>a</p> "))).toBe('NodeSet (2 nodes)\n  #1 <p>a</p>\n  #2 " "');
  });
});

describe("selectors", () => {
  const page =
    parseFragment(`<ul><li lang="en-GB" class="a b">One (1)</li><li title="it's">Two <b>bold</b></li>
    <li><input checked type="checkbox" disabled></li></ul><x:y>Three</x:y><svg viewBox="0"></svg><template><li></template>`);

  test.each([
    ["li", 3],
    ["LI[LANG|=en].a[class~=b]", 1],
    ["li:nth-last-child(odd):not(:first-of-type)", 1],
    ["li + li ~ li, ul:root", 2],
    ["li:has(> :checked:disabled)", 1],
    ["li:fl-contains('(1')", 1],
    ["li:fl-contains('bold')", 0],
    ['li:has(b:lexbor-contains("bold"))', 1],
    [":fl-icontains('TWO')", 1],
    ["ul li b, ul > li ~ li input", 2],
    ["li:nth-of-type(2n+1):nth-last-of-type(3) ~ li", 2],
    ["x|y", 1],
    ["[viewBox]", 1],
  ])("%s", (selector, count) => {
    expect(page.query(selector).length).toBe(count);
  });

  test("whitespace is content to :empty, and :scope is each node of the set", () => {
    expect(parseFragment("<p> </p><p><!----></p>").query(":empty").nthChild()).toEqual([2]);
    expect(page.query("li").query(":scope > *").tag()).toEqual(["b", "input"]);
  });

  test("a selector of many steps ends on a deep page", () => {
    const deep = parseFragment("<div>".repeat(2000));
    expect(deep.query("p div div div div div").length).toBe(0);
    expect(deep.query("div div div div div").length).toBe(1996);
  });

  test.each(["", "li[", "li >", ":nonsense"])("refuses %j", (selector) => {
    expect(() => page.query(selector)).toThrow(`Invalid selector "${selector}"`);
  });
});
