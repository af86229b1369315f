// Turns records into the calls that make them, each after the records that it needs.

import { GENERATED_AUTH, RECORD } from "../../analysis/conventions.ts";
import { ExistingRecord } from "../../analysis/existing/record.ts";
import { fieldNamed, isState } from "../../analysis/existing/schemas.ts";
import type { Field, Maker, ProjectFacts, Schema, Scope } from "../../project/facts.ts";
import { schemaNamed } from "../../project/records.ts";
import type { Recording } from "../../recording/format.ts";
import { type Account, accountAt, accountSchema } from "./accounts/index.ts";
import { membershipIn } from "./accounts/memberships.ts";
import { madeUpValue } from "./made-up.ts";
import { makerFieldsOf } from "./maker-fields.ts";
import { makerId, type Parameter, parametersOf, REPO, usableMakers } from "./makers.ts";
import { emptySetupRecord, type SetupRecord, type SetupValue } from "./model.ts";
import type { UsedRecords } from "./used-records.ts";

type Overrides = NonNullable<Recording["setup"]>;

export function chosenMaker(
  { key, schema }: ExistingRecord,
  facts: ProjectFacts,
  changes: Overrides,
  prefix?: string,
): Maker | undefined {
  const makers = usableMakers(facts, schema);
  const chosen = changes[key]?.maker;
  if (chosen === REPO) return undefined;
  return (
    makers.find((each) => makerId(each) === chosen) ??
    makers.find(({ name }) => prefix && name.startsWith(prefix)) ??
    makers[0]
  );
}

export class SetupBuilder {
  /** In the order in which they are made. */
  readonly records: SetupRecord[] = [];
  /** Required fields of a type for which no value can be made up. */
  readonly lacking: { made: SetupRecord; field: Field }[] = [];
  readonly #made = new Map<ExistingRecord, SetupRecord>();
  readonly #strangers = new Map<Schema, ExistingRecord>();
  readonly #numbers = new Map<Field, number>();

  constructor(
    private readonly facts: ProjectFacts,
    private readonly overrides: Overrides,
    private readonly accounts: Account[],
    private readonly uses: UsedRecords,
    /** The schemas that have a record in the session. */
    private readonly inSession: Schema[],
  ) {}

  /** When making copies, `original` is the record that they copy. */
  make(record: ExistingRecord, step: number, copies?: number, original = record): SetupRecord {
    const known = this.#made.get(record);
    if (known) return known;
    const made = { ...emptySetupRecord(record, this.uses.get(record)?.step ?? step), copies };
    this.#made.set(record, made);
    const account = this.accounts.find((each) => each.record === record);
    made.given = this.#given(record, account);
    if (!made.given) {
      const prefix = account?.unconfirmed ? GENERATED_AUTH.unconfirmed : undefined;
      made.maker = chosenMaker(record, this.facts, this.overrides, prefix);
      made.logIn = account?.logIn;
    }
    this.#fill(made, this.uses.get(original)?.fields ?? new Set());
    made.links = [...record.links].map(([name, linked]) => [name, this.make(linked, step)]);
    this.records.push(made);
    return made;
  }

