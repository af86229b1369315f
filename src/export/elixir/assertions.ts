// Assertions that are the same in every Elixir library.

import { escapeRegExp } from "es-toolkit";
import type { StoredRecord } from "../../analysis/outcomes/postconditions/stored.ts";
import type { Assertion } from "../../plan/target.ts";
import { literalFor } from "./setup/literals.ts";
import { assertion, call, type Expr, keyword, string } from "./syntax/nodes.ts";

export function storedAssertion({ repo, schema, values }: StoredRecord): Expr {
  const clauses = values.map(({ field, value }) =>
    keyword(field.name, literalFor(field, value, true)),
  );
  return assertion("assert", call(`${repo}.get_by`, schema.module, ...clauses));
}

export function mailAssertion(to: string): Expr {
  return call("assert_emailed", string(to));
}

/** An assertion's text for `=~`: a string, or a regex if it has to be all of an element's text. */
export function textFilter({ text = "", exact }: Assertion, isTrimmed = true): Expr {
  const space = isTrimmed ? "" : "\\s*";
  const escaped = escapeRegExp(text).replaceAll("/", "\\/");
  return exact ? `~r/^${space}${escaped}${space}$/` : string(text);
}

/** Whether a text is plain enough to stand in a regex. */
export function fitsRegex(text: string): boolean {
  return /^[\w $€£%.,:+-]+$/.test(text);
}
