import { type Condition, type Part, type PartKind, part, rank, typeSelector } from "./part.ts";
import {
  hasRecordNumber,
  isRecordSegment,
  isStableClass,
  isStableHref,
  isStableId,
  isStableValue,
  looksRandom,
} from "./stability.ts";
import type { Tree } from "./tree.ts";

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
const MAX_URL = 240;

const BINDING = /^phx-(click|submit|change|keydown|keyup|blur|focus|hook)$/;
const LANDMARK =
  /^(html|head|body|main|nav|header|footer|aside|form|dialog|search|table|thead|tfoot|h1)$|-/;

/** Attributes that say what an element is. State, such as `aria-expanded`, is left out. */
const WORDING = new Map<string, PartKind>([
  ["aria-label", "aria"],
  ["placeholder", "attribute"],
  ["alt", "attribute"],
  ["title", "attribute"],
  ["role", "landmark"],
  ["type", "landmark"],
  ["rel", "landmark"],
  ["data-method", "landmark"],
  ["hreflang", "landmark"],
]);
const ID_REFERENCES = new Map<string, PartKind>([
  ["for", "name"],
  ["aria-labelledby", "aria"],
  ["aria-controls", "aria"],
]);

/** One element as the rules below read it. */
interface Subject {
  tag: string;
  names: string[];
  get(name: string): string | undefined;
}

/** Every lasting fact about an element, sturdiest first. The last resort is its tag. */
export function describe<E>(tree: Tree<E>, element: E, testIds: readonly string[]): Part[] {
  const tag = typeSelector(tree.name(element));
  const names = tree.attributeNames(element);
  const subject = { tag, names, get: (name: string) => tree.attribute(element, name) };
  const parts: Part[] = [];
  for (const name of testIds) if (names.includes(name)) parts.push(...testIdParts(subject, name));
  for (const name of names) if (!testIds.includes(name)) parts.push(...partsOf(subject, name));
  parts.push(part(LANDMARK.test(tag) ? "landmark" : "tag", tag, []));
  return parts.sort((a, b) => rank(a) - rank(b));
}

/** CSS cannot spell a NUL or half a surrogate pair, and line breaks read badly. */
function isWritable(value: string | undefined, limit = MAX_TEXT): value is string {
  return !!value && value.length <= limit && !/[\p{Cc}\p{Cs}]/u.test(value);
}

function partsOf(subject: Subject, name: string): Part[] {
  const { tag } = subject;
  if (name === "class") return classParts(subject);
  if (name === "data-phx-main") return [part("landmark", "", [{ name }])];
  if (name === "href" || name === "action" || name === "src") return urlParts(subject, name);
  if (name === "name") return nameParts(subject);
  if (name === "value" && tag === "option") return valueParts(subject, "attribute", []);
  if (BINDING.test(name)) return bindingParts(subject, name);

  const kind = name === "id" ? name : (WORDING.get(name) ?? ID_REFERENCES.get(name));
  const value = kind && subject.get(name);
  if (!kind || !isWritable(value)) return [];
  const conditions = [{ name, value }];
  if (kind === "id") return isStableId(value) ? [part(kind, "", conditions)] : [];
  if (ID_REFERENCES.has(name)) return isStableId(value) ? [part(kind, tag, conditions)] : [];
  return looksRandom(value) ? [] : [part(kind, tag, conditions, hasRecordNumber(value))];
}

function testIdParts({ get }: Subject, name: string): Part[] {
  const value = get(name);
  if (value === "") return [part("test-id", "", [{ name }])];
  if (!isWritable(value) || looksRandom(value)) return [];
  const own = part("test-id", "", [{ name, value }], hasRecordNumber(value));
  const item = name === "test-selector" ? get("test-value") : undefined;
  if (!isWritable(item) || looksRandom(item)) return [own];
  const both = [...own.conditions, { name: "test-value", value: item }];
  return [own, part("test-id", "", both, own.numbered || hasRecordNumber(item))];
}

function nameParts(subject: Subject): Part[] {
  const value = subject.get("name");
  if (!isWritable(value) || !isStableId(value)) return [];
  const own = part("name", subject.tag, [{ name: "name", value }]);
  // Other fields' values are what someone typed, or a token.
  const fixed =
    subject.tag === "button" || /^(radio|checkbox|submit)$/i.test(subject.get("type") ?? "");
  return fixed ? [own, ...valueParts(subject, "name", own.conditions)] : [own];
}

function valueParts({ tag, get }: Subject, kind: PartKind, others: Condition[]): Part[] {
  const value = get("value");
  if (!isWritable(value) || looksRandom(value)) return [];
  return [part(kind, tag, [...others, { name: "value", value }], hasRecordNumber(value))];
}

function bindingParts({ tag, names, get }: Subject, name: string): Part[] {
  const value = get(name);
  // A list of JS commands is no name: it changes whenever an effect is added.
  if (!isWritable(value) || value.startsWith("[") || !isStableValue(value)) return [];
  const own = part("binding", tag, [{ name, value }]);
  const payload = names
    .filter((key) => /^phx-value-[a-z_-]+$/.test(key))
    .map((key) => ({ name: key, value: get(key) }))
    .filter((next) => isWritable(next.value) && isStableValue(next.value));
  return payload.length ? [own, part("binding", tag, [...own.conditions, ...payload])] : [own];
}

function urlParts({ tag, get }: Subject, name: string): Part[] {
  const value = get(name);
  if (!isWritable(value, MAX_URL) || /^(data|blob|javascript):/i.test(value)) return [];
  const kind = name === "src" ? "attribute" : value === "#" ? "landmark" : "href";
  if (isStableHref(value)) return [part(kind, tag, [{ name, value }])];

  const parts: Part[] = [];
  // Footnotes and other sites have numbers that our database did not give them.
  const isFootnote = /^#.*(note|ref|fn|cite|section)/i.test(value);
  const isElsewhere = /^(https?:)?\/\/(?!localhost|127\.|\[|[^/]*\.(localhost|test)\b)/.test(value);
  if ((isFootnote || isElsewhere) && !/token|signature|__SECRET/i.test(value)) {
    parts.push(part(kind, tag, [{ name, value }], true));
  }
  const around = aroundRecords(name, value);
  if (around.length > 0) parts.push(part("attribute", tag, around));
  return parts;
}

/** `/products/4/edit` starts with `/products/` and ends with `/edit`, whatever the record. */
function aroundRecords(name: string, url: string): Condition[] {
  if (!/^\/[^/][^?#]*$/.test(url)) return [];
  const segments = url.split("/");
  const start = segments.slice(0, segments.findIndex(isRecordSegment)).join("/");
  const end = segments.slice(segments.findLastIndex(isRecordSegment) + 1).join("/");
  const conditions: Condition[] = [];
  if (start) conditions.push({ name, operator: "^=", value: `${start}/` });
  if (end) conditions.push({ name, operator: "$=", value: `/${end}` });
  return conditions;
}

function classParts({ tag, get }: Subject): Part[] {
  const parts: Part[] = [];
  for (const value of new Set(get("class")?.split(/[ \t\n\r\f]+/))) {
    if (!isWritable(value) || /\s/.test(value) || !isStableClass(value)) continue;
    const shown = tag === "div" || tag === "span" ? "" : tag;
    parts.push(part("class", shown, [{ name: "class", operator: "~=", value }]));
    if (parts.length === MAX_CLASSES) break;
  }
  return parts;
}
