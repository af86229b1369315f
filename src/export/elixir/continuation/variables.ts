// The variables that printed code reads.

import { type Expr, mapLeaves, type Statement } from "../syntax/nodes.ts";

const VARIABLE = /(?<![\w.:@&])[a-z]\w*(?![\w(:?!])/g;
const INTERPOLATION = /(?<=(?<!\\)(?:\\\\)*#\{)[^}]*/g;

export const isLiteral = (source: string) => /^["~]/.test(source);

/** Passes each variable that is read before any statement binds it. */
function mapFree(body: Statement[], replace: (name: string) => string): Statement[] {
  const bound = new Set<string>();
  const inCode = (code: string) =>
    code.replace(VARIABLE, (name) => (bound.has(name) ? name : replace(name)));
  return body.flatMap((statement) => {
    const mapped = mapLeaves([statement], (source) =>
      isLiteral(source) ? source.replace(INTERPOLATION, inCode) : inCode(source),
    );
    for (const name of patternOf(statement.code).match(VARIABLE) ?? []) bound.add(name);
    return mapped;
  });
}

function patternOf(code: Expr | undefined): string {
  return typeof code === "object" && code.kind === "match" ? code.pattern : "";
}

/** A variable takes the test's own name for it, until the new code binds it anew. */
export function renamed(body: Statement[], names: Record<string, string | undefined>): Statement[] {
  
  return mapFree(body, (name) => (Object.hasOwn(names, name) && names[name]) || name);
}

export function freeVariables(body: Statement[]): string[] {
  const names = new Set<string>();
  mapFree(body, (name) => names.add(name) && name);
  return [...names];
}
