import type { Capabilities } from "../src/plan/capabilities.ts";
import { type Diagnostic, messageFor } from "../src/plan/diagnostics.ts";
import type { Recording } from "../src/recording/format.ts";
import { inBrowser } from "./browsers.ts";
import { exportFlow, exportSuite } from "./exports.ts";
import { type Flow, pageName } from "./flows/flow.ts";
import { difference, type Received, withoutReload } from "./journal.ts";
import { asReceived, speaksLiveView } from "./libraries.ts";
import { type Outcome, runTests } from "./mix-test.ts";
import type { Site } from "./site.ts";

/** A flow as it went in the browser. */
export interface RecordedFlow {
  flow: Flow;
  recording: Recording;
  received: Received[];
}

export interface Judgement {
  flow: string;
  target: string;
  /** The test's path in the site. */
  file: string;
  code: string;
  verdict: "passed" | "warned" | "failed";
  /** Why it failed, or what the export warned of. */
  reason?: string;
}

/** The name under which several flows are judged as one module. */
export const SUITE = "suite";

/** Exports each recording for each target, runs the tests, and judges the results. */
export async function judge(
  site: Site,
  recorded: RecordedFlow[],
  targets: string[],
): Promise<Judgement[]> {
  const exported = recorded.flatMap((run) =>
    targets
      .filter((target) => inBrowser(target) || !run.flow.needsBrowser)
      .map((target) => {
        const file = `test/${target}/${pageName(run.flow.name)}_test.exs`;
        return { run, target, file, ...tryExport(run.recording, target, site) };
      }),
  );
  const written = exported.filter(({ crash }) => !crash);

  const suites = targets.flatMap((target) => {
    const sound = written.filter((each) => each.target === target && each.warnings.length === 0);
    // Set-ups and helpers are what the tests of one module share.
    // In a browser nearly every test has a helper, and would run twice.
    const shared = inBrowser(target) ? /^ {2}setup /m : /^ {2}(setup|defp) /m;
    const chosen = sound.filter(({ code }, index) => index === 0 || shared.test(code));
    if (chosen.length < 2) return [];
    const code = exportSuite(
      chosen.map(({ run }) => run.recording),
      target,
      site.versions,
    );
    return { flow: SUITE, target, file: `test/${target}/${SUITE}_test.exs`, code };
  });
  const outcomes = await runTests(site, [...written, ...suites]);

  const ofSuites = suites.map((suite): Judgement => {
    const { fileError, failure } = outcomes.get(suite.file) ?? {};
    return {
      ...suite,
      verdict: (fileError ?? failure) ? "failed" : "passed",
      reason: fileError ?? failure,
    };
  });
  const ofFlows = exported.map(({ run, target, file, code, warnings, crash, reloads }) => {
    const outcome = outcomes.get(file) ?? { fileError: crash, received: [] };
    const received = asReceived(target, outcome.received);
    const seen = { ...outcome, received: reloads ? withoutReload(received) : received };
    const verdict = verdictOf(excused(run, target), warnings, seen);
    return { flow: run.flow.name, target, file, code, ...verdict };
  });
  return [...ofFlows, ...ofSuites];
}

/** A library that cannot connect to a LiveView may warn of a flow that sent it an event. */
function excused(run: RecordedFlow, target: string): RecordedFlow {
  const hasEvent = run.received.some(({ what }) => what.startsWith("EVENT "));
  if (speaksLiveView(target) || !hasEvent) return run;
  return { ...run, flow: { ...run.flow, mayWarn: "The library cannot send events" } };
}

/** Taken from the catalogue, so that rewording a warning changes no verdict. */
const wordsFor = (diagnostic: Diagnostic) => messageFor([diagnostic], {} as Capabilities);

/** What a library that drives a browser has no call for. */
const LIBRARY_LIMITS = (["download", "shadow-root", "tabs"] as const).map((limit) =>
  wordsFor({ kind: "library-limit", limit }),
);

export function verdictOf(
  { flow, received }: Pick<RecordedFlow, "flow" | "received">,
  warnings: string[],
  outcome: Outcome,
): Pick<Judgement, "verdict" | "reason"> {
  if (outcome.fileError) return { verdict: "failed", reason: outcome.fileError };
  const reason = warnings.join("\n");
  if (flow.mustWarn && !reason.includes(wordsFor(flow.mustWarn)))
    return { verdict: "failed", reason: `It does not warn of ${flow.mustWarn.kind}:\n${reason}` };
  if (warnings.length > 0) {
    const isLimit = warnings.every((each) => LIBRARY_LIMITS.some((limit) => each.includes(limit)));
    if (flow.mayWarn || flow.mustWarn || isLimit) return { verdict: "warned", reason };
    return { verdict: "failed", reason: `This flow should need no warning:\n${reason}` };
  }
  const fault = outcome.failure ?? difference(received, outcome.received);
  if (!fault) return { verdict: "passed" };
  return { verdict: "failed", reason: `Wrong, with no warning:\n${fault}` };
}

/** Many flows only send something to a page that shows no effect. Their tests must pass all the same. */
export function countsAsWarning(reason = ""): boolean {
  return reason !== wordsFor({ kind: "proves-nothing" });
}

function tryExport(recording: Recording, target: string, { versions }: Site) {
  try {
    const { code, steps } = exportFlow(recording, target, versions);
    const warnings = steps.flatMap(({ state, reason }, index) =>
      state === "warning" && countsAsWarning(reason) ? [`step ${index + 1}: ${reason}`] : [],
    );
    const reloads = steps.some((step) => step.suggestions?.some(({ key }) => key === "reloaded"));
    return { code, warnings, reloads };
  } catch (error) {
    return { code: "", warnings: [], crash: `The export threw: ${(error as Error).stack}` };
  }
}
