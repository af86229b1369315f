// How a maker takes each field of its schema.

import { nameFirst, settableFields } from "../../analysis/existing/schemas.ts";
import type { Field, Maker, Schema } from "../../project/facts.ts";
import { passesValidations } from "./made-up.ts";
import type { Parameter } from "./makers.ts";

export interface MakerField {
  field: Field;
  /** The maker takes it among its attributes. Otherwise it is changed afterwards. */
  isAttr: boolean;
  /** The record cannot be made unless the test gives it. */
  isRequired: boolean;
  /** A fixture or a factory fills it in by itself. */
  hasDefault: boolean;
  /** For a foreign key: the association, if the maker takes the parent and not its id. */
  association?: string;
}

/** The fields that no other argument supplies, the record's name first. `asked` were set by a person or a run. */
export function makerFieldsOf(
  schema: Schema,
  maker: Maker | undefined,
  parameters: Parameter[],
  asked: string[],
): MakerField[] {
  const supplied = parameters.map(fieldOf);

  const takesAttrs = !maker || parameters.some(({ kind }) => kind === "attrs");
  // A password or another virtual field matters only where the record cannot be made without it.
  const hidden = schema.fields.filter(
    (field) =>
      !settableFields(schema).includes(field) &&
      (asked.includes(field.name) ||
        (!field.generated && isRequired(field, maker) && !!maker === !!field.virtual)),
  );
  const fields = [...settableFields(schema), ...hidden].filter((e) => !supplied.includes(e.name));
  return nameFirst(schema, fields).map((field) => {
    const { name = "" } =
      schema.associations.find((each) => each.kind === "belongs_to" && each.key === field.name) ??
      {};
    const defaults = maker?.defaults ?? [];
    const text = maker?.texts?.[field.name];
    // A fixture may have fallen behind its schema.
    const isRefused = text !== undefined && !passesValidations(field, text);
    const hasDefault = !isRefused && (defaults.includes(field.name) || defaults.includes(name));
    const isIgnored = field.uncast || field.generated;
    const isCast = !maker || maker.kind === "factory" || !isIgnored || hasDefault;
    const byStruct = maker?.kind === "factory" || (hasDefault && !defaults.includes(field.name));
    return {
      field,
      isAttr: takesAttrs && isCast,
      isRequired: !field.default && !field.generated && !hasDefault && isRequired(field, maker),
      hasDefault,
      association: (takesAttrs && byStruct && name) || undefined,
    };
  });
}

function fieldOf(parameter: Parameter): string | undefined {
  if (parameter.kind === "scope") return parameter.scope.schemaKey;
  if (parameter.kind === "parent") return parameter.key?.name;
  return parameter.kind === "field" ? parameter.field.name : undefined;
}

function isRequired({ required, notNull, uncast, parent, virtual }: Field, maker?: Maker): boolean {
  if (!required && !notNull) return false;
  if (!maker) return true;
  // A fixture or a factory gives a valid record, though some leave its parent to the caller.
  if (maker.kind === "factory") return !!parent;
  // The test supplies a cast field to a context, or where a fixture leaves it out.
  const isLeftOut = !!required && !virtual && Object.keys(maker.texts ?? {}).length > 0;
  return !uncast && (maker.kind === "context" || !!parent || isLeftOut);
}
