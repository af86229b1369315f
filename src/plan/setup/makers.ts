// Chooses the function that makes a record, and works out what its arguments are.

import { partition, sortBy } from "es-toolkit";
import { NAMED } from "../../analysis/conventions.ts";
import { fieldNamed, recordName, schemaCalled } from "../../analysis/existing/schemas.ts";
import type { Argument, Field, Maker, ProjectFacts, Schema, Scope } from "../../project/facts.ts";
import { makersOf, schemaNamed } from "../../project/records.ts";

export type Parameter =
  | { kind: "attrs" }
  | { kind: "scope"; scope: Scope }
  /** Another record or its id. `key` is the foreign key that it fills, if there is one. */
  | { kind: "parent"; schema: Schema; key?: Field; byId: boolean }
  | { kind: "field"; field: Field };

/** The value stored in the recording's `setup` that means: insert with the Repo. */
export const REPO = "Repo";

export const makerId = ({ module, name, arguments: all }: Maker) =>
  `${module}.${name}/${all.length}`;

/** The makers whose arguments can be supplied, best first. */
export function usableMakers(facts: ProjectFacts, schema: Schema): Maker[] {
  const usual = NAMED.makers(recordName(schema));
  const lacks = (maker: Maker, wanted: Parameter["kind"]) =>
    !parametersOf(maker, facts)?.some(({ kind }) => kind === wanted);
  // Prefer a maker that takes a scope. One that does not would create another user as the owner.
  return sortBy(
    makersOf(facts, schema).filter((maker) => parametersOf(maker, facts)),
    [
      (maker) => ["fixture", "factory", "context"].indexOf(maker.kind),
      (maker) => !usual.includes(maker.name),
      (maker) => lacks(maker, "attrs"),
      (maker) => lacks(maker, "scope"),
    ],
  );
}

/** Undefined if a needed argument is not understood. */
export function parametersOf(maker: Maker, facts: ProjectFacts): Parameter[] | undefined {
  const schema = schemaNamed(facts, maker.schema);
  const found: Parameter[] = [];
  for (const [index, argument] of maker.arguments.entries()) {
    const hasAttrs = found.some(({ kind }) => kind === "attrs");
    if (hasAttrs && argument.optional) break;
    const isLast = index === maker.arguments.length - 1;
    const parameter = schema && parameterFor(argument, schema, facts, isLast && !hasAttrs);
    // A function that takes a record of its own kind copies or updates it.
    if (
      !parameter ||
      (parameter.kind === "parent" && parameter.schema === schema && !parameter.key)
    )
      return undefined;
    found.push(parameter);
  }
  return found;
}

function parameterFor(
  { name, struct }: Argument,
  schema: Schema,
  facts: ProjectFacts,
  mayBeAttrs: boolean,
): Parameter | undefined {
  const scopes = partition(facts.scopes, (scope) => scope.default).flat();
  const isScope = ({ module }: Scope) => (struct ? module === struct : name.endsWith("scope"));
  const alike = scopes.filter(isScope);
  const scope = alike.find(({ schemaKey = "" }) => fieldNamed(schema, schemaKey)) ?? alike[0];
  if (scope) return { kind: "scope", scope };

  const word = NAMED.withoutCurrent(name).replace(/_id$/, "");
  const named = fieldNamed(schema, `${word}_id`);
  const module = struct ?? named?.parent;
  const parent = module ? schemaNamed(facts, module) : schemaCalled(facts, word);
  if (parent) {
    const key = named ?? schema.fields.find((field) => field.parent === parent.module);
    return { kind: "parent", schema: parent, key, byId: name.endsWith("_id") };
  }
  const field = fieldNamed(schema, name);
  if (struct) return undefined;
  if (field) return { kind: "field", field };
  return mayBeAttrs || NAMED.attributes.test(name) ? { kind: "attrs" } : undefined;
}
