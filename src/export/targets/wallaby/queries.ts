import { longest } from "../../../analysis/names.ts";
import type { WallabyLookup, WallabyQuery } from "../../../libraries/browsers/wallaby.ts";
import { pipeLambda } from "../../elixir/browser/library.ts";
import { type Call, call, type Expr, keywords, list, string } from "../../elixir/syntax/nodes.ts";

export function lookup({ method, value, text }: WallabyLookup, ...more: Expr[]): Call {
  return call(
    `Query.${method}`,
    string(value),
    ...keywords({ text: text && string(text) }),
    ...more,
  );
}

/** The query as a helper's argument: a list with its scope's query first, if it has a scope. */
export function locator(query: WallabyQuery): Expr {
  return query.scope ? list([lookup(query.scope), lookup(query)]) : lookup(query);
}

export function inScope(scope: WallabyLookup | undefined, ...stages: Call[]): Call[] {
  return scope ? [call("find", lookup(scope), pipeLambda("scope", stages))] : stages;
}

export function inFrames({ frames = [] }: WallabyQuery, stages: Call[]): Call[] {
  if (frames.length === 0) return stages;
  const entries = frames.map((frame) =>
    typeof frame === "string"
      ? call("Query.css", string(frame))
      : call("Query.css", '"iframe"', ...keywords({ count: ":any", at: `${frame}` })),
  );
  return [
    ...entries.map((each) => call("focus_frame", each)),
    ...stages,
    call("focus_default_frame"),
  ];
}

const TEXTS = String.raw`(?::lexbor-contains\((?:"[^"\\]*"|'[^'\\]*')\))+`;
const BY_TEXT = new RegExp(
  String.raw`^([^()]+?)(:has\(\w*${TEXTS}\)|${TEXTS})(?: (?![>+~])(.+))?$`,
);

/** Standard CSS cannot match text, so move it to the `text` option of the query or of a scope. */
export function inStandardCss(
  selector: string,
  text?: string,
): { scope?: WallabyLookup; selector: string; text?: string } {
  const [, value, pieces = "", rest] = BY_TEXT.exec(selector) ?? [];
  const texts = [...pieces.matchAll(/\((["'])(.*?)\1\)/g)].map(([, , each = ""]) => each);
  const own = longest(texts);
  if (value && rest) return { scope: { method: "css", value, text: own }, selector: rest, text };
  return value && (!text || text.includes(own))
    ? { selector: value, text: text ?? own }
    : { selector, text };
}
