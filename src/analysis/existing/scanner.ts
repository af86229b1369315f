// Scans a recording's pages for each record's values from before the flow changed them.

import { ancestors, type Element } from "../../html/tree.ts";
import { closest } from "../../page/lookup.ts";
import type { ProjectFacts } from "../../project/facts.ts";
import { schemaNamed } from "../../project/records.ts";
import { CONTROL_WORDS, NAMED, RECORD, singular } from "../conventions.ts";
import { memoizePermanently } from "../memo.ts";
import { isEvent, isGet, valuesIn } from "../messages/messages.ts";
import { words } from "../names.ts";
import { lettersAndDigits } from "../outcomes/stable-text.ts";
import { flashesIn, isErrorFlash, plainText } from "../pages/content.ts";
import { iterateSteps } from "../pages/folding.ts";
import { pathAndQuery, type TestPage } from "../pages/test-page.ts";
import { type CreatedRecords, mayCreate } from "../records/records.ts";
import { type AnalyzedStep, fieldName, isEdit } from "../steps.ts";
import { submission } from "../submissions.ts";
import { idKey, keysInPath, type RecordKey } from "./keys.ts";
import type { RecordOccurrence } from "./occurrence.ts";
import { occurrencesIn } from "./occurrences.ts";
import { ExistingRecord } from "./record.ts";
import { isState, nameField, recordName, settableFields } from "./schemas.ts";
import { partsOfName } from "./values.ts";

export function occurrencesOn({ root, url }: TestPage, facts: ProjectFacts): RecordOccurrence[] {
  return occurrencesIn(root, facts, url.pathname, url.search);
}

const indexKey = ({ schema, field, text }: RecordKey) => `${schema.module} ${field} ${text}`;

export class RecordScanner {
  readonly all: ExistingRecord[] = [];
  /** Null for a record that the flow created. */
  readonly #byKey = new Map<string, ExistingRecord | null>();
  /** The URLs at which each page has already been scanned. */
  readonly #read = new Map<Element, Set<string>>();
  readonly #typed = new Set<string>();
  readonly #submitted = new Set<string>();
  /** The typed values of the forms that were accepted as new records. */
  readonly #saved = new Set<unknown>();

  constructor(
    steps: AnalyzedStep[],
    private readonly records: CreatedRecords,
    private readonly facts: ProjectFacts,
  ) {
    for (const step of iterateSteps("Finding existing records", steps)) {
      if (step.page) this.#readPage(step.page, step.index - 1);
      this.#follow(step);
      // Skip a 404 page: the record in its path does not exist.
      const isMissing = step.effect.requests.some(({ status }) => status === 404);
      if (step.after && isMissing) this.#markRead(step.after);
      if (step.after) this.#readPage(step.after, step.index);
      if (wasForbidden(step)) this.#disown(step);
    }
  }

  find(key: RecordKey): ExistingRecord | undefined {
    return this.#byKey.get(indexKey(key)) ?? undefined;
  }

