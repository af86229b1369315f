import { documentTreeWithLocations, parserOptions } from "../../../html/parse.ts";
import {
  type AnyNode,
  childElements,
  descendants,
  type Element,
  isTag,
  isText,
  parentElement,
} from "../../../html/tree.ts";
import { closest } from "../../../page/page.ts";
import { normalize, visibleText } from "../../../page/text.ts";
import { spellings } from "../../secrets/spellings.ts";

/** Start and end offsets in a page's HTML. */
export type Range = [start: number, end: number];

/** One place where a page has a typed value, whether or not that is a coincidence. */
export interface Occurrence {
  range: Range;
  element: Element;
  /** It is the whole value of a form field, rather than text. */
  inField: boolean;
  /** It is not part of a sentence. */
  standsAlone: boolean;
  /** The text just before it, such as "Price:". */
  prefix: string;
  /** Its column's header, or its term in a description list. */
  header?: string;
  row?: Element;
  /** Equal for the same place on two pages. */
  signature: string;
}

const TEXT_ATTRIBUTES = ["aria-label", "title", "alt", "data-confirm"];
const INLINE = /^(a|b|code|em|i|mark|small|span|strong|time|u)$/;
/** A match that touches these is part of a longer word, a number, a date or a character reference. */
const JOINED_BEFORE = /([\p{L}\p{N}_&]|[\p{L}\p{N}]-|&#|\d[.,:/])$/u;
const JOINED_AFTER = /^([\p{L}\p{N}_]|-[\p{L}\p{N}]|[.,:/]\d)/u;
const ONLY_UNITS = /^[\s\p{Sc}%]*$/u;

/** Where `value` occurs in a page as a whole word, except inside one of the `longer` values. */
export function occurrencesOf(value: string, html: string, longer: string[]): Occurrence[] {
  const pattern = spellings(value.trim(), true);
  if (html.search(pattern) < 0) return [];
  const longerPatterns = longer.map((each) => spellings(each, true));

  function inText(node: AnyNode, element: Element, [start, end]: Range): Occurrence[] {
    const text = html.slice(start, end);
    const matches = rangesOf(pattern, text);
    const taken = matches[0] ? longerPatterns.flatMap((each) => rangesOf(each, text)) : [];
    return matches.flatMap(([from, to]) => {
      const [before, after] = [text.slice(0, from), text.slice(to)];
      if (JOINED_BEFORE.test(before.slice(-2)) || JOINED_AFTER.test(after)) return [];
      if (taken.some((range) => range[0] <= from && to <= range[1])) return [];
      const row = closest(element, ({ name }) => name === "tr" || name === "li");
      return {
        range: [start + from, start + to],
        element,
        inField: false,
        standsAlone: ONLY_UNITS.test(before + after) && !isInSentence(node),
        prefix: ONLY_UNITS.test(before) ? textBefore(node) : normalize(before),
        header: headerOf(element),
        row,
        signature: [
          nearestId(element),
          element.name,
          normalize(text),
          row && visibleText(row),
        ].join(),
      };
    });
  }

  function inField(element: Element, text: string | undefined, range?: Range): Occurrence[] {
    if (!range || normalize(text ?? "") !== normalize(value)) return [];
    return [{ range, element, inField: true, standsAlone: true, prefix: "", signature: "" }];
  }

  return [...descendants(documentTreeWithLocations(html))].flatMap((node) => {
    if (isTag(node)) {
      const own = node.name === "input" ? attributeRange(node, "value", html) : undefined;
      const labels = TEXT_ATTRIBUTES.flatMap((name) => {
        const range = attributeRange(node, name, html);
        return range ? inText(node, node, range) : [];
      });
      return [...inField(node, node.attribs.value, own), ...labels];
    }
    const element = parentElement(node);
    const location = parserOptions.treeAdapter.getNodeSourceCodeLocation(node);
    if (!isText(node) || !element || !location) return [];
    const range: Range = [location.startOffset, location.endOffset];
    if (element.name === "textarea") return inField(element, node.data, range);
    // An option with no `value` sends its text, so changing the text would change a request.
    if (element.name === "option" && element.attribs.value === undefined) return [];
    return /^(script|style)$/.test(element.name) ? [] : inText(node, element, range);
  });
}

function rangesOf(pattern: RegExp, text: string): Range[] {
  return [...text.matchAll(pattern)].map(({ index, 0: match }) => [index, index + match.length]);
}

/** The range between an attribute's quotes. Skips unquoted values, which new text could break. */
function attributeRange(element: Element, name: string, html: string): Range | undefined {
  const location = parserOptions.treeAdapter.getNodeSourceCodeLocation(element)?.attrs?.[name];
  if (!location) return undefined;
  const { startOffset, endOffset } = location;
  const opening = /^[^=]+=\s*["']/.exec(html.slice(startOffset, endOffset))?.[0];
  return opening ? [startOffset + opening.length, endOffset - 1] : undefined;
}

/** Whether the node is part of a longer text, as in `You have <b>3</b> credits`. */
function isInSentence(node: AnyNode): boolean {
  const parent = parentElement(node);
  const isOtherText = (each: AnyNode) =>
    each !== node && isText(each) && !ONLY_UNITS.test(each.data);
  if (!parent) return false;
  return parent.children.some(isOtherText) || (INLINE.test(parent.name) && isInSentence(parent));
}

/** The nearest text before the node, among its own siblings or those of its closest ancestors. */
function textBefore(node: AnyNode, levels = 3): string {
  for (let sibling = node.prev; sibling; sibling = sibling.prev) {
    const text = visibleText(sibling);
    if (text) return text;
  }
  return levels > 1 && node.parent ? textBefore(node.parent, levels - 1) : "";
}

function headerOf(element: Element): string | undefined {
  const cell = closest(element, ({ name }) => name === "td" || name === "dd");
  if (!cell?.parent) return undefined;
  const cells = childElements(cell.parent);
  const position = cells.indexOf(cell);
  const term = cells.slice(0, position).findLast(({ name }) => name === "dt");
  const table = term ? undefined : closest(cell, ({ name }) => name === "table");
  const section = table?.children.filter(isTag).find(({ name }) => /^t(head|body)$/.test(name));
  const firstRow = section?.children.find(isTag);
  const column = firstRow && childElements(firstRow)[position];
  const header = term ?? (column?.name === "th" ? column : undefined);
  return header && visibleText(header);
}

/** Skips LiveView's generated ids, which change with every page load. */
function nearestId(element: Element): string | undefined {
  return closest(element, ({ attribs: { id } }) => !!id && !id.startsWith("phx-"))?.attribs.id;
}
