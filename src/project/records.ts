import type { Helper, Maker, ProjectFacts, Schema, Scope } from "./facts.ts";

const PREFERRED: Maker["kind"][] = ["fixture", "factory", "context"];

export function schemaNamed({ schemas }: ProjectFacts, module: string): Schema | undefined {
  return schemas.find((schema) => schema.module === module);
}

/** The functions that make a record of this schema: fixtures, then factories, then contexts'. */
export function makersOf({ makers }: ProjectFacts, schema: Schema): Maker[] {
  const own = makers.filter((maker) => maker.schema === schema.module);
  return PREFERRED.flatMap((kind) => own.filter((maker) => maker.kind === kind));
}

/** The scope that owns this schema's records, by a key such as `user_id`. */
export function scopeOf({ scopes }: ProjectFacts, { fields }: Schema): Scope | undefined {
  return scopes.find(({ schemaKey }) => fields.some(({ name }) => name === schemaKey));
}

/** The set-up helpers that give a test a changed `conn`, the default scope's first. */
export function loginHelpers({ helpers, scopes }: ProjectFacts): Helper[] {
  const usual = scopes.find((scope) => scope.default)?.setup;
  return helpers
    .filter(({ provides }) => provides?.includes("conn"))
    .sort((a, b) => Number(b.name === usual) - Number(a.name === usual));
}
