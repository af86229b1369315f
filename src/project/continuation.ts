// A test's state after its last statement, for the steps that are added to it.

import type { Recording } from "../recording/format.ts";

/** A record in one of the test's variables or in its database, or a bare id in a variable. */
export interface TestRecord {
  /** The Elixir expression for it, such as "product", "scope.user" or "post_id". */
  code?: string;
  /** In place of `code`: how to find it in its table. */
  stored?: {
    repo: string;
    /** A field whose value appears in the test's file and is unique in the table. */
    namedBy?: string;
    /** Its index when ordered by id, from 0. Only for numeric ids. */
    position?: number;
    /** How many rows the table has. */
    of: number;
  };
  /** Absent for a bare id. */
  schema?: string;
  /** The name of its primary key. */
  key?: string;
  /** Its texts and ids, by field. */
  fields: Record<string, string>;
  /** Its value in a URL path. */
  param?: string;
}

export interface Continuation {
  /** From the project's root. */
  file: string;
  /** The test's name. Absent for a new test, which has only its module's set-up. */
  test?: string;
  target: string;
  /** The origin of the test's sandbox. Only a recording that starts there continues the test. */
  origin: string;
  /** The page that the test left. */
  path: string;
  /** What holds that page: a PhoenixTest session, a LiveViewTest view or a response. */
  holder?: "session" | "view" | "conn";
  /** The holder's variable, if it has one. */
  variable?: string;
  /** The page as the test has it. Absent if new steps cannot start from it. */
  html?: string;

  /** The variable of a conn that has the test's login. */
  conn?: string;
  /** The modules that the test imports. */
  imports: string[];
  variables: string[];
  /** The context keys that the test's head does not bind. */
  contextKeys: string[];
  records: TestRecord[];
  /** The test has received mail, and not read it. */
  hasMail?: boolean;
}

export function isContinuedBy(test: Continuation | undefined, { steps }: Recording): boolean {
  const [first] = steps;
  return !!test && first?.type === "visit" && first.url.startsWith(`${test.origin}/`);
}
