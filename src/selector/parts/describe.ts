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
/** Data attributes that frameworks or scripts set, or that hold secrets. */
const GENERATED_DATA =
  /^data-(phx-(?!theme)|v-|react|radix|headless|turbo|n-|theme|csrf|value$|side$|placement$)|token|secret|key$/;

/** Attributes that say what an element is. State, such as `aria-expanded`, is left out. */
const DESCRIPTIVE = new Map<string, PartKind>([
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

/** An element's tag and attributes. */
interface ElementInfo {
  tag: string;
  attributes: Map<string, string>;
}

/** All of an element's stable parts, most stable first. Its tag is always among them. */
export function describe(
  name: string,
  attributes: Map<string, string>,
  testIds: readonly string[],
): Part[] {
  const tag = typeSelector(name);
  const element = { tag, attributes };
  const parts: Part[] = [];
  let hasTestId = false;
  attributes.forEach((value, key) => {
    if (testIds.includes(key)) hasTestId = true;
    else parts.push(...partsOf(element, key, value));
  });
  if (hasTestId) parts.push(...testIds.flatMap((key) => testIdParts(element, key)));
  parts.push(part(LANDMARKS.has(tag) || tag.includes("-") ? "landmark" : "tag", tag, []));
  return parts.sort((a, b) => rank(a) - rank(b));
}

function isUsable(value: string | undefined): value is string {
  return !!value && value.length <= MAX_TEXT && isPrintable(value);
}

function partsOf(element: ElementInfo, name: string, value: string): Part[] {
  const { tag } = element;
  if (name === "class") return classParts(tag, value);
  if (name === "data-phx-main") return [part("landmark", "", [{ name }])];
  if (name === "href" || name === "action" || name === "src") return urlParts(tag, name, value);
  if (!isUsable(value)) return [];

  const conditions = [{ name, value }];
  if (name === "id") {
    if (isStableId(value)) return [part("id", "", conditions)];
    return isNumberedId(value) ? [part("id", "", conditions, true)] : [];
  }
  if (name === "name") return nameParts(element, value);
  if (name === "value") return tag === "option" ? valueParts(element, "attribute", []) : [];
  if (name.startsWith("phx-")) return BINDING.test(name) ? bindingParts(element, name, value) : [];
  if (name.startsWith("data-"))
    return isDescriptiveData(name, value) ? [part("data", tag, conditions)] : [];
  const reference = ID_REFERENCES.get(name);
  if (reference) return isStableId(value) ? [part(reference, tag, conditions)] : [];
  const kind = DESCRIPTIVE.get(name);
  return kind && !looksRandom(value) ? [part(kind, tag, conditions, hasRecordNumber(value))] : [];
}

/** Whether a data attribute is a word or two that name the element. */
function isDescriptiveData(name: string, value: string): boolean {
  if (!/^data-[a-z-]+$/.test(name) || GENERATED_DATA.test(name) || isStateName(name.slice(5)))
    return false;
  return /^(?!true$|false$)[a-z][a-z #>_-]{1,39}$/i.test(value) && !looksRandom(value);
}

function testIdParts({ attributes }: ElementInfo, name: string): Part[] {
  const value = attributes.get(name);
  if (value === "") return [part("test-id", "", [{ name }])];
  if (!isUsable(value) || looksRandom(value)) return [];
  const own = part("test-id", "", [{ name, value }], hasRecordNumber(value));
  const item = name === "test-selector" ? attributes.get("test-value") : undefined;
  if (!isUsable(item) || looksRandom(item)) return [own];
  const both = [...own.conditions, { name: "test-value", value: item }];
  return [own, part("test-id", "", both, own.numbered || hasRecordNumber(item))];
}

function nameParts(element: ElementInfo, value: string): Part[] {
  if (!isStableId(value)) return [];
  const own = part("name", element.tag, [{ name: "name", value }]);
  // Other fields' values are what someone typed, or a token.
  const type = element.attributes.get("type") ?? "";
  const isFixed = element.tag === "button" || /^(radio|checkbox|submit)$/i.test(type);
  return isFixed ? [own, ...valueParts(element, "name", own.conditions)] : [own];
}

function valueParts({ tag, attributes }: ElementInfo, kind: PartKind, others: Condition[]): Part[] {
  const value = attributes.get("value");
  if (!isUsable(value) || looksRandom(value)) return [];
  return [part(kind, tag, [...others, { name: "value", value }], hasRecordNumber(value))];
}

function bindingParts({ tag, attributes }: ElementInfo, name: string, value: string): Part[] {
  // A list of JS commands is not stable: it changes whenever an effect is added.
  if (value.startsWith("[") || !isStableValue(value)) return [];
  const own = part("binding", tag, [{ name, value }]);
  const payload = [...attributes]
    .filter(
      ([key, text]) => /^phx-value-[a-z_-]+$/.test(key) && isUsable(text) && isStableValue(text),
    )
    .map(([key, text]) => ({ name: key, value: text }));
  return payload.length ? [own, part("binding", tag, [...own.conditions, ...payload])] : [own];
}

function classParts(tag: string, list: string): Part[] {
  const parts: Part[] = [];
  for (const value of new Set(list.split(/[ \t\n\r\f]+/))) {
    if (!isStableClass(value) || !isUsable(value) || /\s/.test(value)) continue;
    const shown = tag === "div" || tag === "span" ? "" : tag;
    parts.push(part("class", shown, [{ name: "class", operator: "~=", value }]));
    if (parts.length === MAX_CLASSES) break;
  }
  return parts;
}
