// Reads and rewrites the strings of a finished test.

import { unescape as unescapeHtml } from "es-toolkit";
import { hasMarker, isMarker, replaceMarkers } from "../../../analysis/existing/markers.ts";
import type { TestText } from "../../../plan/setup/model.ts";
import { escapeString, stringLiteral } from "../syntax/literal.ts";
import { type Expr, mapLeaves, type Statement } from "../syntax/nodes.ts";

const LITERAL = /^(?:"(.*)"|~p"(.*)"|~s\|(.*)\||~r\/\^(?:\\s\*)?(.*?)(?:\\s\*)?\$\/)$/s;

export function stringsInTest(body: Statement[]): TestText[] {
  const texts: TestText[] = [];
  let step = 0;
  const read = (source: string, steps: number[]) => {
    step = steps.at(-1) ?? step;
    const content = LITERAL.exec(source)?.slice(1).join("") ?? (hasMarker(source) && source);
    const text = (content || "").replace(/\\(.)/g, (_, next) => (next === "n" ? "\n" : next));
    if (text) texts.push({ text: unescapeHtml(text), step });
    return source;
  };
  mapLeaves(body, read);
  return texts;
}

/** Replaces markers with `codeFor`: an id, a slug or, in a `~p` path, perhaps the record itself. */
export function withVariables(
  body: Statement[],
  codeFor: (index: number, text: string, inRoute: boolean) => string,
  renamed: [string, string][],
): Statement[] {
  return mapLeaves(body, (source): Expr => {
    const isLiteralOf = (text: string) =>
      source === stringLiteral(text) || source === `"${escapeString(text)}"`;
    const [, edited] = renamed.find(([old]) => isLiteralOf(old)) ?? [];
    if (edited !== undefined) return stringLiteral(edited);

    const queryAt = source.includes("?") ? source.indexOf("?") : Infinity;
    return replaceMarkers(source, (index, text, offset) => {
      const code = codeFor(index, text, source.startsWith("~p") && offset < queryAt);
      return isMarker(source) ? code : `#{${code}}`;
    });
  });
}
