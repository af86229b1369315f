import type { Field } from "../../../project/facts.ts";
import { escapeString, numberLiteral } from "../syntax/literal.ts";
import { call, type Expr, list, string } from "../syntax/nodes.ts";

const SIGILS: [RegExp, string, RegExp, string][] = [
  [/^date$/, "D", /^\d{4}-\d\d-\d\d$/, ""],
  [/^time/, "T", /^\d\d:\d\d:\d\d$/, ""],
  [/^naive_datetime/, "N", /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/, ""],
  [/^utc_datetime/, "U", /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/, "Z"],
];

export const atom = (name: string) =>
  /^[a-z_]\w*[?!]?$/i.test(name) ? `:${name}` : `:"${escapeString(name)}"`;

/** A literal of the field's type, or else a string. `isCast` if a changeset will cast it. */
export function literalFor({ type }: Field, text: string, isCast: boolean): Expr {
  if (type === "boolean" && /^(true|false)$/.test(text)) return text;
  if (type === "array") return list(text.split("\n").map(string));
  if (type === "map" && text === "%{}") return text;
  if (type === "enum") return atom(text);
  if (/^(integer|id)$/.test(type) && /^-?\d{1,15}$/.test(text)) return numberLiteral(Number(text));
  if (type === "float" && /^-?\d+(\.\d+)?$/.test(text)) {
    const number = numberLiteral(Number(text));
    return number.includes(".") ? number : `${number}.0`;
  }
  if (type === "decimal" && !isCast) return call("Decimal.new", string(text));
  const [, sigil, , zone] =
    SIGILS.find(([name, , form]) => name.test(type) && form.test(text)) ?? [];
  const fraction = type.endsWith("_usec") ? ".000000" : "";
  return sigil ? `~${sigil}[${text}${fraction}${zone}]` : string(text);
}

/** The text with the loop's `n` interpolated, so that each copy is unique. */
export function numberedLiteral(text: string): string {
  const at = text.indexOf("@");
  const [start, end] = at > 0 ? [text.slice(0, at), text.slice(at)] : [text, ""];
  const space = at > 0 || /^[a-z\d/:._-]+$/.test(text) ? "" : " ";
  return `"${escapeString(start)}${space}#{n}${escapeString(end)}"`;
}
