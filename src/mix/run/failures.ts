// Explains in plain words why Mix failed before it ran the test.
import { CANCELLED, type TestFailure } from "../../system/framework.ts";
import { type ProgramResult, tailOf } from "../../system/programs.ts";
import { NO_ELIXIR } from "../scripts.ts";

const DEPENDENCIES =
  /Can't continue due to errors on dependencies|Could not find an SCM|Could not find Hex/;
const COMPILATION =
  /Compilation (error|failed)|\*\* \(\w*(Compile|Syntax|TokenMissing|Delimiter)Error\)/;
const DATABASE =
  /DBConnection\.ConnectionError|The database for \S+ couldn't be created|failed to connect|Could not create schema migrations table/;

/** What ExUnit prints first, and the lines about Pipewright's own scripts. */
const NOISE = /^(Running ExUnit|(Ex|In)cluding tags|.*(probe|pipewright_test)\.exs).*\n?/gm;

export function failureOf({ ended, output }: ProgramResult): TestFailure {
  if (ended === "cancelled") return CANCELLED;
  if (ended === "missing") return { kind: "other", message: NO_ELIXIR };
  return { ...causeIn(output, ended === "silent"), output: tailOf(output.replace(NOISE, "")) };
}

function causeIn(output: string, isSilent: boolean): Pick<TestFailure, "kind" | "message"> {
  if (DEPENDENCIES.test(output)) {
    const message = "The project's dependencies are missing or out of date. Run `mix deps.get`.";
    return { kind: "dependency", message };
  }
  if (COMPILATION.test(output)) {
    return { kind: "compile", message: `The code does not compile: ${errorIn(output)}` };
  }
  if (DATABASE.test(output)) {
    const message =
      "The test database does not answer. Start it, and check its settings in config/test.exs.";
    return { kind: "database", message };
  }
  if (isSilent) return { kind: "hung", message: "Mix hung, and was stopped." };
  return { kind: "other", message: `Mix failed: ${errorIn(output)}` };
}

/** The first error, on one line. Elixir 1.15 and later print its location on a later line. */
function errorIn(output: string): string {
  const [, error] = /^\s*error: (.+)/m.exec(output) ?? /^\*\* \([\w.]+\) (.+)/m.exec(output) ?? [];
  if (!error) return output.split("\n").at(-1) || "it printed nothing.";
  const [, place] = /└─ (\S+?:\d+)/.exec(output.slice(output.indexOf(error))) ?? [];
  return place && !error.includes(place) ? `${place}: ${error}` : error.replace(/:$/, "");
}
