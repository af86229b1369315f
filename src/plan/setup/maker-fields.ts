// How a maker takes each field of its schema.

import { nameFirst, settableFields } from "../../analysis/existing/schemas.ts";
import type { Field, Maker, Schema } from "../../project/facts.ts";
import { passesValidations } from "./made-up.ts";
import type { Parameter } from "./makers.ts";

export interface MakerField {
  field: Field;
  /** The maker accepts it in its attrs. Otherwise the record is updated afterwards. */
  isAttr: boolean;
  /** The test must supply it to create the record. */
  isRequired: boolean;
  /** A fixture or a factory fills it in by itself. */
  hasDefault: boolean;
  /** For a foreign key: the association, if the maker takes the parent and not its id. */
  association?: string;
}

/**
 * The fields that no other argument supplies, name field first. `asked` are the fields that the
 * person or a run set, and the known ones that the test uses.
 */
export function makerFieldsOf(
  schema: Schema,
  maker: Maker | undefined,
  parameters: Parameter[],
  asked: string[],
): MakerField[] {
  const supplied = parameters.map(fieldOf);

  const takesAttrs = !maker || parameters.some(({ kind }) => kind === "attrs");
  // Include a password or another virtual field only if it is asked for or required.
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
    // A fixture's default may be outdated, and fail the schema's validations.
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
  // The test must supply a cast field to a context function, or to a fixture that omits it.
  const isLeftOut = !!required && !virtual && Object.keys(maker.texts ?? {}).length > 0;
  return !uncast && (maker.kind === "context" || !!parent || isLeftOut);
}
