import { createRequire } from "node:module";
import type * as babel from "@babel/parser";
import { causeOf, UsageError } from "../system/errors.ts";
import { normalized, type Span } from "../system/lines.ts";

type Statement = ReturnType<typeof babel.parse>["program"]["body"][number];

/** A statement of a test file, or of a `describe` in it. */
export interface Item extends Span {
  kind: "import" | "declaration" | "test" | "other";
  /** A test's title, the module of an import, or what a statement calls, such as "test.use". */
  name: string;
  /** The names that it declares or imports. */
  binds: string[];
  /** The first line of the comment above it, or else its own. */
  top: number;
  nested: boolean;
}

export function outlineOf(source: string): Item[] {
  // Babel is slow to load, and most commands never read a TypeScript file.
  const { parse }: typeof babel = createRequire(import.meta.url)("@babel/parser");
  const text = normalized(source);
  try {
    const { body } = parse(text, { sourceType: "module", plugins: ["typescript"] }).program;
    return body.flatMap((statement) => itemsOf(statement, text, false));
  } catch (error) {
    throw new UsageError(`It is not valid TypeScript: ${causeOf(error)}`);
  }
}

function itemsOf(statement: Statement, text: string, nested: boolean): Item[] {
  const [first, last] = [statement.loc?.start.line ?? 0, statement.loc?.end.line ?? 0];
  const comment = statement.leadingComments?.findLast(({ loc }) => loc?.end.line === first - 1);
  const top = comment?.loc?.start.line ?? first;
  const item: Item = { kind: "other", name: "", binds: [], top, first, last, nested };

  if (statement.type === "ImportDeclaration") {
    const binds = statement.specifiers.map(({ local }) => local.name);
    return [{ ...item, kind: "import", name: statement.source.value, binds }];
  }
  if (statement.type === "FunctionDeclaration" || statement.type === "VariableDeclaration") {
    const ids =
      "declarations" in statement ? statement.declarations.map(({ id }) => id) : [statement.id];
    const binds = ids.flatMap((id) => (id?.type === "Identifier" ? id.name : []));
    return [{ ...item, kind: "declaration", binds }];
  }
  if (statement.type !== "ExpressionStatement") return [item];
  const call = statement.expression;
  if (call.type !== "CallExpression") return [item];
  const callee = text.slice(call.callee.start ?? 0, call.callee.end ?? 0);
  const [title, callback] = [call.arguments[0], call.arguments.at(-1)];
  if (
    /^(test|it)(\.(only|skip|fixme|concurrent))?$/.test(callee) &&
    title?.type === "StringLiteral"
  ) {
    return [{ ...item, kind: "test", name: title.value }];
  }
  const body = callback?.type === "ArrowFunctionExpression" ? callback.body : undefined;
  const inner = /\bdescribe\b/.test(callee) && body?.type === "BlockStatement" ? body.body : [];
  return [{ ...item, name: callee }, ...inner.flatMap((each) => itemsOf(each, text, true))];
}
