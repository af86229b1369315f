// Runs the Elixir scripts in scripts/, which the package ships as they are.
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { UsageError } from "../system/errors.ts";
import { PACKAGE_ROOT } from "../system/paths.ts";
import {
  type ProgramOptions,
  type ProgramResult,
  runProgram,
  tailOf,
  withTemporaryFolder,
} from "../system/programs.ts";

export const SCRIPTS = join(PACKAGE_ROOT, "src/mix/scripts");

export const NO_ELIXIR = "Elixir was not found on the PATH.";

/** Runs `mix` or `elixir` in the test environment. */
export function runElixir(command: "mix" | "elixir", args: string[], options: ProgramOptions) {
  const { ELIXIR_ERL_OPTIONS = "" } = process.env;
  const env = {
    MIX_ENV: "test",
    ERL_CRASH_DUMP_SECONDS: "0",
    // File names are UTF-8 whatever the locale.
    ELIXIR_ERL_OPTIONS: `+fnu ${ELIXIR_ERL_OPTIONS}`,
  };
  return runProgram(command, args, { ...options, env });
}

export async function writeInputs(folder: string, inputs: Record<string, string>): Promise<void> {
  for (const [name, text] of Object.entries(inputs)) await writeFile(join(folder, name), text);
}

/** With `inProject` the project is compiled first, and the script can call its modules. */
export function tryScript<T>(
  name: string,
  inputs: Record<string, string>,
  { cwd, inProject, signal }: { cwd: string; inProject?: boolean; signal?: AbortSignal },
): Promise<ProgramResult & { result?: T }> {
  return withTemporaryFolder(async (folder) => {
    await writeInputs(folder, inputs);
    const args = [join(SCRIPTS, `${name}.exs`), folder];
    const options = { cwd, signal, temporary: [folder] };
    const run = await (inProject
      ? runElixir("mix", ["run", "--no-start", ...args], options)
      : runElixir("elixir", args, options));
    const json = await readFile(join(folder, "result.json"), "utf8").catch(() => undefined);
    return { ...run, result: json && JSON.parse(json) };
  });
}

/** Runs a script that only parses, and so should not fail. Throws if it does. */
export async function parseWith<T>(name: string, inputs: Record<string, string>): Promise<T> {
  // Run in the user's folder, since version managers such as asdf choose the Elixir by folder.
  const { ended, output, result } = await tryScript<T>(name, inputs, { cwd: process.cwd() });
  if (result !== undefined) return result;
  throw new UsageError(ended === "missing" ? NO_ELIXIR : `Elixir failed: ${tailOf(output)}`);
}
