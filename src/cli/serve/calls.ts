// What a connected panel may ask of the project. Whatever it sends is checked here first.
import * as v from "valibot";
import { assertionLibraries, targets } from "../../export/index.ts";
import type { TestOptions } from "../../link/protocol.ts";
import { isModuleName } from "../../project/module-name.ts";
import { parseRecording } from "../../recording/file.ts";
import type { Project } from "../../workspace/project.ts";
import type { Handlers } from "./dispatch.ts";

const target = v.optional(v.picklist(targets.map(({ name }) => name)));
const moduleName = v.optional(
  v.pipe(v.string(), v.check(isModuleName, "Not a module's name, such as MyAppWeb")),
);

const statusRequest = v.strictObject({ target });
const testRequest = v.strictObject({
  recording: v.string(),
  recordingId: v.pipe(v.string(), v.regex(/^[\w-]{1,64}$/)),
  file: v.optional(v.string()),
  options: v.strictObject({
    target,
    module: moduleName,
    testCase: moduleName,
    async: v.optional(v.boolean()),
    assertions: v.optional(
      v.picklist(assertionLibraries as NonNullable<TestOptions["assertions"]>[]),
    ),
    testIdAttribute: v.optional(
      v.pipe(v.string(), v.regex(/^[\w:.-]+$/, "Not an attribute's name, such as data-testid")),
    ),
  }),
});
const saveRequest = v.strictObject({ ...testRequest.entries, planId: v.string() });

export function callsOn(project: Project): Handlers {
  let isRunning = false;

  async function testOf({ file, options, ...request }: v.InferOutput<typeof testRequest>) {
    if (file !== undefined && !(await project.testFiles(options.target)).includes(file)) {
      throw new Error(`${file} is not one of this project's test files.`);
    }
    const recording = parseRecording(request.recording);
    return [recording, { ...options, file, recordingId: request.recordingId }] as const;
  }

  return {
    async status(payload) {
      const chosen = checked(statusRequest, payload).target;
      const info = await project.info();
      const target = chosen ?? info.defaults.target;
      // Why a target cannot be set up or saved is told when the user tries to.
      const plan = await project.planInit(target).catch(() => undefined);
      const testFiles = await project.testFiles(target).catch(() => []);
      const lacks = plan && plan.changes.length + plan.commands.length + plan.manual.length > 0;
      const initCommand = lacks ? `pipewright init --target ${plan.target}` : undefined;
      return { ...info, initCommand, testFiles };
    },

    planSave: async (payload) => project.planSave(...(await testOf(checked(testRequest, payload)))),

    async save(payload) {
      const { planId, ...request } = checked(saveRequest, payload);
      return project.save(...(await testOf(request)), planId);
    },

    async run(payload, controls) {
      const test = await testOf(checked(testRequest, payload));
      // Two runs would share one test database.
      if (isRunning)
        throw new Error("Another test is running in this project. Try again after it.");
      isRunning = true;
      return project.run(...test, controls).finally(() => {
        isRunning = false;
      });
    },
  };
}

function checked<Schema extends v.GenericSchema>(
  schema: Schema,
  payload: unknown,
): v.InferOutput<Schema> {
  const { success, output, issues } = v.safeParse(schema, payload);
  if (success) return output;
  throw new Error(`Cannot use ${v.getDotPath(issues[0]) ?? "the request"}. ${issues[0].message}.`);
}
