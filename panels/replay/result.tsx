import type { JSX } from "preact";
import { Icon } from "../shared/components/icon.tsx";
import type { State } from "./use-replay.ts";

const ICONS = { passed: "proven", skipped: "skipped", failed: "close", running: "play" } as const;
/** The session's call, which the person has not written. */
const CALL = /^\w+\(.*?\) failed:? (o(?=n ))?/;
/** The session's advice on how to change a call, which is of no use here. */
const ADVICE_ON_CODE = /\n\S[^\n]*(\w\(\)|\{ (selector|value))[^\n]*$/;

export function resultOf(state: State | undefined, index: number): keyof typeof ICONS | undefined {
  const isNext = state?.phase === "running" && index === state.run.outcomes.length;
  return isNext ? "running" : state?.run.outcomes[index]?.state;
}

function forPerson(failure: string): string {
  return failure.replace(CALL, (_, on = "") => on.toUpperCase()).replace(ADVICE_ON_CODE, "");
}

/** Stands in for a step's verdict once a replay has reached it. */
export function ReplayResult({
  state,
  index,
}: {
  state?: State;
  index: number;
}): JSX.Element | null {
  const result = resultOf(state, index);
  if (!result) return null;
  const [remark = "", ...doubts] = state?.run.outcomes[index]?.remarks ?? [];
  // A drag that passed may have ended elsewhere than the person's, which no verdict tells.
  const isDrag = state?.run.recording.steps[index]?.type === "drag";
  return (
    <>
      <span class={`state result-${result}`}>
        <Icon name={ICONS[result]} />
        {result}
      </span>
      {result === "failed" && (
        <span class="reason failure">{[forPerson(remark), ...doubts].join("\n")}</span>
      )}
      {result === "passed" && isDrag && remark && <span class="reason">{remark}</span>}
    </>
  );
}
