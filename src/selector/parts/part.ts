import {
  attributeSelector,
  classSelector,
  cssIdentifier,
  idSelector,
  isPrintable,
} from "../escape.ts";

/** The kinds of part, most stable first. */
const PART_KINDS = [
  "test-id",
  "id",
  "name",
  "binding",
  "href",
  "aria",
  "attribute",
  "data",
  "landmark",
  "class",
  "tag",
] as const;

export type PartKind = (typeof PART_KINDS)[number];

/** A condition on one attribute. Without a `value`, the attribute only has to be present. */
export interface Condition {
  name: string;
  value?: string;
  operator?: "~=" | "^=" | "$=";
}

/** A building block of selectors: one compound selector, such as `input[name="q"]`. */
export interface Part {
  kind: PartKind;
  /** Escaped for CSS. Empty to match any tag. */
  tag: string;
  conditions: Condition[];
  css: string;
  /** It contains a number that other data may change, so only a position ranks lower. */
  numbered: boolean;
}

export function part(kind: PartKind, tag: string, conditions: Condition[], numbered = false): Part {
  let css = tag;
  for (const condition of conditions) css += conditionSelector(condition);
  return { kind, tag, conditions, css: css || "*", numbered };
}

/** Combines two parts of the same element. */
export function joinParts(first: Part, second: Part): Part {
  const added = second.conditions.filter((next) => !first.css.includes(conditionSelector(next)));
  const conditions = [...first.conditions, ...added];
  return part(first.kind, first.tag || second.tag, conditions, first.numbered || second.numbered);
}

export function rank({ kind, numbered }: Part): number {
  return PART_KINDS.indexOf(kind) + (numbered ? PART_KINDS.length : 0);
}

/** Empty for names such as `linearGradient`: engines disagree on how their case is matched. */
export function typeSelector(name: string): string {
  if (/^[a-z][a-z\d-]*$/.test(name)) return name;
  return name === name.toLowerCase() && isPrintable(name) ? cssIdentifier(name) : "";
}

function conditionSelector({ name, value, operator }: Condition): string {
  if (value === undefined) return `[${cssIdentifier(name)}]`;
  if (name === "id" && !operator) return idSelector(value);
  if (name === "class" && operator === "~=") return classSelector(value);
  return attributeSelector(name, value, operator);
}