  #markRead({ root, url }: TestPage): void {
    this.#read.set(root, (this.#read.get(root) ?? new Set<string>()).add(pathAndQuery(url)));
  }

  #readPage(page: TestPage, after: number): void {
    if (this.#read.get(page.root)?.has(pathAndQuery(page.url))) return;
    this.#markRead(page);
    const occurrences = occurrencesOn(page, this.facts);
    for (const { keys } of occurrences.filter((each) => this.#hasSavedName(each)))
      for (const key of keys.every((each) => !this.#byKey.has(indexKey(each))) ? keys : [])
        this.#byKey.set(indexKey(key), null);
    for (const occurrence of occurrences) {
      const record = this.#recordOf(occurrence, after);
      if (!record) continue;
      record.isNested ||= !!occurrence.list;
      for (const shown of occurrence.values) record.learn(shown);
      for (const { field, key, encloses } of occurrence.parents) {
        if (record.frozen.has(field.name)) continue;
        const parent = this.#recordOf({ as: "mention", keys: [key], values: [] }, after);
        const known = record.parents.get(field.name);
        if (parent && parent !== record && (!known || (encloses && !known.encloses)))
          record.parents.set(field.name, { record: parent, encloses });
      }
    }
  }

  /** Whether the record's name was submitted as a new record's, so the flow created it. */
  #hasSavedName({ keys: [{ schema }], values }: RecordOccurrence): boolean {
    return values.some(({ field, text }) => field === nameField(schema) && this.#saved.has(text));
  }

  #recordOf({ as, keys, values }: Pick<RecordOccurrence, "as" | "keys" | "values">, after: number) {
    const [key] = keys;
    const { schema } = key;
    const naming = nameField(schema);
    const isName = ({ field }: RecordKey) => field === naming?.name && field !== schema.param;
    const name = values.find(({ field }) => field === naming);
    const byName = name && { schema, field: name.field.name, text: name.text };
    let record = keys.map((each) => this.#byKey.get(indexKey(each))).find((e) => e !== undefined);
    // A form identified only by a name may be for a new record.
    if (record === undefined && as === "form" && isName(key)) return undefined;
    const namesake = byName && this.find(byName);
    if (record === undefined && namesake && !namesake.ids.has(key.field)) record = namesake;
    if (record === undefined) {
      record = this.#wasCreated(key, after) ? null : new ExistingRecord(schema, key.text);
      if (record) this.all.push(record);
    }
    for (const each of keys) {
      this.#byKey.set(indexKey(each), record);
      if (!isName(each) || as === "page") record?.ids.set(each.field, each.text);
      if (naming && isName(each))
        record?.learn({ field: naming, text: each.text, source: "guess" });
    }
    if (byName && !this.#byKey.has(indexKey(byName))) this.#byKey.set(indexKey(byName), record);
    return record ?? undefined;
  }

  /** Whether the flow created a record that first appears after the step with index `after`. */
  #wasCreated({ schema, field, text }: RecordKey, after: number): boolean {
    if (field !== idKey(schema, text).field) {
      const slug = lettersAndDigits(text);
      const madeOf = (typed: string) =>
        slug === typed || (typed.length > 3 && slug.includes(typed));
      if ([...this.#submitted].some(madeOf)) return true;
    }
    const created = [recordName(schema), singular(schema.source ?? ""), ""]
      .flatMap((kind) => this.records.created({ kind, id: text }) ?? [])
      .at(0);
    const isOwnKind = created && [recordName(schema), ""].includes(created.kind);
    return !!created && (isOwnKind ? created.step.index <= after : created.step.index === after);
  }

  #follow(step: AnalyzedStep): void {
    if (step.type === "fill") this.#typed.add(lettersAndDigits(step.value));
    if (submission(step)) for (const text of this.#typed) this.#submitted.add(text);
    for (const value of mayCreate(step) ? valuesIn(submission(step)).values() : [])
      if (this.#typed.has(lettersAndDigits(String(value)))) this.#saved.add(value);
    const { element, page, form, sent } = step;
    if (!element || !page) return;
    const occurrences = occurrencesOn(page, this.facts);
    const at = (holder?: Element) => {
      const key = occurrences.findLast((each) => each.element === holder)?.keys[0];
      return key && this.find(key);
    };
    const edited = isEdit(step) && at(form);
    if (edited) {
      const { field } = partsOfName(fieldName(step));
      edited.frozen.add(field);
      edited.changed.add(field);
      return;
    }
    const acts = sent.some((each) => each.kind !== "patch" && !isGet(each));
    const record = acts && (at(form) ?? at(closest(element, (each) => !!at(each))));
    if (!record) return;
    // A row's form may hold buttons that do not submit it.
    if (at(form) && !sent.some((each) => isEvent(each, "click"))) return;
    if (!isRemoval(step)) noteStates(record, element);
    // A click is unlikely to change a text, so a later page may still supply one.
    for (const { name, type } of settableFields(record.schema))
      if (type !== "string" || record.values.has(name)) record.frozen.add(name);
  }

  /** Gives a record another owner, because the user was refused access to it. */
  #disown({ sent, element, page }: AnalyzedStep): void {
    const { facts } = this;
    const asked = sent.flatMap((each) =>
      "url" in each ? keysInPath(facts, each.url.pathname) : [],
    );
    const around = element && page ? [element, ...ancestors(element)] : [];
    const row = around.flatMap((each) =>
      occurrencesOn(page as TestPage, facts).filter((seen) => seen.element === each),
    )[0];
    const key = asked.at(-1) ?? row?.keys[0];
    const record = key && this.find(key);
    const field = record?.schema.fields.find(
      ({ name, parent }) => parent && RECORD.owner.test(name),
    );
    const schema = field?.parent && schemaNamed(facts, field.parent);
    if (record && field && schema)
      record.parents.set(field.name, {
        record: new ExistingRecord(schema, "another"),
        encloses: true,
      });
  }
}

/** Marks the state fields that a button may depend on. "Publish" implies not yet published. */
function noteStates(record: ExistingRecord, button: Element): void {
  const said = words(plainText(button));
  for (const field of settableFields(record.schema)) {
    if (!isState(field) || record.frozen.has(field.name)) continue;
    const stem = NAMED.verbOfFlag(field.name);
    const word = said.find((each) => stem.length > 2 && each.includes(stem));
    if (word && field.type === "boolean") {
      const text = String(!word.startsWith(stem) || said.includes(CONTROL_WORDS.not));
      record.learn({ field, text, source: "guess" });
    }
    record.changed.add(field.name);
  }
}

export const wasForbidden = memoizePermanently(({ effect, after }: AnalyzedStep): boolean => {
  const flashes = after ? flashesIn(after.root) : [];
  return (
    effect.requests.some(({ status }) => status === 403) ||
    flashes.some((flash) => isErrorFlash(flash) && RECORD.forbidden.test(flash.text))
  );
});

function isRemoval({ sent }: AnalyzedStep): boolean {
  return sent.some((each) =>
    each.kind === "event"
      ? RECORD.removes.test(each.event)
      : "method" in each && each.method === "DELETE",
  );
}
