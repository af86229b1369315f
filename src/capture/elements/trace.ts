import {
  holdsNoText,
  TRACE_TEXT_LENGTH,
  type Trace,
  type TraceLevel,
} from "../../recording/pages/trace.ts";
import { isToken, maskTokens } from "../../recording/secrets/tokens.ts";
import { read } from "../../selector/live-tree.ts";

const LEVELS = 12;
const FIELDS = new Set(["input", "select", "textarea"]);

// A form's fields shadow its properties, so read those through `read` or the prototype.
const { getAttribute, getAttributeNames } = Element.prototype;

/** Undefined inside a shadow root, which the server's HTML does not hold. */
export function traceOf(element: Element): Trace | undefined {
  if (element.getRootNode() !== document) return undefined;
  const levels: TraceLevel[] = [];
  for (let next: Element | null = element; next && levels.length < LEVELS; ) {
    levels.push(levelOf(next));
    next = read(next, "parentElement");
  }
  return {
    levels,
    namesakes: namesakesBefore(element),
    inView: element.closest("[data-phx-main], [data-phx-teleported-src]") !== null,
  };
}

function levelOf(element: Element): TraceLevel {
  const tag = read(element, "localName");
  let index = 0;
  for (
    let next = read(element, "previousElementSibling");
    next;
    next = read(next, "previousElementSibling")
  ) {
    if (read(next, "localName") === tag) index++;
  }
  return { tag, attributes: attributesOf(element), text: textOf(element), index };
}

function attributesOf(element: Element): Record<string, string> {
  // Some scripts mirror what is typed into the `value` attribute.
  const typed =
    element instanceof HTMLInputElement && !/^(checkbox|radio|submit|button)$/.test(element.type);
  return Object.fromEntries(
    getAttributeNames
      .call(element)
      .map((name) => [name, getAttribute.call(element, name) ?? ""] as const)
      .filter(([name, value]) => !isToken(name, value) && !(typed && name === "value"))
      .map(([name, value]) => [name, maskedStart(value).slice(0, TRACE_TEXT_LENGTH)]),
  );
}

function textOf(element: Element): string {
  const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  let text = "";
  while (text.length < TRACE_TEXT_LENGTH && walker.nextNode()) {
    const { parentElement, nodeValue } = walker.currentNode;
    if (!holdsNoText(parentElement?.localName ?? ""))
      text += maskedStart(nodeValue?.trim() ?? "").replace(/\s+/g, "");
  }
  return text.slice(0, TRACE_TEXT_LENGTH);
}

/** Masks tokens first: once truncated or joined to other text, they cannot be recognised. */
function maskedStart(text: string): string {
  return maskTokens(text.slice(0, 50 * TRACE_TEXT_LENGTH));
}

function namesakesBefore(element: Element): number {
  const name = getAttribute.call(element, "name");
  if (name === null || !FIELDS.has(element.localName)) return 0;
  const namesakes: Element[] = [...document.getElementsByName(name)];
  return namesakes.filter(({ localName }) => localName === element.localName).indexOf(element);
}
