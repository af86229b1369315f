import type { InitPlan } from "../project/results.ts";
import { checksum, diffOf, readText } from "../system/changes.ts";
import { UsageError } from "../system/errors.ts";
import { writeAtomically } from "../system/files.ts";
import type { Installation } from "../system/framework.ts";
import { isInside, pathFrom } from "../system/paths.ts";
import { runProgram, tailOf } from "../system/programs.ts";

export function describeInstallation(
  root: string,
  target: string,
  installation: Installation,
): InitPlan {
  const changes = installation.changes.map((change) => {
    const path = pathFrom(root, change.path);
    return { path, diff: diffOf(path, change) };
  });
  const commands = installation.commands.map(({ argv }) => argv.join(" "));
  return {
    id: checksum(JSON.stringify(installation)),
    target,
    changes,
    commands,
    manual: installation.manual,
  };
}

/** If a step fails, the files go back to what they were, so that the project still compiles. */
export async function install(root: string, { changes, commands }: Installation): Promise<void> {
  for (const { path } of changes) {
    if (!(await isInside(root, path))) throw new UsageError(`${path} leads out of the project.`);
  }
  try {
    for (const change of changes) await writeAtomically(change.path, change.after, change);
    for (const { cwd, argv } of commands) {
      const [command, ...args] = argv;
      const { ended, output } = await runProgram(command, args, { cwd });
      if (ended === "ok") continue;
      const undone = changes.length > 0 ? ", so the changes were undone" : "";
      const cause = ended === "missing" ? `${command} was not found on the PATH.` : tailOf(output);
      throw new UsageError(`\`${argv.join(" ")}\` failed${undone}.\n${cause}`);
    }
  } catch (error) {
    for (const { path, before = "", after } of changes) {
      if ((await readText(path)) === after) await writeAtomically(path, before);
    }
    throw error;
  }
}
