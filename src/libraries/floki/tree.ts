// The tree that Floki's default parser builds. Unlike a browser, it never adds or moves elements,
// treats a template's content as its children, and drops text that is only white space.

import { Element, Text } from "domhandler";
import { type Token, Tokenizer, TokenizerMode } from "parse5";
import type { Analysis } from "../../analysis/index.ts";
import { memoize, memoizeAll } from "../../analysis/memo.ts";
import { showsText } from "../../analysis/pages/content.ts";
import { allElements, select } from "../../analysis/pages/select.ts";
import type { TestPage } from "../../analysis/pages/test-page.ts";
import { outerHtml } from "../../html/serialize.ts";
import { collapseWhitespace } from "../../html/text.ts";
import {
  type AnyNode,
  childElements,
  type Document,
  descendants,
  isTag,
  isText,
  rootOf,
  templateContent,
} from "../../html/tree.ts";
import { FLOKI_ROOT } from "../../locators/engines.ts";
import { wordsOf } from "../../locators/index.ts";
import { markupOf } from "../../recording/pages/parse.ts";

const VOID = /^(area|base|br|col|embed|hr|img|input|keygen|link|meta|param|source|track|wbr)$/;
const RAW_TEXT = /^(script|style|title|textarea)$/;
/** HEEx writes these in development only. */
const DEBUG_COMMENT = /^ (<\/?[A-Z][\w.]*>|@caller )/;

export function flokiTree(html: string): Element {
  const top = new Element(FLOKI_ROOT, {}, []);
  let parent = top;
  let text = "";
  const append = (node: Element | Text) => {
    Object.assign(node, { parent, prev: parent.lastChild });
    if (node.prev) node.prev.next = node;
    parent.children.push(node);
  };
  const endText = () => {
    if (/[^ \t\n\r]/.test(text) || (text && RAW_TEXT.test(parent.name))) append(new Text(text));
    text = "";
  };
  const onText = ({ chars }: Token.CharacterToken) => {
    text += chars;
  };
  const tokenizer: Tokenizer = new Tokenizer(
    { sourceCodeLocationInfo: true },
    {
      onStartTag(tag) {
        endText();
        if (closes(tag.tagName, parent.name)) parent = parent.parent as Element;
        const element = new Element(tag.tagName, attributesOf(tag), []);
        append(element);
        if (tag.selfClosing || VOID.test(tag.tagName)) return;
        parent = element;
        if (RAW_TEXT.test(tag.tagName)) tokenizer.state = TokenizerMode.RAWTEXT;
      },
      onEndTag({ tagName }) {
        endText();
        let open = parent;
        while (open !== top && open.name !== tagName) open = open.parent as Element;
        if (open !== top) parent = open.parent as Element;
      },
      onComment: ({ data }) => DEBUG_COMMENT.test(data) || endText(),
      onCharacter: onText,
      onNullCharacter: onText,
      onWhitespaceCharacter: onText,
      onDoctype: endText,
      onEof: endText,
    },
  );
  tokenizer.write(html, true);
  return top;
}

function closes(next: string, open: string): boolean {
  if (/^d[dt]$/.test(next)) return /^d[dt]$/.test(open);
  return next === open && /^(li|option)$/.test(next);
}

/** Floki reads an attribute without a value, such as `checked`, as `checked="checked"`. */
function attributesOf({ attrs, location }: Token.TagToken): Record<string, string> {
  const places = (location as Token.ElementLocation).attrs;
  const attributes = Object.create(null);
  for (const { name, value } of attrs) {
    const place = places?.[name];
    attributes[name] = place && place.endOffset - place.startOffset === name.length ? name : value;
  }
  return attributes;
}

/** `Floki.text/1`: white space stays as it is, and a `br` is a line break. */
export const flokiText = memoize((element: Element): string =>
  [...descendants(element)].map(textOf).join(""),
);

function textOf(node: AnyNode): string {
  if (isText(node)) return (node.parent as Element).name === "script" ? "" : node.data;
  return isTag(node) && node.name === "br" ? "\n" : "";
}

/** `flokiText`, trimmed, for an element of a browser's tree. */
export const asFlokiText = memoize((element: Element): string =>
  [...descendants(element)]
    .filter((node) => !isText(node) || /[^ \t\n\r]/.test(node.data))
    .map(textOf)
    .join("")
    .trim(),
);

/** The matches inside `<template>` elements, which Floki finds and a browser does not. */
export const selectInTemplates = memoizeAll((root: Element, selector: string): Element[] =>
  select(root, "template")
    .flatMap((template) => childElements(templateContent(template) ?? template))
    .flatMap((each) => [
      ...select(each, lastCompound(selector)),
      ...selectInTemplates(each, selector),
    ]),
);

/** A template's content has no ancestors here, so only the last part of a selector can be tested. */
const lastCompound = (selector: string) => selector.split(/[ >~+]+(?![^[(]*[\])])/).at(-1) ?? "";

export const collapsedText = memoize((element: Element) => collapseWhitespace(flokiText(element)));
export const trimmedText = (element: Element) => flokiText(element).trim();

/** The text of an element's own text nodes, without its children's. */
export function ownText({ children }: Element): string {
  return children.map((node) => (isText(node) ? node.data : "")).join("");
}

const responseTree = memoize((document: Document) => flokiTree(markupOf(document) ?? ""));
const viewTree = memoize((container: Element) => flokiTree(outerHtml(container)));
const reparsed = memoizeAll(
  (page: TestPage, root: Element, live: boolean): TestPage => ({
    ...page,
    root,
    live,
    engine: page.engine === "both" ? "both" : "floki",
  }),
);

/** The HTTP response as Floki reads it. For a LiveView, that is the disconnected render. */
export function flokiResponse(page: TestPage | undefined): TestPage | undefined {
  return page?.document && reparsed(page, responseTree(page.document), false);
}

/** What the test sees, as Floki reads it: a LiveView's render, or else the response. */
export function flokiPage(page: TestPage): TestPage | undefined {
  const [container] = page.view ? childElements(page.view) : [];
  if (!page.view || !container) return flokiResponse(page);
  return reparsed(page, viewTree(container), page.live);
}

/** The texts to find an element by. Each is from one text node, as Floki joins nodes badly. */
export function flokiWords(element: Element, analysis: Analysis): string[] {
  return wordsOf(element, trimmedText, analysis).filter((words) => showsText(element, words));
}

/** The element of Floki's tree that was parsed from the same tag as this browser-tree element. */
export const flokiCounterpart = memoizeAll(
  (element: Element, { root }: TestPage): Element | undefined => {
    const isLike = (other: Element) =>
      other.name === element.name.toLowerCase() &&
      Object.keys(other.attribs).length === Object.keys(element.attribs).length &&
      Object.entries(element.attribs).every(([name, value]) => {
        const found = other.attribs[name.toLowerCase()];
        return found === value || (value === "" && found === name.toLowerCase());
      });
    const signature = JSON.stringify(element.attribs);
    const own = [...descendants(rootOf(element))].filter(
      (node) =>
        isTag(node) && node.name === element.name && JSON.stringify(node.attribs) === signature,
    );
    const theirs = allElements(root).filter(isLike);
    // The counts differ if a browser's parser dropped or cloned a tag.
    return own.length === theirs.length ? theirs[own.indexOf(element)] : undefined;
  },
);
