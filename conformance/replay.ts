import { planOf, problemsOf } from "../src/export/plan/index.ts";
import { sessionRules } from "../src/export/plan/session-rules.ts";
import { Replay } from "../src/session/replay/replay.ts";
import { SECRETS } from "./flows/flow.ts";
import { type Judgement, type Take, verdictOf } from "./judge.ts";
import type { Server } from "./site.ts";

/** Makes a replay that leans on a recorded id fail, as it does a test. */
const NEXT_ID = 7001;

/** Replays a take through the session's `http` driver, and holds it to the rule for exports. */
export async function replay(
  server: Server,
  take: Take,
): Promise<Pick<Judgement, "verdict" | "reason">> {
  const { flow, recording } = take;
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
  const warnings = planOf(recording, sessionRules(false)).steps.flatMap(problemsOf);
  const mayWarn = flow.mayWarn ?? flow.replayMayWarn;
  const received = await server.ask("take-journal");
  return verdictOf({ ...take, flow: { ...flow, mayWarn } }, warnings, { failure, received });
}
