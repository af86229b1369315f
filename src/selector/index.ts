export type { Candidate, Engine } from "./candidate.ts";
export { bestSelector, nthChildPath } from "./live.ts";
export { selectorsFor } from "./ranked.ts";
export type { SelectorOptions } from "./survey.ts";
