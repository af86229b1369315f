import type { Continuation } from "../project/continuation.ts";
import type { Recording } from "../recording/format.ts";
import type { ExportOptions, ExportResult } from "./exporter.ts";

type Write = (recording: Recording, options: ExportOptions) => ExportResult;

/** Exports the steps that a recording adds to a test, in that test's library. */
export function writeContinuation(
  write: Write,
  recording: Recording,
  chosen: ExportOptions,
  left: Continuation,
): ExportResult {
  const hasView = recording.steps.some(({ effect }) => effect.after?.view);
  const { project } = chosen;
  const lacksRoutes = project?.verifiedRoutes && !left.imports.includes("Phoenix.VerifiedRoutes");
  const options = {
    ...chosen,
    // ConnTest cannot drive a LiveView, and LiveViewTest is a superset of it.
    target: left.target === "conn-test" && hasView ? "live-view-test" : left.target,
    project: lacksRoutes ? { ...project, verifiedRoutes: false } : project,
  };
  const own = { ...recording, title: left.test ?? recording.title, loggedIn: false, setup: {} };

  // If the test refers to a record by name and has no variable for it, find it by name again.
  const isHeld = (schema?: string, param?: string) =>
    left.records.some((each) => each.code && each.param === param && each.schema === schema);
  const named = left.records.filter(
    ({ stored, schema, param }) => stored?.namedBy && !isHeld(schema, param),
  );
  const byName = named.flatMap(({ schema, fields, param }) =>
    [param, ...Object.values(fields)].map((text) => [`${schema} ${text}`, { removed: true }]),
  );
  const result = write({ ...own, setup: Object.fromEntries(byName) }, options);
  const words = new Set(result.code.match(/(?<=[/=" -])[\w-]+(?=[/&?",)}\n])|(?<=-)\d+\b/g));
  const needsId = named.some(({ param = "" }) => words.has(param));
  return needsId ? write(own, options) : result;
}
