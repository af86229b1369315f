import {
  attributeSelector,
  classSelector,
  cssIdentifier,
  idSelector,
  isPrintable,
} from "../escape.ts";

/** What a part rests on, sturdiest first. */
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

/** A test of one attribute. Without a value, it need only be there. */
export interface Condition {
  name: string;
  value?: string;
  operator?: "~=" | "^=" | "$=";
}

/** One fact about an element, as a compound selector such as `input[name="q"]`. */
export interface Part {
  kind: PartKind;
  /** Escaped. Empty for any element. */
  tag: string;
  conditions: Condition[];
  css: string;
  /** It holds a number that may differ with other data, so it is a last resort before position. */
  numbered: boolean;
}

export function part(kind: PartKind, tag: string, conditions: Condition[], numbered = false): Part {
  let css = tag;
  for (const condition of conditions) css += conditionSelector(condition);
  return { kind, tag, conditions, css: css || "*", numbered };
}

/** Two facts about the same element, as one. */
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
