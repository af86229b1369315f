import { compile } from "css-select";
import { parse, type Selector, SelectorType } from "css-what";
import { type AnyNode, type Element, elementsIn, isTag, isText } from "./tree.ts";

/** The elements below `root` that match, as `querySelectorAll` finds them. */
export function queryAll(root: AnyNode, selector: string): Element[] {
  return elementsIn(root, matcher(selector, root));
}

export function matches(element: Element, selector: string): boolean {
  return matcher(selector)(element);
}

/** Floki's and LazyHTML's text tests. They look in each of an element's own text nodes. */
const pseudos = {
  "fl-contains": hasOwnText,
  "lexbor-contains": hasOwnText,
  "fl-icontains": (element: Element, text?: string | null) =>
    ownTexts(element).some((own) => own.toLowerCase().includes(text?.toLowerCase() ?? "")),
};

const TEXT_TEST =
  /(:(?:fl-i?|lexbor-)contains)\(\s*(?:"((?:\\.|[^"\\])*)"|'((?:\\.|[^'\\])*)')\s*\)/gs;

/** A test for one tree as it now is: it remembers what it has seen. */
export function matcher(selector: string, scope?: AnyNode): (element: Element) => boolean {
  try {
    // The parser would keep a text test's quotes, and count the parentheses inside them.
    const bare = selector.replace(TEXT_TEST, (_, name, double, single) => {
      return `${name}(${(double ?? single).replace(/\\.|[()]/gs, (s: string) => (s[1] ? s : `\\${s}`))})`;
    });
    const list = parse(bare);
    if (list.length === 0) throw new Error("it is empty");
    const options = {
      relativeSelector: false,
      lowerCaseTags: false,
      lowerCaseAttributeNames: false,
      pseudos,
    };
    const context = scope && isTag(scope) ? scope : undefined;
    return compile<AnyNode, Element>(adaptList(list), options, context);
  } catch (error) {
    throw new SyntaxError(
      `Invalid selector ${JSON.stringify(selector)}: ${(error as Error).message}`,
    );
  }
}

function adaptList(list: Selector[][]): Selector[][] {
  return list.map((tokens) => {
    if (/^(child|adjacent|sibling)$/.test(tokens.at(-1)?.type ?? ""))
      throw new Error("it ends in a combinator");
    return tokens.map(adapt);
  });
}

/** HTML names match in any case, but SVG's keep theirs. Floki's `a|b` means the name `a:b`. */
function adapt(token: Selector): Selector {
  if (token.type === SelectorType.Pseudo && Array.isArray(token.data)) {
    return { ...token, data: adaptList(token.data) };
  }
  if (token.type !== SelectorType.Tag && token.type !== SelectorType.Attribute) return token;
  const name =
    token.namespace && token.namespace !== "*" ? `${token.namespace}:${token.name}` : token.name;
  const written = { ...token, name, namespace: null };
  if (name === name.toLowerCase()) return written;
  const data = [[written], [{ ...written, name: name.toLowerCase() }]];
  return { type: SelectorType.Pseudo, name: "is", data };
}

function hasOwnText(element: Element, text?: string | null): boolean {
  return ownTexts(element).some((own) => own.includes(text ?? ""));
}

function ownTexts(element: Element): string[] {
  return element.children.filter(isText).map(({ data }) => data);
}
