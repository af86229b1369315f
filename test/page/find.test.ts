import { expect, test } from "vitest";
import { documentTree } from "../../src/html/parse.ts";
import { queryAll } from "../../src/html/query.ts";
import { controlsOf } from "../../src/page/controls.ts";
import { findButton, findElement, findField, findLink } from "../../src/page/find.ts";
import { visibleText } from "../../src/page/text.ts";
import { pathMatches } from "../../src/page/url.ts";

test.each([
  ["an exact text over a longer one", findLink, "Edit", "<a>Edit all</a><a id=it>Edit</a>"],
  ["text over a title", findLink, "Edit", "<a title=Edit>✎</a><a id=it>Edit</a>"],
  ["an image's alt", findLink, "Home", "<a id=it><img alt=Home></a>"],
  ["through no-break spaces", findLink, "New user", "<a id=it>\n New&nbsp;<b>user</b></a>"],
  ["nothing in a template", findLink, "A", "<template><a>A</a></template><a id=it>A</a>"],
  ["an input's caption", findButton, "Submit", "<input id=it type=submit>"],
  ["a button with a role once", findButton, /go/i, "<button id=it role=button>Go</button>"],
  [
    "a label around a select",
    findField,
    "Size",
    "<label>Size <select id=it><option>S</select></label><input title='Size 2'>",
  ],
  [
    "past a hidden twin",
    findField,
    "On",
    "<label><input type=hidden><input id=it type=checkbox>On</label>",
  ],
  [
    "a field with two labels once",
    findField,
    "A",
    "<label for=it>A</label><label>A<input id=it></label>",
  ],
  [
    "aria-labelledby",
    findField,
    "First name",
    "<b id=a>First</b><b id=b>name</b><input id=it aria-labelledby='a b'>",
  ],
  ["the innermost element", findElement, "Kite", "<div><p id=it>A Kite</p></div>"],
])("finds %s", (_, find, text, html) => {
  expect(find(documentTree(html), { text }).matches.map(({ attribs }) => attribs.id)).toEqual([
    "it",
  ]);
});

test("finds the row that has the text as a whole cell", () => {
  const tree = documentTree("<table><tr><td>Kite bag<td>1<tr><td>Kite<td>2</table>");
  expect(findElement(tree, { selector: "tr", text: "Kite" }).matches.map(visibleText)).toEqual([
    "Kite 2",
  ]);
});

test("a form written around table rows owns their fields", () => {
  const tree = documentTree(
    "<table><form><tr><td><input name=a></tr></form><form><tr><td><input name=b></table>",
  );
  const names = queryAll(tree, "form").map((form) =>
    controlsOf(form).map(({ attribs }) => attribs.name),
  );
  expect(names).toEqual([["a"], ["b"]]);
});

test("a wildcard stays within its segment, and the rest is literal", () => {
  expect(pathMatches("/caf%C3%A9/12.json", "/café/*.json")).toBe(true);
  expect(pathMatches("/users/1/edit", "/users/*")).toBe(false);
  expect(pathMatches("/axb", "/a.b")).toBe(false);
});
