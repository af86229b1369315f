import { valuesIn } from "../../messages/messages.ts";
import { plainText } from "../../pages/content.ts";
import type { AnalyzedStep } from "../../steps.ts";
import type { ExistingRecord } from "../record.ts";

/** A record that a step needs, and the fields whose values matter to it. */
export interface RequiredRecord {
  record: ExistingRecord;
  fields?: string[];
  /** The rows of a full page, of which `record` is the first. Copies stand in for the others. */
  fills?: { rows: ExistingRecord[]; count: number };
}

/** What a step did to a list of existing records. The set-up makes these rows, and the test asserts them. */
export interface ListOperation {
  kind: "filter" | "sort" | "page" | "drag";
  /** A row that came or stayed, or that now comes first. */
  shown?: ExistingRecord;
  /** A row that is left out, or that now comes later. */
  other?: ExistingRecord;
  needs: RequiredRecord[];
  /** No value that the set-up knows explains what the list did. */
  isUnexplained?: boolean;
}

/** A list's records before a step, and after it. */
export interface ListPair {
  before: ExistingRecord[];
  now: ExistingRecord[];
}

/** What a step asked for, as pairs of a param's last key and its value. */
export type Params = [string, string][];

/** Only what differs from the page's own query, which links and forms carry along. */
export function paramsOf({ sent, page }: AnalyzedStep): Params {
  const pairs = sent.flatMap((each) =>
    each.kind === "patch" ? [...each.url.searchParams] : [...valuesIn(each)],
  );
  // A form sends all its fields when one changes.
  const changed = sent.find((each) => each.kind === "event")?.field;
  return pairs
    .filter(([name]) => !changed || name === changed)
    .flatMap(([name, value]) => [value].flat().map((each): Params[0] => [name, String(each)]))
    .filter(([name, value]) => value && page?.url.searchParams.get(name) !== value)
    .map(([name, value]) => [name.match(/\w+/g)?.at(-1) ?? "", value]);
}

/** All the words of what a step asked for: its event, its path, its params and its label. */
export function requestKeywords(step: AnalyzedStep): string {
  const sent = step.sent.map((each) => (each.kind === "event" ? each.event : each.url.pathname));
  const label = step.type === "click" && step.element ? plainText(step.element) : "";
  const own = sent.filter((each) => each !== step.page?.url.pathname);
  return [...own, ...paramsOf(step).flat(), label].join(" ");
}
