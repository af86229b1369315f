// Floki before 0.38 and LazyHTML before 0.1.7 have no selector for "the row with this text". The
// planner writes `tr:contains("Kite") a` all the same, and here that becomes a call to a helper.

import { helperRowIn } from "../../locators/engines.ts";
import { type Call, call, type Expr, rewritten } from "./syntax/nodes.ts";

/** The source of `row_in(html, selector, text)`. */
export function rowHelper(usesFloki: boolean): string {
  const [library, parse, query, input] = usesFloki
    ? ["Floki", "parse_document!", "find", `Floki.attribute(row, "input", "value")`]
    : ["LazyHTML", "from_document", "query", `LazyHTML.attribute(row["input"], "value")`];
  return `# A selector for the row that shows this text: its id, or else its position.
defp row_in(html, selector, text) do
  rows = html |> ${library}.${parse}() |> ${library}.${query}(selector)
  texts = fn row -> [${library}.text(row) | ${input}] end
  index = Enum.find_index(rows, &(Enum.join(texts.(&1), " ") =~ text))

  case index && ${library}.attribute(Enum.at(rows, index), "id") do
    nil -> "#no-such-row"
    [id] -> ~s|[id="#{id}"]|
    [] -> "#{selector}:nth-of-type(#{index + 1})"
  end
end`;
}

/** The row that a string literal's selector begins with. Its parts are still escaped. */
export function rowInLiteral(literal: Expr | undefined) {
  if (typeof literal !== "string") return undefined;
  const body = /^~s\|(.*)\|$/s.exec(literal)?.[1] ?? /^"(.*)"$/s.exec(literal)?.[1];
  const row = body && helperRowIn(body.replaceAll('\\"', '"'));
  if (!row) return undefined;
  const escaped = (text: string) => text.replaceAll('"', '\\"');
  return { args: [`"${escaped(row.rows)}"`, `"${row.text}"`], rest: escaped(row.rest) };
}

/** The code with a call for each such row. `find` writes that call from the selector and the text. */
export function withRowCalls<Code extends Expr>(code: Code, find: (args: string[]) => Call): Code {
  return rewritten(code, (each) => {
    // Only a call's first string is a selector. The others may be anything that was typed.
    const at = each.args.findIndex((arg) => typeof arg === "string" && /^("|~s)/.test(arg));
    const row = rowInLiteral(each.args[at]);
    if (!row) return each;
    const found = find(row.args);
    return call(
      each.name,
      ...each.args.with(at, row.rest ? interpolation(found, row.rest) : found),
    );
  });
}

function interpolation(found: Call, rest: string): Expr {
  return { kind: "interpolation", value: found, rest };
}
