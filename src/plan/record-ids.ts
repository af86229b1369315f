import type { Analysis } from "../analysis/index.ts";
import type { Created } from "../analysis/records/records.ts";
import {
  inField,
  type Reference,
  referencesAt,
  referencesInUrl,
} from "../analysis/records/references.ts";
import type { AnalyzedStep } from "../analysis/steps.ts";
import { splitAtSecrets } from "../recording/secrets/placeholders.ts";
import type { Diagnostic } from "./diagnostics.ts";

/** A variable for the id of a record that the flow creates, which differs from run to run. */
export interface RecordId {
  record: Created;
  /** Stands for the id in a call's text. */
  placeholder: string;
  /** Such as "product_id". */
  name: string;
}

/** Reads a record's id only if a later call needs it, from the first page that shows it. */
export class RecordIds {
  readonly used = new Map<Created, RecordId>();
  readonly #readers = new Map<Created, ((id: RecordId) => boolean)[]>();

  constructor(
    private readonly context: {
      analysis: Analysis;
      report(step: AnalyzedStep, diagnostic: Diagnostic): void;
    },
  ) {}

  /** Registers the records that a step created or has in its path. `read` adds an id-read call. */
  offer(step: AnalyzedStep, read: (id: RecordId) => boolean): void {
    const { records } = this.context.analysis;
    const inPath = step.after ? referencesAt(step.after.url) : [];
    const shown = [
      ...records.createdBy(step),
      ...inPath.flatMap((each) => records.created(each) ?? []),
    ];
    for (const record of new Set(shown))
      this.#readers.set(record, [...(this.#readers.get(record) ?? []), read]);
  }

  /** Whether some earlier page has the record's id in its path. */
  isInPath(reference: Reference, before: AnalyzedStep): boolean {
    return this.context.analysis.steps
      .slice(this.context.analysis.records.created(reference)?.step.index, before.index)
      .some(({ after }) => after?.url.pathname.split("/").includes(reference.id));
  }

  /** The variable for a created record's id. Warns at the step if the test cannot read it. */
  variableFor(reference: Reference, step: AnalyzedStep): RecordId | undefined {
    const record = this.context.analysis.records.created(reference);
    if (!record || this.used.has(record)) return record && this.used.get(record);
    const placeholder = `__ID_${this.used.size + 1}__`;
    const id = { record, placeholder, name: `${record.kind || "record"}_id` };
    if (this.#readers.get(record)?.some((read) => read(id))) this.used.set(record, id);
    else this.context.report(step, { kind: "unknown-id", record: record.kind, id: record.id });
    return this.used.get(record);
  }

  /** The URL with a placeholder for each created record's id, and a marker for each existing one's. */
  inUrl(url: string, step: AnalyzedStep): string {
    const marked = this.context.analysis.existing.markUrl(url);
    const references = referencesInUrl(url).filter(({ id }) =>
      marked.split(/[/?&=#]/).includes(id),
    );
    return marked.replace(/[^/?&=#]+/g, (part) => {
      const reference = references[0]?.id === part && references.shift();
      return (reference && this.variableFor(reference, step)?.placeholder) || part;
    });
  }

  /** The placeholder for a field's value, if that is a created record's id. */
  inField(name: string, value: unknown, step: AnalyzedStep): string | undefined {
    const reference = inField(name, value);
    return reference && this.variableFor(reference, step)?.placeholder;
  }
}

const PLACEHOLDER = /(__ID_\d+__)/;

export const hasRecordId = (text: string) => PLACEHOLDER.test(text);

/** Splits text so that the odd parts are placeholders, for secrets or for ids. */
export function splitAtVariables(text: string): string[] {
  return splitAtSecrets(text).flatMap((part, index) =>
    index % 2 ? [part] : part.split(PLACEHOLDER),
  );
}
