import { useEffect, useState } from "preact/hooks";
import type { SavePlan } from "../../../src/project/results.ts";
import type { ProjectTest } from "./use-test.ts";

export type WritablePlan = Exclude<SavePlan, { kind: "refused" }>;

export type SaveState =
  | { phase: "saving" }
  | { phase: "asking" | "saved"; plan: WritablePlan }
  | { phase: "failed"; message: string };

export interface Save {
  state?: SaveState;
  /** Writes a new file at once. A change to a file waits for `confirm`. */
  start(): void;
  confirm(plan: WritablePlan): void;
  dismiss(): void;
}

/** `file` is the test file to add the test to. The default is where it was saved, or a new file. */
export function useSave(test: ProjectTest, file?: string): Save {
  const [known, setKnown] = useState<{ version: string; state: SaveState }>();
  const { link, version } = test;
  const dismiss = () => setKnown(undefined);
  useEffect(dismiss, [version, file]);

  async function attempt(work: () => Promise<SaveState>): Promise<void> {
    if (known?.state.phase === "saving") return;
    setKnown({ version, state: { phase: "saving" } });
    const state = await work().catch(({ message }): SaveState => ({ phase: "failed", message }));
    setKnown({ version, state });
  }

  async function write({ id }: WritablePlan): Promise<SaveState> {
    return stateOf(await link.call("save", { ...test.request(), file, planId: id }), "saved");
  }

  async function plan(): Promise<SaveState> {
    const plan = await link.call("planSave", { ...test.request(), file });
    if (plan.kind === "new") return write(plan);
    return stateOf(plan, plan.kind === "unchanged" ? "saved" : "asking");
  }

  return {
    state: known?.version === version ? known.state : undefined,
    start: () => void attempt(plan),
    confirm: (plan) => void attempt(() => write(plan)),
    dismiss,
  };
}

function stateOf(plan: SavePlan, phase: "asking" | "saved"): SaveState {
  return plan.kind === "refused" ? { phase: "failed", message: plan.reason } : { phase, plan };
}
