import { planSession } from "../src/export/gestures/target.ts";
import { sessionFinder } from "../src/libraries/session.ts";
import { resultsOf } from "../src/plan/results.ts";
import { Replay } from "../src/session/replay/replay.ts";
import { SECRETS } from "./flows/flow.ts";
import { countsAsWarning, type Judgement, type RecordedFlow, verdictOf } from "./judge.ts";
import type { Server } from "./site.ts";

/** Makes a replay that leans on a recorded id fail, as it does a test. */
const NEXT_ID = 7001;

/** Replays a recording through the session's `http` driver, and judges it like an export. */
export async function replay(
  server: Server,
  run: RecordedFlow,
): Promise<Pick<Judgement, "verdict" | "reason">> {
  const { flow, recording } = run;
  await server.ask("reset", { ...flow.given, next_id: NEXT_ID });
  const env = { ...SECRETS, PIPEWRIGHT_PASSWORD: flow.given?.users?.[0]?.password };
  let failure: string | undefined;
  try {
    const steps = new Replay(recording, { baseUrl: server.origin, env }).run();
    for await (const { index, state, remarks } of steps) {
      if (state === "failed") failure = `step ${index + 1}: ${remarks.join("\n")}`;
    }
  } catch (error) {
    failure = (error as Error).message;
  }
  const results = resultsOf(planSession(recording, { finder: sessionFinder, scripts: false }));
  const warnings = results.flatMap(({ state, reason = "" }) =>
    state === "warning" && countsAsWarning(reason) ? reason : [],
  );
  const mayWarn = flow.mayWarn ?? flow.replayMayWarn;
  const received = await server.ask("take-journal");
  return verdictOf({ ...run, flow: { ...flow, mayWarn } }, warnings, { failure, received });
}
