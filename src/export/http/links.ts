import type { Element } from "../../html/tree.ts";
import { isStableHref } from "../../selector/parts/stability.ts";
import { pathExpr } from "../elixir/params.ts";
import { type Expr, string } from "../elixir/syntax.ts";
import { phrasesIn } from "../evidence/content.ts";
import { pathAndQuery } from "../evidence/pages.ts";
import { referencesInUrl } from "../evidence/references.ts";
import { trimmedText } from "../floki/tree.ts";
import { wordsOf } from "../ladder/index.ts";
import type { Occasion } from "./occasion.ts";

/** The words that an element is known by. Each is from one run of text, as Floki joins runs badly. */
export function flokiWords(element: Element, { script }: Pick<Occasion, "script">): string[] {
  const runs = phrasesIn(element).map(({ text }) => text);
  const words = wordsOf(element, trimmedText, script.evidence);
  return words.filter((text) => runs.some((run) => run.includes(text)));
}

/**
 * Gives code for an attribute that holds the request's address, with a variable in place of a
 * record's id. Nothing, if the address has another part that changes.
 */
export function addressCode(
  href: string | undefined,
  occasion: Occasion,
): (() => Expr) | undefined {
  const { url } = occasion.message;
  if (!href?.startsWith("/")) return undefined;
  if (referencesInUrl(href).length === 0)
    return isStableHref(href) ? () => string(href) : undefined;
  return href === pathAndQuery(url) ? () => pathExpr(url, occasion) : undefined;
}
