import { expect, test } from "vitest";
import { queryAll } from "../../../src/html/query.ts";
import { flokiText, flokiTree } from "../../../src/libraries/floki/tree.ts";
import { flokiReads } from "../../../src/locators/engines.ts";

test.each([
  ["<table><tr><td>x</table>", "table > tr > td"],
  ["<p><div>x</div></p>", "p > div"],
  ["<template><a>x</a></template>", "template a"],
  ["<ul><li>a<li>b</ul>", "ul > li + li"],
  ["<span/><b>x</b>", "span + b"],
  ["<input checked>", '[checked="checked"]'],
])("in %s Floki finds %s", (html, selector) => {
  expect(queryAll(flokiTree(html), selector)).toHaveLength(1);
});

test.each([
  ["<b>Edit</b> <b>all</b>", "Editall"],
  ["Edit\n  all<br>now<script>x</script>", "Edit\n  all\nnow"],
  ["a<!-- <DemoWeb.Icon.show> lib/icon.ex:1 --> <b>b</b>", "a b"],
  ["<textarea>&amp; <b></textarea> &amp;", "&amp; <b> &"],
])("the text of %j is %j", (html, text) => {
  expect(flokiText(flokiTree(html))).toBe(text);
});

test.each([
  ['#a > td:fl-contains("it\'s (so)") ~ td a[href$="/edit"]', true],
  ["li:nth-child(2):not([checked])", true],
  ['a[title=""]', false],
  ['a[title="say \\"hi\\""]', false],
  ["#\\31 st", false],
  ["tr:has(td)", false],
  ["table > tbody > tr", false],
  ['td:lexbor-contains("x")', false],
])("Floki reads %s: %s", (selector, reads) => {
  expect(flokiReads(selector)).toBe(reads);
});

test("a deep page and a long selector take no time to speak of", () => {
  expect(flokiText(flokiTree(`${"<div>".repeat(2000)}x`))).toBe("x");
  expect(flokiReads(`${"a.b-c#d > ".repeat(500)}!`)).toBe(false);
});
