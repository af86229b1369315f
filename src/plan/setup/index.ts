import { sortBy } from "es-toolkit";
import type { RequiredRecord } from "../../analysis/existing/list-operations/operation.ts";
import { ExistingRecord } from "../../analysis/existing/record.ts";
import { recordName } from "../../analysis/existing/schemas.ts";
import type { ProjectFacts } from "../../project/facts.ts";
import type { PlanContext } from "../context.ts";
import type { Diagnostic } from "../diagnostics.ts";
import { type Account, accountAt, accountsOf } from "./accounts/index.ts";
import { membershipIn, membershipNeed, wasNonMember } from "./accounts/memberships.ts";
import { type PasswordMethod, passwordMethod, setPassword } from "./accounts/passwords.ts";
import { sessionKeysOf } from "./accounts/session.ts";
import { chosenMaker, SetupBuilder } from "./builder.ts";
import { editorTexts } from "./editors.ts";
import type { SetupRecord, TestText } from "./model.ts";
import { type UsedRecords, usedRecords } from "./used-records.ts";

/** Collects what a test needs while it is planned, and then works out how the project makes it. */
export class SetupPlanner {
  readonly accounts: Account[];
  /** By password placeholder: how its account gets it, and that account's first placeholder. */
  readonly passwords = new Map<string, { method: PasswordMethod; first: string }>();
  readonly #needs: (RequiredRecord & { step: number })[] = [];

  constructor(
    private readonly context: PlanContext,
    readonly facts: ProjectFacts,
  ) {
    const { existing } = context.analysis;
    const all = accountsOf(context.analysis, facts);
    this.accounts = all.filter(({ record, helper }) => helper || !existing.isRemoved(record));
    for (const account of this.accounts) {
      const maker = chosenMaker(account.record, facts, existing.overrides);
      const method = passwordMethod(account, maker, facts);
      const [first = ""] = account.passwords;
      if (!method) continue;
      for (const each of account.passwords) this.passwords.set(each, { method, first });
    }
  }

  /** The warning for a login whose account cannot be made, or cannot be given its password. */
  unmetAccount(email: string): Diagnostic | undefined {
    const account = this.accounts.find(
      ({ record, identifier }) => record.value(identifier) === email,
    );
    if (!account) return { kind: "needs-account", email };
    const isSet = account.passwords.every((each) => this.passwords.has(each));
    return isSet ? undefined : { kind: "needs-password", email };
  }

  need(need: RequiredRecord, step: number): void {
    if (!this.context.analysis.existing.isRemoved(need.record)) this.#needs.push({ ...need, step });
  }

  /** The records to make, in order, for a test that holds these strings. */
  finish(texts: TestText[]): SetupRecord[] {
    const { context, facts, accounts } = this;
    const all = [...texts, ...editorTexts(context)];
    const uses = usedRecords(context.analysis, this.#needs, accounts, all);
    const { existing } = context.analysis;
    const user = accounts.find(({ from }) => from < 0)?.record;
    const session = user ? sessionKeysOf(context.analysis.steps, facts, user.schema) : [];
    const inSession = session.map(({ schema }) => schema);
    const builder = new SetupBuilder(facts, existing.overrides, accounts, uses, inSession);
    for (const { record, from, passwords } of accounts) {
      const made = builder.make(record, Math.max(0, from));
      const { method, first } = this.passwords.get(passwords[0] ?? "") ?? {};
      if (method && first) setPassword(made, first, method, facts);
    }
    for (const [record, { step, fields }] of inCreationOrder(uses, existing.all)) {
      builder.make(record, step);
      const { rows = [], count = 0 } =
        this.#needs.find((e) => e.record === record && e.fills)?.fills ?? {};
      const copies = count - rows.filter((row) => uses.has(row)).length;
      const copy = record.copy(fields);
      if (copies > 0 && !existing.isRemoved(copy)) builder.make(copy, step, copies, record);
    }
    for (const { key, schema } of session) {
      const made = builder.records.find(({ record }) => record.schema === schema);
      (made ?? builder.make(new ExistingRecord(schema, "any"), 0)).sessionKey = key;
    }
    if (!wasNonMember(context.analysis.steps)) this.#addMemberships(builder, uses);
    for (const { made, field } of builder.lacking) {
      const record = recordName(made.record.schema);
      context.report(
        { index: made.step },
        { kind: "needs-value", record, field: field.name, type: field.type },
      );
    }
    this.#reportUnlinked(uses);
    return builder.records;
  }

  #addMemberships(builder: SetupBuilder, uses: UsedRecords): void {
    const { existing } = this.context.analysis;
    for (const made of [...builder.records]) {
      const { record, step, given, args } = made;
      const account = accountAt(this.accounts, step)?.record;
      // A maker that takes the user is assumed to add the membership itself.
      const hasUser = args.some(
        (each) => each !== "attrs" && "of" in each && each.of.record === account,
      );
      if (!account || given || hasUser) continue;
      const { join, association } = membershipIn(record.schema, account.schema, this.facts) ?? {};

      const need = join && membershipNeed(join, record, account);
      if (need && !existing.isRemoved(need.record)) {
        uses.set(need.record, { step, fields: new Set(need.fields) });
        builder.make(need.record, step);
      } else if (!join && association) made.links?.push([association, builder.make(account, step)]);
    }
  }

  /** Warns of rows on a record's page that may need a join table entry, which the set-up omits. */
  #reportUnlinked(uses: UsedRecords): void {
    const { steps, existing } = this.context.analysis;
    for (const [record, { step }] of uses) {
      const { page, element } = steps[step] ?? {};
      const subject = page && existing.pageRecord(page);
      const link = subject?.schema.associations.find(
        ({ kind, schema }) => kind === "many_to_many" && schema === record.schema.module,
      );
      if (
        !subject ||
        !link ||
        !element ||
        existing.setupRowAround(element, page)?.record !== record
      )
        continue;
      const [owner, item] = [recordName(subject.schema), recordName(record.schema)];
      const repo = this.facts.repos[0]?.module ?? "Repo";
      this.context.report(
        { index: step },
        { kind: "needs-link", owner, item, association: link.name, repo },
      );
    }
  }
}

/** Sorts records by their recorded ids, since lists are often in creation order. */
function inCreationOrder(uses: UsedRecords, all: ExistingRecord[]) {
  const schemas = [...uses.keys()].map(({ schema }) => schema);

  return sortBy(
    [...uses],
    [
      ([record]) => schemas.indexOf(record.schema),
      ([record]) => record.numericId || 0,
      ([record]) => all.indexOf(record),
    ],
  );
}
