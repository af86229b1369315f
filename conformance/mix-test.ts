import { UsageError } from "../src/system/errors.ts";
import { browserEnv, inBrowser, isolated } from "./browsers.ts";
import { SECRETS } from "./flows/flow.ts";
import type { Received } from "./journal.ts";
import type { MixApp } from "./mix-app.ts";

export interface Outcome {
  /** What is wrong with the file itself: it does not compile cleanly, or is not formatted. */
  fileError?: string;
  failure?: string;
  received: Received[];
}

type Report = Record<string, { failure: string | null; formatted: boolean; received?: Received[] }>;

/**
 * The libraries' own doing: the last release of PhoenixTest 0.2 deprecates the calls that all of
 * 0.2 has, and Elixir 1.18 finds fault with the code that `use PhoenixHtmldriver` expands to.
 */
const EXPECTED_WARNING =
  /PhoenixTest\.(fill|submit)_form\/3 is deprecated|\(context PhoenixHtmldriver\)/;

/** Writes the tests and runs them: those of each browser library apart, and all others together. */
export async function runTests(
  site: MixApp,
  tests: { target: string; file: string; code: string }[],
): Promise<Map<string, Outcome>> {
  for (const { target, file, code } of tests) site.write(file, isolated(code, target));
  const groupOf = ({ target }: { target: string }) => (inBrowser(target) ? target : "");
  const outcomes = new Map<string, Outcome>();
  for (const group of new Set(tests.map(groupOf))) {
    const files = tests.filter((each) => groupOf(each) === group).map(({ file }) => file);
    for (const entry of await mixTest(site, files, group ? browserEnv(group) : {}))
      outcomes.set(...entry);
  }
  return outcomes;
}

/** Runs test files, given by their paths in the site, with one `mix test`. */
export async function mixTest(
  site: MixApp,
  files: string[],
  env = {},
): Promise<Map<string, Outcome>> {
  if (files.length === 0) return new Map();
  site.remove("report.json");
  const output = await site.mix(["test", ...files], { ...SECRETS, ...env });
  site.write("test.log", output);
  const complaint = (file: string) =>
    output
      .split(/\n\n(?=\s*(?:warning|error|\*\*|==))/)
      .find((part) => part.includes(file) && !EXPECTED_WARNING.test(part));

  const report: Report | null = JSON.parse(site.read("report.json") ?? "null");
  if (!report || output.includes("== Compilation error")) {
    // A file that does not compile stops the others, so go again without it.
    const broken = files.find((file) => output.includes(`Compilation error in file ${file}`));
    if (!broken) throw new UsageError(`mix test did not run:\n${output}`);
    const others = files.filter((file) => file !== broken);
    const outcome = { fileError: `It does not compile:\n${complaint(broken)}`, received: [] };
    return (await mixTest(site, others, env)).set(broken, outcome);
  }

  const outcomeOf = (file: string): Outcome => {
    const facts = report[file];
    if (!facts) return { fileError: "It holds no test.", received: [] };
    const warning = complaint(file);
    const fileError = warning ? `The compiler complains:\n${warning}` : undefined;
    return {
      fileError: facts.formatted ? fileError : "It is not as mix format writes it.",
      failure: facts.failure ?? undefined,
      received: facts.received ?? [],
    };
  };
  return new Map(files.map((file) => [file, outcomeOf(file)]));
}
