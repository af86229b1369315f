import { createInterface } from "node:readline";
import { hasTestLibrary } from "../project/libraries.ts";
import { requireProject, whileCompiling } from "./project.ts";

export async function initCommand(flags: { target?: string; yes?: boolean }): Promise<void> {
  const project = requireProject("init");
  const { defaults } = await whileCompiling(project.info());
  const isChosen = !project.isMix || hasTestLibrary(defaults);
  const plan = await project.planInit(flags.target ?? (isChosen ? undefined : "phoenix-test"));
  const { target, changes, commands, manual } = plan;

  for (const { diff } of changes) console.log(diff);
  for (const command of commands) console.log(`$ ${command}`);
  if (changes.length + commands.length > 0) {
    if (!flags.yes && !(await agrees("Apply this? [y/N] "))) {
      console.error("Nothing was changed. To apply it without being asked, pass --yes.");
      process.exitCode = 1;
      return;
    }
    await project.init(plan.id, target);
  }
  for (const line of manual) console.log(line);
  if (manual.length > 0) process.exitCode = 1;
  else console.log(`${project.name} is set up for ${target}.`);
}

async function agrees(question: string): Promise<boolean> {
  process.stderr.write(question);
  for await (const answer of createInterface({ input: process.stdin })) {
    process.stdin.destroy();
    return /^y(es)?$/i.test(answer.trim());
  }
  return false;
}
