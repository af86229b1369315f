// Fixes a test's set-up from the validation errors that Ecto or the database reported.

import type { SetupItem } from "../plan/setup/summary.ts";
import { changeSetup } from "../recording/editing/setup.ts";
import type { Recording } from "../recording/format.ts";

/** Why one field of a record was refused. `rule` is the rest of a changeset's error, as Elixir code. */
interface ValidationError {
  items: SetupItem[];
  field: string;
  message: string;
  rule: string;
}

const CHANGESET_ERROR = /(\w+):\s*\[?\s*\{"((?:\\.|[^"\\])*)",\s*(\[[^{}]*\])\s*\}/g;
const COLUMN_ERRORS: [RegExp, string][] = [
  [/NOT NULL constraint failed: (?<table>\w+)\.(?<field>\w+)/, "can't be blank"],
  [/null value in column "(?<field>\w+)" of relation "(?<table>\w+)"/, "can't be blank"],
  [/UNIQUE constraint failed: (?<table>\w+)\.(?<field>\w+)/, "has already been taken"],
];

function validationErrorsIn(failure: string, setup: SetupItem[]): ValidationError[] {
  const made = setup.filter(({ helper }) => !helper);
  const schema = /data: #([\w.]+)</.exec(failure)?.[1];
  const inChangeset = [...failure.matchAll(CHANGESET_ERROR)].map(
    ([, field = "", message = "", rule = ""]) => {
      return { items: made.filter((item) => item.schema === schema), field, message, rule };
    },
  );
  const inColumns = COLUMN_ERRORS.flatMap(([pattern, message]) => {
    const { table, field } = pattern.exec(failure)?.groups ?? {};
    const items = made.filter((item) => item.table === table);
    return field ? [{ items, field, message, rule: "" }] : [];
  });
  const inIndexes = made.flatMap((item) =>
    item.fields
      .filter(({ name }) => failure.includes(`"${item.table}_${name}_index" (unique_constraint)`))
      .map(({ name }) => ({
        items: [item],
        field: name,
        message: "has already been taken",
        rule: "",
      })),
  );
  return [...inChangeset, ...inColumns, ...inIndexes].filter(({ items }) => items.length > 0);
}

/** The recording with a value for each field that was refused, if any can be found. */
export function completeSetup(recording: Recording, setup: SetupItem[], failure: string) {
  let completed = recording;
  for (const { items, field, rule } of validationErrorsIn(failure, setup)) {
    for (const { key, fields } of items) {
      const { value, shown } = fields.find(({ name }) => name === field) ?? {};
      const valid = validValue(value ?? shown ?? "", rule);
      if (valid !== undefined && valid !== value)
        completed = changeSetup(completed, key, { values: { [field]: valid } });
      else if (value === undefined && !recording.setup?.[key]?.fill?.includes(field))
        completed = changeSetup(completed, key, { fill: [field] });
    }
  }
  return completed === recording ? undefined : completed;
}

/** The nearest value that passes the validation, if its error gives the limit or the choices. */
function validValue(value: string, rule: string): string | undefined {
  const option = (name: string) => new RegExp(`\\b${name}: :?([\\w.-]+)`).exec(rule)?.[1];
  const [kind = "", count, limit] = [
    option("kind"),
    Number(option("count")),
    Number(option("number")),
  ];
  switch (option("validation")) {
    case "length":
      if (option("type") === "list") return undefined;
      return (kind === "max" ? value : value.padEnd(count, "x")).slice(
        0,
        kind === "min" ? undefined : count,
      );
    case "number": {
      const offset = { greater_than: 1, less_than: -1, not_equal_to: 1 }[kind] ?? 0;
      const margin =
        value === "" ? Number.NaN : (Number(value) - limit) * (kind.startsWith("less") ? -1 : 1);
      const holds = /^(greater|less)/.test(kind) && (offset ? margin > 0 : margin >= 0);
      return holds || Number.isNaN(limit) ? undefined : String(limit + offset);
    }
    case "inclusion": {
      const [, list = "", start] = /enum:\s*(?:\[([^\]]*)|(-?\d+)\.\.)/.exec(rule) ?? [];
      const allowed = list.split(",").map((each) => each.trim().replace(/^[:"]|"$/g, ""));
      return allowed.includes(value) && value ? undefined : (start ?? (allowed[0] || undefined));
    }
    case "acceptance":
      return "true";
    default:
      return undefined;
  }
}

/**
 * Adds the values that the pages showed to the set-up. A step may depend on one, such as a status.
 */
export function withShownValues(recording: Recording, setup: SetupItem[]): Recording | undefined {
  let completed = recording;
  for (const { key, fields, helper, copies } of setup) {
    const unwritten = fields.filter(
      ({ value, shown }) => value === undefined && shown !== undefined,
    );
    if (unwritten.length > 0 && !helper && !copies)
      completed = changeSetup(completed, key, { fill: unwritten.map(({ name }) => name) });
  }
  return completed === recording ? undefined : completed;
}

/** A message for each remaining validation error, which tells the user what to change. */
export function adviceOn(failure: string, setup: SetupItem[]): string[] {
  const advice = validationErrorsIn(failure, setup).map(
    ({ items: [item], field, message, rule }) => {
      const filled = message.replace(/%\{(\w+)\}/g, (whole, name) => {
        return new RegExp(`\\b${name}: ([\\w.-]+)`).exec(rule)?.[1] ?? whole;
      });
      const call = item?.makers.find(({ id }) => id === item.maker)?.label;
      return `The set-up cannot make the ${item?.name.replaceAll("_", " ")}: its ${field} ${filled}. Give ${call} a valid ${field}, in the test or under Set-up in the panel.`;
    },
  );
  return [...new Set(advice)];
}
