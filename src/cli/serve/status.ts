import type { ProjectStatus } from "../../link/protocol.ts";
import type { InitPlan } from "../../project/results.ts";
import type { Project } from "../../workspace/project.ts";

/** Panels poll every few seconds, so this starts no process unless the project has changed. */
export function statusReader(
  project: Project,
): (target: string | undefined, signal: AbortSignal) => Promise<ProjectStatus> {
  let last: { key: string; plan?: InitPlan } | undefined;

  return async (target, signal) => {
    const info = await project.info(signal);
    signal.throwIfAborted();
    const key = JSON.stringify([target, info]);
    // Reuse a plan that edits files until the facts change, since making one runs Elixir.
    if (last?.key !== key || !last.plan?.changes.length) {
      // Ignore errors here. The user sees them on a save or a run.
      last = { key, plan: await project.planInit(target).catch(() => undefined) };
    }
    const { plan } = last;
    const isLacking = plan && plan.changes.length + plan.commands.length + plan.manual.length > 0;
    return {
      ...info,
      defaults: { ...info.defaults, target: info.defaults.target ?? plan?.target },
      initCommand: isLacking ? `pipewright init --target ${plan.target}` : undefined,
    };
  };
}
