import type { Field, Schema } from "../../project/facts.ts";
import { keyTo, nameField } from "./schemas.ts";
import { type ShownValue, SOURCES, valueFor } from "./values.ts";

/** A record that was in the developer's database before the recording began. */
export class ExistingRecord {
  /** Its key in the recording's `setup`, such as "Shop.Crm.Contact 7". */
  readonly key: string;
  /** Its recorded id and slug, by field. */
  readonly ids = new Map<string, string>();
  /** Its values before the flow changed them, by field. `texts` are how pages displayed each. */
  readonly values = new Map<
    string,
    { value: string; texts: string[]; source: ShownValue["source"] }
  >();
  /** By foreign key. */
  readonly parents = new Map<string, { record: ExistingRecord; encloses?: boolean }>();
  /** Its many-to-many records, by association name. */
  readonly links = new Map<string, ExistingRecord>();
  /** The fields that the flow changed, or whose value decided what a step did. */
  readonly changed = new Set<string>();
  /** The fields that the flow may have changed. Values seen later are ignored. */
  readonly frozen = new Set<string>();
  /** It is edited in its parent's nested form. */
  isNested = false;

  constructor(
    readonly schema: Schema,
    private readonly label: string,
  ) {
    this.key = `${schema.module} ${label}`;
  }

  /** Its display name, as it was before the flow. */
  get name(): string | undefined {
    return this.value(nameField(this.schema)?.name);
  }

  /** Its recorded id, if that is a number. */
  get numericId(): number {
    return Number(this.ids.get(this.schema.primaryKey[0] ?? ""));
  }

  value(field = ""): string | undefined {
    return this.values.get(field)?.value;
  }

  /** Whether the text is made of its values from before the flow, or of a parent's name. */
  isValue(text: string): boolean {
    const own = [...this.values.values()].flatMap(({ texts }) => texts);
    const parents = [...this.parents.values()].flatMap(({ record }) => record.name ?? []);
    const known = [...own, ...parents].sort((one, other) => other.length - one.length);
    const rest = known.reduce((left, each) => left.replace(each, ""), text);
    return rest !== text && !/[\p{L}\p{N}]/u.test(rest);
  }

  /** Notes a value that a page showed. */
  learn({ field, text, source }: ShownValue): void {
    const value = valueFor(field, text);
    const known = this.values.get(field.name);
    if (value === undefined) return;
    if (known?.value === value && !known.texts.includes(text)) known.texts.push(text);
    if (this.frozen.has(field.name)) {
      if (known && known.value !== value) this.changed.add(field.name);
    } else if (!known || SOURCES.indexOf(source) > SOURCES.indexOf(known.source)) {
      const shown = field.type === "array" ? value.split("\n") : [text];
      const texts = known?.value === value ? known.texts : shown;
      this.values.set(field.name, { value, texts, source });
    }
  }

  /** Sets a value that a step implies, unless a page has shown one. */
  assume({ name }: Field, value?: string): void {
    if (value && !this.values.has(name))
      this.values.set(name, { value, texts: [], source: "guess" });
  }

  /** Makes it the child of another record, if their schemas allow it. */
  setParent(parent: ExistingRecord): boolean {
    const key = keyTo(this.schema, parent.schema);
    if (key) this.parents.set(key.name, { record: parent, encloses: true });
    return !!key;
  }

  /** A copy with the same values in these fields, so that it sorts next to the original. */
  copy(fields: Set<string>): ExistingRecord {
    const copy = new ExistingRecord(this.schema, `${this.label} copies`);
    const values = new Map([...this.values].filter(([field]) => fields.has(field)));
    return Object.assign(copy, { values, parents: this.parents, links: this.links });
  }
}
