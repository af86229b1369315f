import type { Recording } from "../src/recording/format.ts";
import { exportFlow } from "./exports.ts";
import { type Flow, pageName } from "./flows/flow.ts";
import { difference, type Entry } from "./journal.ts";
import { asReceived, speaksLiveView } from "./libraries.ts";
import { mixTest, type Outcome } from "./mix-test.ts";
import type { Site } from "./site.ts";

/** A flow as it went in the browser. */
export interface Take {
  flow: Flow;
  recording: Recording;
  received: Entry[];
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

/** Exports each take for each target, runs the tests, and holds them to the rule. */
export async function judge(site: Site, takes: Take[], targets: string[]): Promise<Judgement[]> {
  const exported = takes.flatMap((take) =>
    targets.map((target) => {
      const file = `test/${target}/${pageName(take.flow.name)}_test.exs`;
      return { take, target, file, ...tryExport(take.recording, target) };
    }),
  );
  const written = exported.filter(({ crash }) => !crash);
  for (const { file, code } of written) site.write(file, code);
  const files = written.map(({ file }) => file);
  const outcomes = await mixTest(site, files);

  return exported.map(({ take, target, file, code, warnings, crash }) => {
    const outcome = outcomes.get(file) ?? { flaw: crash, received: [] };
    const seen = { ...outcome, received: asReceived(target, outcome.received) };
    const verdict = verdictOf(excused(take, target), warnings, seen);
    return { flow: take.flow.name, target, file, code, ...verdict };
  });
}

/** A library that cannot connect to a LiveView may warn of a flow that sent it an event. */
function excused(take: Take, target: string): Take {
  const hasEvent = take.received.some(({ what }) => what.startsWith("EVENT "));
  if (speaksLiveView(target) || !hasEvent) return take;
  return { ...take, flow: { ...take.flow, mayWarn: "The library cannot send events" } };
}

export function verdictOf(
  { flow, received }: Pick<Take, "flow" | "received">,
  warnings: string[],
  outcome: Outcome,
): Pick<Judgement, "verdict" | "reason"> {
  if (outcome.flaw) return { verdict: "failed", reason: outcome.flaw };
  if (warnings.length > 0) {
    const reason = warnings.join("\n");
    if (flow.mayWarn) return { verdict: "warned", reason };
    return { verdict: "failed", reason: `This flow should need no warning:\n${reason}` };
  }
  const fault = outcome.failure ?? difference(received, outcome.received);
  if (!fault) return { verdict: "passed" };
  return { verdict: "failed", reason: `Wrong, with no warning:\n${fault}` };
}

function tryExport(recording: Recording, target: string) {
  try {
    const { code, steps } = exportFlow(recording, target);
    const warnings = steps.flatMap(({ state, reason }, index) =>
      state === "warning" ? [`step ${index + 1}: ${reason}`] : [],
    );
    return { code, warnings };
  } catch (error) {
    return { code: "", warnings: [], crash: `The export threw: ${(error as Error).stack}` };
  }
}
