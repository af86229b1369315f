// What a connected panel may ask of the project. Whatever it sends is checked here first.
import * as v from "valibot";
import { assertionLibraries, targets } from "../../export/index.ts";
import type { TestOptions } from "../../link/protocol.ts";
import { isModuleName } from "../../project/module-name.ts";
import { parseRecording } from "../../recording/file.ts";
import type { Project } from "../../workspace/project.ts";
import type { Handlers } from "./dispatch.ts";
import { statusReader } from "./status.ts";

const target = v.optional(v.picklist(targets.map(({ name }) => name)));
const moduleName = v.optional(
  v.pipe(v.string(), v.check(isModuleName, "Not a module's name, such as MyAppWeb")),
);

const targetRequest = v.strictObject({ target });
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
      v.picklist([...assertionLibraries, "none"] as NonNullable<TestOptions["assertions"]>[]),
    ),
    testIdAttribute: v.optional(
      v.pipe(v.string(), v.regex(/^[\w:.-]+$/, "Not an attribute's name, such as data-testid")),
    ),
  }),
});
const saveRequest = v.strictObject({ ...testRequest.entries, planId: v.string() });

const fileRequest = v.strictObject({ file: v.string() });
const lineRequest = v.strictObject({
  ...fileRequest.entries,
  line: v.pipe(v.number(), v.integer(), v.minValue(1)),
});

export function callsOn(project: Project, onSaved: (path: string) => void): Handlers {
  const statusOf = statusReader(project);
  const { continuations } = project;
  let isRunning = false;

  /** Two runs would share one test database. */
  async function alone<T>(run: () => Promise<T>): Promise<T> {
    if (isRunning) throw new Error("Another test is running in this project. Try again after it.");
    isRunning = true;
    return run().finally(() => {
      isRunning = false;
    });
  }

  return {
    status: async (payload, { signal }) => ({
      ...(await statusOf(checked(targetRequest, payload).target, signal)),
      ...continuations.state,
    }),
    testFiles: async (payload) => project.testFiles(checked(targetRequest, payload).target),
    planSave: async (payload) => project.planSave(...testOf(checked(testRequest, payload))),

    async save(payload) {
      const { planId, ...request } = checked(saveRequest, payload);
      const plan = await project.save(...testOf(request), planId);
      if (plan.kind !== "refused") onSaved(plan.path);
      return plan;
    },

    async run(payload, controls) {
      const test = testOf(checked(testRequest, payload));
      return alone(() => project.run(...test, { ...controls, keepStandby: true }));
    },

    startingPoints: async (payload) =>
      continuations.startingPoints(checked(fileRequest, payload).file),
    resetData: () => continuations.reset().then(() => null),
    closeData: () => continuations.close().then(() => null),

    async continueTest(payload, { signal }) {
      const { file, line } = checked(lineRequest, payload);
      const path = await continuations.pathOf(file);
      const { url, notes } = await alone(() => continuations.open({ path, line }, signal));
      return { url, notes };
    },
  };
}

/** `file` needs no check here: the project refuses any that is not one of its test files. */
function testOf({ recording, options, ...rest }: v.InferOutput<typeof testRequest>) {
  return [parseRecording(recording), { ...options, ...rest }] as const;
}

function checked<Schema extends v.GenericSchema>(
  schema: Schema,
  payload: unknown,
): v.InferOutput<Schema> {
  const { success, output, issues } = v.safeParse(schema, payload);
  if (success) return output;
  throw new Error(`Cannot use ${v.getDotPath(issues[0]) ?? "the request"}. ${issues[0].message}.`);
}
