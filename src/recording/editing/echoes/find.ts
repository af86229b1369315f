import { descendants, type Element, isText } from "../../../html/tree.ts";
import { normalize } from "../../../page/text.ts";
import type { Recording, Step } from "../../format.ts";
import { pageKeys } from "../../pages/keys.ts";
import { namer } from "../../pages/snapshot.ts";
import { fieldOf, isFieldStep, isSameTarget } from "../field-values.ts";
import { type Occurrence, occurrencesOf, type Range } from "./occurrences.ts";

// An echo is text that a page shows because a step entered it. The server does not say which text that
// is, so these rules tell echoes from coincidences, such as a typed 3 and "You have 3 credits".

/** The echoes of one value, by page key. */
export type Echoes = Record<string, Range[]>;

/** A shorter value, or one without letters, often occurs in a sentence by chance. */
const SHORTEST_DISTINCTIVE = 3;

/** Finds the echoes of `text`, which the step at `index` typed, or selected and sent as `sent`. */
export function findEchoes(recording: Recording, index: number, text: string, sent = text): Echoes {
  const { steps, pages } = recording;
  const step = steps[index];
  const value = normalize(text);
  const sentAt = steps.findIndex((each, at) => at >= index && sends(each, normalize(sent)));
  const sender = steps[sentAt];
  if (!step || !isFieldStep(step) || !value || !sender) return {};

  const fills = steps.filter((each) => each.type === "fill");
  const typed = new Set(fills.map((each) => normalize(each.value)));
  const longer = [...typed].filter((each) => each !== value && each.includes(value));
  const occurrencesOn = (key: string) =>
    occurrencesOf(text, pages[key] ?? "", longer).filter(
      ({ element }) => step.type !== "select" || element.name !== "option",
    );

  // Text that was on a page before the value was sent is not an echo.
  const withoutResult = { ...sender, effect: { requests: [], events: [], dialogs: [] } };
  const visited = new Set(pageKeys([...steps.slice(0, sentAt), withoutResult]));
  const earlier = [...visited].flatMap(occurrencesOn).filter(({ inField }) => !inField);
  const old = new Set(earlier.map(({ signature }) => signature));
  const isAppWording = earlier.some(({ row }) => !row);
  const isWord = /\p{L}/u.test(value);
  const isDistinctive = isWord && value.length >= SHORTEST_DISTINCTIVE && !isAppWording;

  const field = fieldOf(recording, step);
  const fieldName = field?.attribs.name;
  const label = lettersOf(field ? namer(field)(field) : step.target.name);
  const isLabelled = ({ prefix, header = prefix }: Occurrence) =>
    label !== "" && ` ${lettersOf(header)}`.endsWith(` ${label}`);

  /** `isShared`: another field was given the same value, so only a label can tell them apart. */
  function likelyEchoes(occurrences: Occurrence[], isShared: boolean): Occurrence[] {
    const candidates = inOwnRows(occurrences, typed);
    const labelled = candidates.filter(isLabelled);
    if (isShared) return labelled;
    if (isDistinctive) return candidates;
    const alone = candidates.filter((each) => each.standsAlone && !isLabelled(each));
    if (isWord) return [...labelled, ...alone];
    if (labelled.length > 0) return labelled;
    const unclaimed = alone.filter(({ header, row }) => !header || typedIn(row, typed) > 1);
    return unclaimed.length === 1 ? unclaimed : [];
  }

  const echoes: Echoes = {};
  const known = new Set<string>();
  let [isShared, isRepeated] = [false, false];
  for (const [at, each] of steps.entries()) {
    if (at !== index && each.type === "fill" && normalize(each.value) === value) {
      if (!isSameTarget(each.target, step.target)) isShared = true;
      // The same value is entered again, so new occurrences belong to that later step.
      else if (at > index) isRepeated = true;
    }
    for (const key of at < sentAt ? [] : pageKeys([each]).filter((key) => !visited.has(key))) {
      visited.add(key);
      const all = occurrencesOn(key);
      const texts = all.filter(({ inField, signature }) => !inField && !old.has(signature));
      const fields = all.filter(
        ({ inField, element }) => inField && !isRepeated && element.attribs.name === fieldName,
      );
      const likely = new Set(isRepeated ? [] : likelyEchoes(texts, isShared));
      const found = texts.filter((one) => likely.has(one) || known.has(one.signature));
      for (const { signature } of found) known.add(signature);
      const ranges = [...fields, ...found].map(({ range }) => range);
      if (ranges.length > 0) echoes[key] = ranges.sort((one, other) => one[0] - other[0]);
    }
  }
  return echoes;
}

/** Whether any of a step's requests or events carries the value. */
function sends({ effect: { requests, events } }: Step, value: string): boolean {
  const queries = requests.map(({ url }) => [...new URL(url).searchParams.values()]);
  const carries = (data: unknown): boolean =>
    typeof data === "object" && data !== null
      ? Object.values(data).some(carries)
      : normalize(String(data ?? "")).includes(value);
  return carries([
    queries,
    requests.map(({ params, body }) => [params, body]),
    events.map((event) => (event.kind === "event" ? [event.params, event.value] : [])),
  ]);
}

/** In each list, keeps only the rows with the most typed values: they show the flow's record. */
function inOwnRows(occurrences: Occurrence[], typed: Set<string>): Occurrence[] {
  const best = new Map<unknown, number>();
  for (const { row } of occurrences)
    best.set(row?.parent, Math.max(best.get(row?.parent) ?? 0, typedIn(row, typed)));
  return occurrences.filter(({ row }) => typedIn(row, typed) === best.get(row?.parent));
}

/** How many different typed values a row shows. */
function typedIn(row: Element | undefined, typed: Set<string>): number {
  const texts = row ? [...descendants(row)].filter(isText).map(({ data }) => normalize(data)) : [];
  return new Set(texts.filter((text) => text !== "" && typed.has(text))).size;
}

/** "Unit price (€):" gives "unit price". */
function lettersOf(text: string): string {
  return normalize(text.toLowerCase().replace(/\P{L}/gu, " "));
}