  /** The record's path in the test's context, if the login helper makes it. */
  #given({ schema }: ExistingRecord, account?: Account): string[] | undefined {
    const { name, provides = [] } = this.accounts[0]?.helper ?? {};
    const scope = this.facts.scopes.find((each) => each.schemaTable === schema.source);
    const inScope = scope &&
      provides.includes("scope") && ["scope", ...scope.accessPath.slice(0, -1)];
    if (account?.helper) {
      const key = provides.find(
        (each) => accountSchema(this.facts, each) === schema && each !== "conn" && each !== "scope",
      );
      return key ? [key] : inScope || [];
    }
    return (scope?.routePrefix && scope.setup === name && inScope) || undefined;
  }

  #fill(made: SetupRecord, used: Set<string>): void {
    const { record, maker, given } = made;
    const parameters = (maker && parametersOf(maker, this.facts)) || [];
    made.args = parameters.map((each) => this.#argument(each, made));
    const { fill = [], values: chosen = {} } = this.overrides[record.key] ?? {};
    const asked = [
      ...fill,
      ...Object.keys(chosen),
      ...[...used].filter((e) => record.values.has(e)),
    ];
    for (const slot of makerFieldsOf(record.schema, maker, parameters, asked)) {
      const { field, association, hasDefault } = slot;
      // The login helper already sets its user's email and parents.
      if (given && (field.parent || field.name === this.accounts[0]?.identifier)) continue;
      const isRequired = (slot.isRequired && !given) || fill.includes(field.name);
      const isUsed = used.has(field.name);
      const values = slot.isAttr && !given ? made.attrs : made.updates;
      const parent = field.parent && this.#parent(made, field, isRequired, hasDefault, isUsed);
      const value = field.parent ? undefined : this.#literal(made, field, isUsed, isRequired);
      if (value) values.set(field.name, value);
      else if (parent && association) values.set(association, { kind: "record", of: parent });
      else if (parent) values.set(field.name, idReference(parent));
    }
  }

  #argument(parameter: Parameter, made: SetupRecord): SetupValue | "attrs" {
    switch (parameter.kind) {
      case "attrs":
        return "attrs";
      case "scope":
        return { kind: "scope", of: this.#scopeOwner(parameter.scope, made) };
      case "field": {
        const { field } = parameter;
        return this.#literal(made, field, true, true) ?? { kind: "literal", field, text: "" };
      }
      case "parent": {
        const { key, schema, byId } = parameter;
        const parent = (key && this.#parent(made, key, true)) ?? this.#any(schema, made);
        return byId ? idReference(parent) : { kind: "record", of: parent };
      }
    }
  }

  #scopeOwner({ schemaTable, schemaKey = "", setup }: Scope, made: SetupRecord): SetupRecord {
    const known = made.record.parents.get(schemaKey);
    if (known?.encloses) return this.make(known.record, made.step);
    const [first] = this.accounts;
    if (first?.helper && first.helper.name === setup) return this.make(first.record, 0);
    const schema = this.facts.schemas.find(({ source }) => source && source === schemaTable);
    return this.#any(schema ?? accountSchema(this.facts) ?? made.record.schema, made);
  }

  #literal(made: SetupRecord, field: Field, isUsed: boolean, isRequired: boolean) {
    const { record, copies, maker, given } = made;
    const chosen = this.overrides[record.key]?.values?.[field.name];
    const known = record.value(field.name);
    if (chosen === "" && !isRequired) return undefined;
    // A flag or state that the maker varies would make the test flaky.
    const varies = maker?.varying?.includes(field.name) && isState(field);
    let text = chosen ?? (isUsed || isRequired || varies ? known : undefined);
    // A field such as `published` is set, so that the list does not hide the record.
    const shown = field.values?.find((each) => RECORD.visible.test(each));
    const isSwitch = !!shown || (RECORD.visible.test(field.name) && field.type !== "string");
    const isSeenTo = given || (maker?.kind === "fixture" && !field.values && !varies);
    if (text === undefined && isSwitch && !isSeenTo) {
      text = known ?? shown ?? madeUpValue(record.schema, field);
      if (field.default?.replace(/[:"]/g, "") === text && !varies) text = undefined;
    }
    if (text === undefined && isRequired) {
      const number = (this.#numbers.get(field) ?? 0) + 1;
      this.#numbers.set(field, number);
      text = madeUpValue(record.schema, field, number);
      if (text === undefined) this.lacking.push({ made, field });
    }
    const numbered = !!copies && field.type === "string" && !field.values;
    return text === undefined ? undefined : ({ kind: "literal", field, text, numbered } as const);
  }

  /** The record that a foreign key should point to, if the test depends on it. */
  #parent(made: SetupRecord, key: Field, isRequired: boolean, hasDefault = false, isUsed = false) {
    const { record, step } = made;
    const schema = schemaNamed(this.facts, key.parent ?? "");
    if (!schema) return undefined;
    const known = record.parents.get(key.name);
    const isKept = known && !this.overrides[known.record.key]?.removed;
    if (isKept && (known.encloses || this.uses.has(known.record)))
      return this.make(known.record, step);
    const owner = accountAt(this.accounts, step)?.record;
    if (owner?.schema === schema && RECORD.owner.test(key.name) && owner !== record) {
      const isAnothers = isKept && known.record.ids.size > 0 && owner.ids.size > 0;
      return this.make(isAnothers ? known.record : owner, step);
    }
    // A fixture's default parent would belong to another user.
    const isOwned =
      !!owner &&
      (schema.fields.some(({ parent }) => parent === owner.schema.module) ||
        !!membershipIn(schema, owner.schema, this.facts));
    const isScopeKey = this.facts.scopes.some(({ schemaKey }) => schemaKey === key.name);
    const isAssumed = key.assumed && !key.uncast && !this.#isMaking(schema);
    if (
      !isRequired &&
      !(hasDefault ? isOwned || this.inSession.includes(schema) : isScopeKey || isAssumed)
    )
      return undefined;
    if (isKept) return this.make(known.record, step);
    // A filtered-out row needs a new parent, not the one that the list is filtered by.
    return schema === record.schema ? undefined : this.#any(schema, made, isUsed);
  }

  /** Whether a record of this schema is still being built. Stops cycles between two schemas. */
  #isMaking(schema: Schema): boolean {
    return [...this.#made].some(
      ([each, made]) => each.schema === schema && !this.records.includes(made),
    );
  }

  /** Any record of a schema: the logged-in user, the only one that the test uses, or a new one. */
  #any(schema: Schema, { step }: SetupRecord, mustBeNew = false): SetupRecord {
    const owner = accountAt(this.accounts, step)?.record;
    const used = [...this.uses.keys()].filter((each) => each.schema === schema && !mustBeNew);
    const stranger = this.#strangers.get(schema) ?? new ExistingRecord(schema, "any");
    this.#strangers.set(schema, stranger);
    const record = owner?.schema === schema ? owner : used.length === 1 ? used[0] : undefined;
    return this.make(record ?? stranger, step);
  }
}

function idReference(parent: SetupRecord): SetupValue {
  const { schema } = parent.record;
  return {
    kind: "record",
    of: parent,
    field: fieldNamed(schema, schema.primaryKey[0] ?? "")?.name,
  };
}
