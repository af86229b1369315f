import { compile } from "css-select";
import { parse, type Selector, SelectorType } from "css-what";
import { customMatcher, hasRelative, type Test } from "./custom-matchers.ts";
import { type AnyNode, type Element, elementsIn, isTag } from "./tree.ts";

/** The elements below `root` that match, as `querySelectorAll` finds them. */
export function queryAll(root: AnyNode, selector: string): Element[] {
  return elementsIn(root, matcher(selector, isTag(root) ? [root] : []));
}

export function matches(element: Element, selector: string): boolean {
  return matcher(selector)(element);
}

const TEXT_TEST =
  /(:(?:fl-i?|lexbor-)contains)\(\s*(?:"((?:\\.|[^"\\])*)"|'((?:\\.|[^'\\])*)')\s*\)/gs;

/**
 * Compiles a selector. The result caches, so do not reuse it after the tree changes. `scope` is
 * what `:scope` matches.
 */
export function matcher(selector: string, scope: Element[] = []): Test {
  if (typeof selector !== "string")
    throw new TypeError(`A selector must be a string, not ${typeof selector}.`);
  // Each custom matcher is passed to css-select as a generated pseudo-class.
  const pseudos: Record<string, Test> = {};
  const build = (list: Selector[][]): Test =>
    compile<AnyNode, Element>(
      list,
      { relativeSelector: false, pseudos },
      scope.length > 0 ? scope : undefined,
    );

  function pseudoFor(test: Test): Selector {
    const name = `own-${Object.keys(pseudos).length}`;
    pseudos[name] = test;
    return { type: SelectorType.Pseudo, name, data: null };
  }
  function adapt(token: Selector): Selector {
    if (token.type === SelectorType.Pseudo && Array.isArray(token.data)) {
      return { ...token, data: adaptList(token.data) };
    }
    const test = customMatcher(token);
    return test ? pseudoFor(test) : token;
  }
  function adaptList(list: Selector[][]): Selector[][] {
    const endsInCombinator = (tokens: Selector[]) =>
      /^(child|adjacent|sibling)$/.test(tokens.at(-1)?.type ?? "");
    if (list.length === 0 || list.some(endsInCombinator)) throw new Error("it is incomplete");
    return list.map((tokens) => tokens.map(adapt));
  }
  /** css-select backtracks over the ancestors for `a b c`, which takes too long on a deep page. */
  function withoutBacktracking(tokens: Selector[]): Selector[] {
    const at = tokens.findLastIndex(isBacktracking);
    const link = tokens[at]?.type === SelectorType.Sibling ? "prev" : "parent";
    const before = tokens.slice(0, at);
    if (at < 1 || (link === "parent" && !before.some(isBacktracking))) return tokens;
    const test = hasRelative(link, build([withoutBacktracking(before)]));
    return [pseudoFor(test), ...tokens.slice(at + 1)];
  }

  try {
    return build(adaptList(parse(selector.replace(TEXT_TEST, unquoted))).map(withoutBacktracking));
  } catch (error) {
    throw new SyntaxError(
      `Invalid selector ${JSON.stringify(selector)}: ${(error as Error).message}`,
    );
  }
}

function isBacktracking({ type }: Selector): boolean {
  return type === SelectorType.Descendant || type === SelectorType.Sibling;
}

/**
 * Unquotes the argument of `:fl-contains("…")`. css-what would keep the quotes and misread
 * parentheses inside them.
 */
function unquoted(_: string, name: string, double?: string, single = ""): string {
  const text = (double ?? single).replace(/\\.|[()]/gs, (part) => (part[1] ? part : `\\${part}`));
  return `${name}(${text})`;
}
