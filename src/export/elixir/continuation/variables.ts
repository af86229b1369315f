// The variables that printed code reads.

import { type Expr, is, mapLeaves, rewritten, type Statement } from "../syntax/nodes.ts";

const VARIABLE = /(?<![\w.:@&])[a-z]\w*(?![\w(:?!])/g;
const INTERPOLATION = /(?<=(?<!\\)(?:\\\\)*#\{)[^}]*/g;

const isLiteral = (source: string) => /^["~]/.test(source);

/** Calls `replace` on each variable that is read before any statement binds it. */
function mapFree(body: Statement[], replace: (name: string) => string): Statement[] {
  const bound = new Set<string>();
  const inCode = (code: string) =>
    code.replace(VARIABLE, (name) => (bound.has(name) ? name : replace(name)));
  return body.map((statement) => {
    const [mapped] = mapLeaves([statement], (source) =>
      isLiteral(source) ? source.replace(INTERPOLATION, inCode) : inCode(source),
    );
    // Rename a lambda's parameter too, so that it still matches its body.
    const withParameter = (arg: Expr) =>
      is(arg, "lambda") ? { ...arg, parameter: inCode(arg.parameter) } : arg;
    const code = rewritten(mapped?.code, (each) => ({
      ...each,
      args: each.args.map(withParameter),
    }));
    for (const name of (is(code, "match") && code.pattern.match(VARIABLE)) || []) bound.add(name);
    return { ...statement, code };
  });
}

/** Renames variables to the existing test's names, until the new code rebinds them. */
export function renamed(body: Statement[], names: Record<string, string | undefined>): Statement[] {
  return mapFree(body, (name) => (Object.hasOwn(names, name) && names[name]) || name);
}

export function freeVariables(body: Statement[]): string[] {
  const names = new Set<string>();
  mapFree(body, (name) => names.add(name) && name);
  return [...names];
}
