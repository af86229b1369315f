import type { JSX } from "preact";
import { Icon } from "../shared/components/icon.tsx";
import type { ReplayState } from "./use-replay.ts";

const ICONS = { passed: "proven", skipped: "skipped", failed: "close", running: "play" } as const;
/** A failure begins with the session API call, which a panel user never wrote. */
const CALL = /^\w+\(.*?\) failed:? (o(?=n ))?/;
/** A failure may end with advice on changing that call. */
const ADVICE_ON_CODE = /\n\S[^\n]*(\w\(\)|\{ (selector|value))[^\n]*$/;

export function resultOf(
  state: ReplayState | undefined,
  index: number,
): keyof typeof ICONS | undefined {
  const isNext = state?.phase === "running" && index === state.run.outcomes.length;
  return isNext ? "running" : state?.run.outcomes[index]?.state;
}

function withoutApiDetails(failure: string): string {
  return failure.replace(CALL, (_, on = "") => on.toUpperCase()).replace(ADVICE_ON_CODE, "");
}

/** Shown instead of a step's export state once the replay has reached it. */
export function ReplayResult({
  state,
  index,
}: {
  state?: ReplayState;
  index: number;
}): JSX.Element | null {
  const result = resultOf(state, index);
  if (!result) return null;
  const [remark = "", ...details] = state?.run.outcomes[index]?.remarks ?? [];
  // A replayed drag may drop at another position than the recorded one, so show its remark.
  const isDrag = state?.run.recording.steps[index]?.type === "drag";
  return (
    <>
      <span class={`state result-${result}`}>
        <Icon name={ICONS[result]} />
        {result}
      </span>
      {result === "failed" && (
        <span class="reason failure">{[withoutApiDetails(remark), ...details].join("\n")}</span>
      )}
      {result === "passed" && isDrag && remark && <span class="reason">{remark}</span>}
    </>
  );
}
