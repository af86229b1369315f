import { NAMED, RECORD } from "../../analysis/conventions.ts";
import { recordName } from "../../analysis/existing/schemas.ts";
import type { Field, Schema } from "../../project/facts.ts";

/** Long and varied enough to pass common password validations. */
export const MADE_UP_PASSWORD = "Set-up passw0rd!";

const BY_TYPE: [RegExp, string][] = [
  [/^(integer|id|float|decimal)$/, "1"],
  [/^boolean$/, "true"],
  [/^date$/, "2020-01-01"],
  [/^time/, "12:00:00"],
  [/_datetime/, "2020-01-01 12:00:00"],
];

export function madeUpOfType(type: string): string | undefined {
  return BY_TYPE.find(([pattern]) => pattern.test(type))?.[1];
}

/** A value for a required field. Each `number` gives a different text, for unique fields. */
export function madeUpValue(schema: Schema, field: Field, number = 1): string | undefined {
  const { type, name, values } = field;
  if (values) return values[0];
  if (/^(binary_id|Ecto\.UUID)$/.test(type))
    return `00000000-0000-4000-8000-${String(number).padStart(12, "0")}`;
  if (type === "map") return "%{}";
  if (type !== "string" && !(type === "array" && field.of === "string")) return madeUpOfType(type);
  const letters = name.replace(/[^a-z]/g, "") + "x".repeat(number - 1);
  const plain = [letters, letters.toUpperCase(), String(number)];
  return [usualText(schema, name, number), ...plain]
    .map((text) => text.padEnd(field.minLength ?? 0, text.at(-1)))
    .find((text) => passesValidations(field, text));
}

/** Whether the text passes the changeset's known validations. */
export function passesValidations(
  { values, formats = [], minLength = 0 }: Field,
  text: string,
): boolean {
  const matches = (format: string) => {
    try {
      const source = format.replace(/\\A/g, "^").replace(/\\z/gi, "$");
      return /\[:|\\p/.test(source) || new RegExp(source).test(text);
    } catch {
      // An Elixir regex may use syntax that JavaScript lacks.
      return true;
    }
  };
  return (values?.includes(text) ?? true) && text.length >= minLength && formats.every(matches);
}

function usualText(schema: Schema, name: string, number: number): string {
  const word = recordName(schema).replaceAll("_", "-") + (number > 1 ? number : "");
  if (RECORD.passwordHash.test(name)) return "not a hash";
  if (NAMED.password.test(name)) return MADE_UP_PASSWORD;
  if (NAMED.email.test(name)) return `${word}@example.com`;
  if (NAMED.url.test(name)) return `https://example.com/${word}`;
  if (NAMED.oneWord.test(name)) return word;
  if (NAMED.phone.test(name)) return `555010${number}`;
  return `some ${name.replaceAll("_", " ")}${number > 1 ? ` ${number}` : ""}`;
}
