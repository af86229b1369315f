import { isPrintable } from "../escape.ts";
import { isStateName } from "./class-names.ts";
import { type Condition, type Part, type PartKind, part, rank, typeSelector } from "./part.ts";
import {
  hasRecordNumber,
  isNumberedId,
  isStableClass,
  isStableId,
  isStableValue,
  looksRandom,
} from "./stability.ts";
import { urlParts } from "./url-parts.ts";

export const TEST_ID_ATTRIBUTES = [
  "data-testid",
  "data-test-id",
  "data-test",
  "data-cy",
  "data-qa",
  "data-role",
  "test-selector",
];

const MAX_CLASSES = 3;
const MAX_TEXT = 80;

const BINDING = /^phx-(click|submit|change|keydown|keyup|blur|focus|hook)$/;
const LANDMARKS = new Set(
  "html head body main nav header footer aside form dialog search table thead tfoot h1".split(" "),
);
/** Written by frameworks or by scripts, or secret. */
const FOREIGN_DATA =
  /^data-(phx-(?!theme)|v-|react|radix|headless|turbo|n-|theme|csrf|value$|side$|placement$)|token|secret|key$/;

/** Attributes that say what an element is. State, such as `aria-expanded`, is left out. */
const WORDING = new Map<string, PartKind>([
  ["aria-label", "aria"],
  ["placeholder", "attribute"],
  ["alt", "attribute"],
  ["title", "attribute"],
  ["hreflang", "attribute"],
  ["role", "landmark"],
  ["type", "landmark"],
  ["rel", "landmark"],
  ["target", "landmark"],
]);
const ID_REFERENCES = new Map<string, PartKind>([
  ["for", "name"],
  ["aria-labelledby", "aria"],
  ["aria-controls", "aria"],
]);

/** One element as the rules below read it. */
interface Subject {
  tag: string;
  attributes: Map<string, string>;
}

/** Every lasting fact about an element, sturdiest first. One of them is its tag. */
export function describe(
  name: string,
  attributes: Map<string, string>,
  testIds: readonly string[],
): Part[] {
  const tag = typeSelector(name);
  const subject = { tag, attributes };
  const parts: Part[] = [];
  let hasTestId = false;
  attributes.forEach((value, key) => {
    if (testIds.includes(key)) hasTestId = true;
    else parts.push(...partsOf(subject, key, value));
  });
  if (hasTestId) parts.push(...testIds.flatMap((key) => testIdParts(subject, key)));
  parts.push(part(LANDMARKS.has(tag) || tag.includes("-") ? "landmark" : "tag", tag, []));
  return parts.sort((a, b) => rank(a) - rank(b));
}

function isWritable(value: string | undefined): value is string {
  return !!value && value.length <= MAX_TEXT && isPrintable(value);
}

function partsOf(subject: Subject, name: string, value: string): Part[] {
  const { tag } = subject;
  if (name === "class") return classParts(tag, value);
  if (name === "data-phx-main") return [part("landmark", "", [{ name }])];
  if (name === "href" || name === "action" || name === "src") return urlParts(tag, name, value);
  if (!isWritable(value)) return [];

  const conditions = [{ name, value }];
  if (name === "id") {
    if (isStableId(value)) return [part("id", "", conditions)];
    return isNumberedId(value) ? [part("id", "", conditions, true)] : [];
  }
  if (name === "name") return nameParts(subject, value);
  if (name === "value") return tag === "option" ? valueParts(subject, "attribute", []) : [];
  if (name.startsWith("phx-")) return BINDING.test(name) ? bindingParts(subject, name, value) : [];
  if (name.startsWith("data-"))
    return isLabelling(name, value) ? [part("data", tag, conditions)] : [];
  const reference = ID_REFERENCES.get(name);
  if (reference) return isStableId(value) ? [part(reference, tag, conditions)] : [];
  const kind = WORDING.get(name);
  return kind && !looksRandom(value) ? [part(kind, tag, conditions, hasRecordNumber(value))] : [];
}

/** Whether a data attribute is a word or two that name the element. */
function isLabelling(name: string, value: string): boolean {
  if (!/^data-[a-z-]+$/.test(name) || FOREIGN_DATA.test(name) || isStateName(name.slice(5)))
    return false;
  return /^(?!true$|false$)[a-z][a-z #>_-]{1,39}$/i.test(value) && !looksRandom(value);
}

function testIdParts({ attributes }: Subject, name: string): Part[] {
  const value = attributes.get(name);
  if (value === "") return [part("test-id", "", [{ name }])];
  if (!isWritable(value) || looksRandom(value)) return [];
  const own = part("test-id", "", [{ name, value }], hasRecordNumber(value));
  const item = name === "test-selector" ? attributes.get("test-value") : undefined;
  if (!isWritable(item) || looksRandom(item)) return [own];
  const both = [...own.conditions, { name: "test-value", value: item }];
  return [own, part("test-id", "", both, own.numbered || hasRecordNumber(item))];
}

function nameParts(subject: Subject, value: string): Part[] {
  if (!isStableId(value)) return [];
  const own = part("name", subject.tag, [{ name: "name", value }]);
  // Other fields' values are what someone typed, or a token.
  const type = subject.attributes.get("type") ?? "";
  const isFixed = subject.tag === "button" || /^(radio|checkbox|submit)$/i.test(type);
  return isFixed ? [own, ...valueParts(subject, "name", own.conditions)] : [own];
}

function valueParts({ tag, attributes }: Subject, kind: PartKind, others: Condition[]): Part[] {
  const value = attributes.get("value");
  if (!isWritable(value) || looksRandom(value)) return [];
  return [part(kind, tag, [...others, { name: "value", value }], hasRecordNumber(value))];
}

function bindingParts({ tag, attributes }: Subject, name: string, value: string): Part[] {
  // A list of JS commands is no name: it changes whenever an effect is added.
  if (value.startsWith("[") || !isStableValue(value)) return [];
  const own = part("binding", tag, [{ name, value }]);
  const payload = [...attributes]
    .filter(
      ([key, text]) => /^phx-value-[a-z_-]+$/.test(key) && isWritable(text) && isStableValue(text),
    )
    .map(([key, text]) => ({ name: key, value: text }));
  return payload.length ? [own, part("binding", tag, [...own.conditions, ...payload])] : [own];
}

function classParts(tag: string, list: string): Part[] {
  const parts: Part[] = [];
  for (const value of new Set(list.split(/[ \t\n\r\f]+/))) {
    if (!isStableClass(value) || !isWritable(value) || /\s/.test(value)) continue;
    const shown = tag === "div" || tag === "span" ? "" : tag;
    parts.push(part("class", shown, [{ name: "class", operator: "~=", value }]));
    if (parts.length === MAX_CLASSES) break;
  }
  return parts;
}
