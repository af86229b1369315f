export type { Candidate, Engine } from "./candidate.ts";
export { bestSelector, nthChildPath } from "./live.ts";
export type { SelectorOptions } from "./options.ts";
export { selectorsFor } from "./ranked.ts";
