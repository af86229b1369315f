// Replaces record ids and texts in a continued test with that test's variables.

import { escapeRegExp } from "es-toolkit";
import { RECORD } from "../../../analysis/conventions.ts";
import { replaceMarkers } from "../../../analysis/existing/markers.ts";
import type { ExistingRecord } from "../../../analysis/existing/record.ts";
import { recordName } from "../../../analysis/existing/schemas.ts";
import type { Continuation, TestRecord } from "../../../project/continuation.ts";
import { withVariables } from "../setup/markers.ts";
import { escapeString } from "../syntax/literal.ts";
import {
  call,
  type Expr,
  keyword,
  mapLeaves,
  match,
  pipe,
  type Statement,
  string,
} from "../syntax/nodes.ts";
import type { ElixirTest } from "../test.ts";

/** Fixtures make a text unique with a number. */
const NUMBERED = /\d{3}|\D[ _-]?\d+($|@)/;

export class OwnRecords {
  /** Statements that look up the records for which the test has no variable. */
  readonly lookups: Statement[] = [];
  readonly #variables = new Map<TestRecord, string>();

  constructor(
    private readonly left: Continuation,
    private readonly test: ElixirTest,
  ) {}

  inCode(body: Statement[]): Statement[] {
    const { all } = this.test.analysis.existing;
    const warned = new Set<number>();
    mapLeaves(body, (source, steps) =>
      replaceMarkers(source, (index, id) => {
        const record = all[index] as ExistingRecord;
        if (this.#idOf(record, id, false) || warned.has(index)) return id;
        warned.add(index);
        const diagnostic = { kind: "unknown-id", record: recordName(record.schema), id } as const;
        this.test.planContext.report({ index: steps.at(-1) ?? 0 }, diagnostic);
        return id;
      }),
    );
    const withTexts = mapLeaves(body, (source) => this.#withTexts(source));
    const codeFor = (index: number, id: string, inRoute: boolean) =>
      this.#idOf(all[index] as ExistingRecord, id, inRoute) ?? string(id);
    return withVariables(withTexts, codeFor, []);
  }

  #idOf(record: ExistingRecord, id: string, inRoute: boolean): string | undefined {
    const { schema, ids } = record;
    const [field = ""] = [...ids].find(([, text]) => text === id) ?? [];
    const same = this.left.records.filter(
      (each) => each.schema === schema.module && (each.fields[field] ?? each.param) === id,
    );
    const held = same.find(({ code }) => code);
    const bare = held
      ? undefined
      : this.left.records.find((each) => this.#isIdOf(each, record, id));
    if (bare) return bare.code;
    const own = held ?? same[0];
    const variable = own && this.#variable(own);
    if (!variable || (inRoute && own.param === id)) return variable;
    return field in own.fields ? `${variable}.${field}` : `Phoenix.Param.to_param(${variable})`;
  }

  /** Whether a variable holds this record's id. Ids repeat across tables: go by name or path. */
  #isIdOf({ schema, code, param }: TestRecord, record: ExistingRecord, id: string): boolean {
    if (schema || param !== id) return false;
    const { existing, steps } = this.test.analysis;
    const page = steps[0]?.after;
    if (code === "id") return !!page && existing.pageRecord(page) === record;
    return !!code?.endsWith(`${recordName(record.schema)}_id`);
  }

  #variable(record: TestRecord): string | undefined {
    const known = record.code ?? this.#variables.get(record);
    const code = known ? undefined : lookupOf(record);
    if (!code) return known;
    const schema = this.test.options.project?.schemas.find((each) => each.module === record.schema);
    const name = schema ? recordName(schema) : "record";
    const variable = this.test.freeName(name, `other_${name}`);
    this.#variables.set(record, variable);
    this.lookups.push({ code: match(variable, code) });
    return variable;
  }

  /** Replaces a record's texts with its fields, since a fixture may vary them between runs. */
  #withTexts(source: string): Expr {
    if (!/^("|~s\|)/.test(source)) return source;
    for (const record of this.left.records) {
      for (const [field, text] of Object.entries(record.fields)) {
        if (field === record.key || field === record.stored?.namedBy) continue;
        if (!/\p{L}/u.test(text) || text.length < 3) continue;
        const isWhole = source === string(text);
        const parts = NUMBERED.test(text) ? partsAround(source, escapeString(text)) : [];
        const isOwn = RECORD.nameFields.includes(field) || /[ @]/.test(text);
        if (parts.length < 2 && !(isWhole && isOwn && record.code)) continue;
        const variable = this.#variable(record);
        if (!variable) continue;
        if (isWhole) return `${variable}.${field}`;
        return this.#withTexts(parts.join(`#{${variable}.${field}}`));
      }
    }
    return source;
  }
}

/** Splits the source at each whole-word match of the text. */
function partsAround(source: string, text: string): string[] {
  const pattern = String.raw`(?<![\p{L}\p{N}_#.{-])${escapeRegExp(text)}(?![\p{L}\p{N}_])`;
  return source.split(new RegExp(pattern, "u"));
}

function lookupOf({ schema = "", key, fields, stored }: TestRecord): Expr | undefined {
  if (!stored) return undefined;
  const { repo, namedBy, position, of } = stored;
  if (namedBy)
    return call(`${repo}.get_by!`, schema, keyword(namedBy, string(fields[namedBy] ?? "")));
  if (of === 1) return call(`${repo}.one!`, schema);
  if (position === undefined) return undefined;
  const sorted = call("Enum.sort_by", `& &1.${key}`);
  return pipe(schema, call(`${repo}.all`), sorted, call("Enum.at", `${position}`));
}
