import { valuesIn } from "../../messages/messages.ts";
import { plainText } from "../../pages/content.ts";
import type { AnalyzedStep } from "../../steps.ts";
import type { ExistingRecord } from "../record.ts";

/** A record that a step needs, and the fields whose values matter to it. */
export interface RequiredRecord {
  record: ExistingRecord;
  fields?: string[];
  /** Asks for a full page of rows, starting with `record`. Copies of it make up the count. */
  fills?: { rows: ExistingRecord[]; count: number };
}

/** What a step did to a list of existing records, with the rows to set up and assert. */
export interface ListOperation {
  kind: "filter" | "sort" | "page" | "drag";
  /** A row that appeared, stayed or now sorts first. */
  shown?: ExistingRecord;
  /** A row that disappeared or now sorts later. */
  other?: ExistingRecord;
  needs: RequiredRecord[];
  /** No known field value explains the change in the list. */
  isUnexplained?: boolean;
}

/** A list's records before a step, and after it. */
export interface ListPair {
  before: ExistingRecord[];
  now: ExistingRecord[];
}

/** What a step asked for, as pairs of a param's last key and its value. */
export type Params = [string, string][];

/** The step's params, except those already in the page's query, which links and forms repeat. */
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

/** The step's event, path, params and label, joined for keyword matching. */
export function requestKeywords(step: AnalyzedStep): string {
  const sent = step.sent.map((each) => (each.kind === "event" ? each.event : each.url.pathname));
  const label = step.type === "click" && step.element ? plainText(step.element) : "";
  const own = sent.filter((each) => each !== step.page?.url.pathname);
  return [...own, ...paramsOf(step).flat(), label].join(" ");
}
