// A test's set-up as data. One printer writes it for every Elixir target.

import type { ExistingRecord } from "../../analysis/existing/record.ts";
import type { Field, Helper, Maker } from "../../project/facts.ts";

export type SetupValue =
  /** A `numbered` text gets a different number in each copy of the record. */
  | { kind: "literal"; field: Field; text: string; numbered?: boolean }
  /** Another record, or one of its fields. */
  | { kind: "record"; of: SetupRecord; field?: string }
  | { kind: "scope"; of: SetupRecord }
  /** `hasher` is the module that hashes it, such as "Bcrypt". */
  | { kind: "password"; placeholder: string; hasher?: string };

export interface SetupRecord {
  record: ExistingRecord;
  /** The first step that needs it. */
  step: number;
  /** Set if the login helper makes it: its key in the test's context, then the fields to follow. */
  given?: string[];
  /** If absent, the Repo inserts it. */
  maker?: Maker;
  /** The maker's arguments. The string "attrs" marks where `attrs` goes. */
  args: (SetupValue | "attrs")[];
  attrs: Map<string, SetupValue>;
  /** The fields that the maker does not take, which are changed afterwards. */
  updates: Map<string, SetupValue>;
  /** The many-to-many records to link afterwards, by association name. */
  links?: [string, SetupRecord][];
  /** The key under which the test's session holds its id. */
  sessionKey?: string;
  /** How many copies to make, to fill a page. */
  copies?: number;
  /** The helpers that give an account its password, and log it in. */
  setPassword?: Helper;
  logIn?: Helper;
}

export function emptySetupRecord(record: ExistingRecord, step: number): SetupRecord {
  return { record, step, args: [], attrs: new Map(), updates: new Map() };
}

/** A string in the finished test, markers included. */
export interface TestText {
  text: string;
  step: number;
}
