import type { Scene } from "./evidence/scenes.ts";
import type { CheckResult, StepResult } from "./target.ts";

/** Each step's state. A step is proven until something else is said, and a warning always stays. */
export class Verdicts {
  readonly results: StepResult[];

  constructor(scenes: Scene[]) {
    this.results = scenes.map(() => ({ state: "proven" }));
  }

  warn({ index }: Scene, reason: string): void {
    const { state, reason: known = "" } = this.results[index] ?? {};
    if (state === "warning" && known.includes(reason)) return;
    // What follows a line break is code to copy, which stays at the end.
    const parts = (state === "warning" ? [known, reason] : [reason])
      .map((each) => each.split("\n"))
      .sort((one, other) => Number(one.length > 1) - Number(other.length > 1));
    const prose = parts.map(([first]) => first).join(" ");
    const all = [prose, ...parts.flatMap((each) => each.slice(1))].join("\n");
    this.results[index] = { ...this.results[index], state: "warning", reason: all };
  }

  skip(scene: Scene, reason: string): void {
    if (!this.isWarning(scene)) this.add(scene, { state: "skipped", reason });
  }

  add({ index }: Scene, more: Partial<StepResult>): void {
    Object.assign(this.results[index] ?? {}, more);
  }

  /** Explains a proven step whose code is not what one would expect. */
  note(scene: Scene, reason: string): void {
    const result = this.results[scene.index];
    if (result?.state === "proven") result.reason ??= reason;
  }

  isWarning({ index }: Scene): boolean {
    return this.results[index]?.state === "warning";
  }
}

export function countWarnings(steps: StepResult[]): number {
  return steps.filter(({ state }) => state === "warning").length;
}

export function checkResult(problem?: string): CheckResult {
  return problem ? { state: "warning", reason: problem } : { state: "proven" };
}
