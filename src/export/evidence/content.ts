import { collapseWhitespace, textContent } from "../../html/text.ts";
import { attribute, type Element, hasAttribute, isTag, isText } from "../../html/tree.ts";
import { isControl } from "../../page/controls.ts";
import { closest } from "../../page/page.ts";
import { perNode, perQuestion } from "../memo.ts";
import { allElements } from "../select.ts";

/** One run of text that a person reads, and the element that directly holds it. */
export interface Phrase {
  element: Element;
  text: string;
}

const UNREAD = /^(head|script|style|template|noscript|svg|select|textarea|datalist)$/;
const FLASH = /(^|[ _-])(flash|toast|notice|notification|alert)($|[ _-])/;
const ERROR = /(^|[ _-])(errors?|invalid|danger|invalid-feedback|help-block)($|[ _-])/;

export const isMailbox = (path: string) => /^\/dev\/mailbox($|[/?])/.test(path);

/** The generated login page points to the mailbox in development only. */
export function isDevelopmentOnly(element: Element): boolean {
  const isNotice = /(^| )alert( |$)/.test(attribute(element, "class") ?? "");
  return (isNotice ? allElements(element) : [element]).some((each) =>
    isMailbox(attribute(each, "href") ?? ""),
  );
}

function isUnseen(element: Element): boolean {
  const hidden = /display:\s*none/.test(attribute(element, "style") ?? "");
  if (hidden || hasAttribute(element, "hidden") || UNREAD.test(element.name)) return true;
  return isDevelopmentOnly(element);
}

/** In document order, without what is hidden or there in development only. */
export const phrasesIn = perNode((root: Element): Phrase[] => {
  const phrases: Phrase[] = [];
  const pending = root.children.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (isTag(node) && !isUnseen(node)) {
      for (let child = node.lastChild; child; child = child.prev) pending.push(child);
    }
    const text = isText(node) && collapseWhitespace(node.data);
    if (text) phrases.push({ element: node.parent as Element, text });
  }
  return phrases;
});

export const textsIn = perNode((root: Element) => new Set(phrasesIn(root).map(({ text }) => text)));

const names = (element: Element) => `${element.attribs.id ?? ""} ${element.attribs.class ?? ""}`;

/** Each flash message: its longest phrase, in the outermost element that is only this flash. */
export const flashesIn = perNode((root: Element): Phrase[] => {
  const isFlash = (each: Element) =>
    /^(alert|status)$/.test(attribute(each, "role") ?? "") ||
    (FLASH.test(names(each)) && !/group|container|messages/.test(names(each)));
  const flashes = new Map<Element, string>();
  for (const { element, text } of phrasesIn(root)) {
    const inner = closest(element, isFlash);
    if (!inner) continue;
    const flash = closest(inner, (each) => isFlash(each) && hasAttribute(each, "id")) ?? inner;
    if (text.length > (flashes.get(flash)?.length ?? 0)) flashes.set(flash, text);
  }
  return [...flashes].map(([element, text]) => ({ element, text }));
});

export const fieldErrorsIn = perNode((root: Element): Phrase[] =>
  phrasesIn(root).flatMap(({ element, text }) => {
    const error = closest(element, (each) => ERROR.test(names(each)) || each.name === "form");
    if (!error || error.name === "form" || !closest(error, ({ name }) => name === "form"))
      return [];
    const wrapsField = allElements(error).some(isControl);
    return wrapsField || error.name === "a" ? [] : [{ element: error, text }];
  }),
);

/** The weightiest first. */
export const headingsIn = perNode((root: Element): Phrase[] =>
  phrasesIn(root)
    .flatMap(({ element, text }) => {
      const heading = closest(element, ({ name }) => /^h[1-3]$/.test(name));
      return heading ? [{ element: heading, text }] : [];
    })
    .sort((one, other) => one.element.name.localeCompare(other.element.name)),
);

export function isErrorFlash({ element }: Phrase): boolean {
  return ERROR.test(names(element));
}

/** All text nodes joined. */
export const plainText = perNode((element: Element) => collapseWhitespace(textContent(element)));

/** The phrases of `root` whose text `other` lacks. */
export const phrasesNotIn = perQuestion((root: Element, other?: Element): Phrase[] =>
  phrasesIn(root).filter(({ text }) => !other || !textsIn(other).has(text)),
);
