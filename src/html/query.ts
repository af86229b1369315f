import { compile } from "css-select";
import { parse, type Selector, SelectorType } from "css-what";
import { type AnyNode, childElements, type Element, elementsIn, isTag, isText } from "./tree.ts";

type Test = (element: Element) => boolean;

/** The elements below `root` that match, as `querySelectorAll` finds them. */
export function queryAll(root: AnyNode, selector: string): Element[] {
  return elementsIn(root, matcher(selector, root));
}

export function matches(element: Element, selector: string): boolean {
  return matcher(selector)(element);
}

const TEXT_TEST =
  /(:(?:fl-i?|lexbor-)contains)\(\s*(?:"((?:\\.|[^"\\])*)"|'((?:\\.|[^'\\])*)')\s*\)/gs;

/** A test for one tree as it now is: it remembers what it has seen. */
export function matcher(selector: string, scope?: AnyNode): Test {
  // Where css-select lacks a test or is slow at it, a made-up pseudo-class runs our own.
  const pseudos: Record<string, Test> = {};
  function adapt(token: Selector): Selector {
    if (token.type === SelectorType.Pseudo && Array.isArray(token.data)) {
      return { ...token, data: adaptList(token.data) };
    }
    const test = ownTest(token);
    if (!test) return token;
    const name = `own-${Object.keys(pseudos).length}`;
    pseudos[name] = test;
    return { type: SelectorType.Pseudo, name, data: null };
  }
  function adaptList(list: Selector[][]): Selector[][] {
    const isCut = (tokens: Selector[]) =>
      /^(child|adjacent|sibling)$/.test(tokens.at(-1)?.type ?? "");
    if (list.length === 0 || list.some(isCut)) throw new Error("it is incomplete");
    return list.map((tokens) => tokens.map(adapt));
  }

  try {
    const list = adaptList(parse(selector.replace(TEXT_TEST, unquoted)));
    const context = scope && isTag(scope) ? scope : undefined;
    return compile<AnyNode, Element>(list, { relativeSelector: false, pseudos }, context);
  } catch (error) {
    throw new SyntaxError(
      `Invalid selector ${JSON.stringify(selector)}: ${(error as Error).message}`,
    );
  }
}

/** The parser would keep a text test's quotes, and count the parentheses inside them. */
function unquoted(_: string, name: string, double?: string, single = ""): string {
  const text = (double ?? single).replace(/\\.|[()]/gs, (part) => (part[1] ? part : `\\${part}`));
  return `${name}(${text})`;
}

function ownTest(token: Selector): Test | undefined {
  if (token.type === SelectorType.Tag || token.type === SelectorType.Attribute) {
    // Floki's `a|b` means the name `a:b`.
    const name =
      token.namespace && token.namespace !== "*" ? `${token.namespace}:${token.name}` : token.name;
    if (!token.namespace && name === name.toLowerCase()) return undefined;
    // HTML's names match in any case, but SVG's keep theirs.
    const [html, svg] = [false, true].map((xmlMode) =>
      compile<AnyNode, Element>([[{ ...token, name, namespace: null }]], { xmlMode }),
    ) as [Test, Test];
    return (element) => html(element) || svg(element);
  }
  if (token.type !== SelectorType.Pseudo || typeof token.data !== "string") return undefined;
  const { name, data } = token;
  if (name === "nth-child" && /^\d+$/.test(data)) return isNthChild(Number(data));
  if (name === "fl-icontains")
    return hasOwnText((text) => text.toLowerCase().includes(data.toLowerCase()));
  if (name === "fl-contains" || name === "lexbor-contains")
    return hasOwnText((text) => text.includes(data));
  return undefined;
}

/** css-select counts each element's siblings anew, which is quadratic in a long table. */
function isNthChild(position: number): Test {
  const nth = new Map<AnyNode | null, Element | undefined>();
  return (element) => {
    const { parent } = element;
    if (!nth.has(parent))
      nth.set(parent, (parent ? childElements(parent) : [element])[position - 1]);
    return nth.get(parent) === element;
  };
}

function hasOwnText(test: (text: string) => boolean): Test {
  return (element) => element.children.some((child) => isText(child) && test(child.data));
}
