// Works out the edits to mix.exs and config/test.exs that give a project what a target needs.
import { join } from "node:path";
import { type Dependency, needsOf } from "../../project/needs.ts";
import { readText } from "../../system/changes.ts";
import { UsageError } from "../../system/errors.ts";
import type { Installation } from "../../system/framework.ts";
import {
  appendParagraph,
  applyEdits,
  indentationOf,
  insertAfter,
  type LineEdit,
  normalized,
  replace,
} from "../../system/lines.ts";
import { pathFrom } from "../../system/paths.ts";
import { indexNear, outlinesOf } from "../edit/outline.ts";
import type { MixProject } from "../project.ts";
import { parseWith } from "../scripts.ts";
import { addBrowserNeeds } from "./browser.ts";

interface Position {
  line: number;
  column: number;
}

/** What scripts/dependencies.exs finds. An entry that is not a plain tuple is empty. */
interface DependencyList {
  start: Position;
  entries: { name?: string; override?: boolean; start?: Position; end?: Position }[];
}

export async function mixInstallation(
  project: Pick<MixProject, "root" | "read">,
  target: string,
): Promise<Installation> {
  const { facts, declared, failure } = await project.read();
  const known = facts ?? declared;
  if (!known) throw new UsageError(failure?.message);
  const { dependencies, config } = needsOf(known, target);
  if (!known.endpoint) throw new UsageError(`${project.root} has no Phoenix endpoint to test.`);

  const installation: Installation = { changes: [], commands: [], manual: [] };
  const edit = async (
    path: string,
    lines: string[],
    change: (text: string) => Promise<string | undefined>,
  ) => {
    if (lines.length === 0) return;
    const before = await readText(path);
    const after = before && (await change(before));
    const parses = after && (await outlinesOf([after]).catch(() => false));
    if (parses) installation.changes.push({ path, before, after });
    else installation.manual.push(`Add to ${pathFrom(project.root, path)}: ${lines.join(", ")}`);
  };
  const mixFile = join(project.root, known.appFolder, "mix.exs");
  await edit(mixFile, dependencies.map(entryFor), (text) => withDependencies(text, dependencies));
  if (installation.changes.length > 0 || failure?.kind === "dependency") {
    installation.commands.push({ cwd: project.root, argv: ["mix", "deps.get"] });
  }
  await edit(join(project.root, "config/test.exs"), config, async (text) =>
    appendParagraph(text, config),
  );
  await addBrowserNeeds(installation, project.root, known, target);
  return installation;
}

function entryFor({ name, spec, override }: Dependency): string {
  return `{:${name}, ${spec}${override ? ", override: true" : ""}}`;
}

async function withDependencies(text: string, wanted: Dependency[]): Promise<string | undefined> {
  let result: string | undefined = text;
  for (const dependency of wanted) {
    const source: string = normalized(result);
    const list = await parseWith<DependencyList | null>("dependencies", { source });
    const edits: LineEdit[] | undefined = list
      ? editsFor(source.split("\n"), list, dependency)
      : undefined;
    if (!edits) return undefined;
    result = applyEdits(result, edits);
  }
  return result;
}

function editsFor(
  lines: string[],
  { start, entries }: DependencyList,
  dependency: Dependency,
): LineEdit[] | undefined {
  const insert = ({ line, column }: Position, mark: string, offset: number, addition: string) => {
    const text = lines[line - 1] ?? "";
    const at = indexNear(text, mark, column) + offset;
    return replace({ first: line, last: line }, [text.slice(0, at) + addition + text.slice(at)]);
  };
  const present = entries.find(({ name }) => name === dependency.name);
  // A dependency that is present but still needed, such as a dev-only one, needs a manual edit.
  if (present && !dependency.override) return undefined;
  if (present?.end)
    return present.override ? [] : [insert(present.end, "}", 0, ", override: true")];

  const entry = entryFor(dependency);
  const last = entries.at(-1);
  const lastLine = lines[(last?.end?.line ?? 0) - 1] ?? "";
  if (!last?.start || !last.end || last.start.line === start.line || /^[^#]*}\s*]/.test(lastLine)) {
    return [insert(start, "[", 1, entries.length > 0 ? `${entry}, ` : entry)];
  }
  const margin = indentationOf(lines[last.start.line - 1]);
  const hasComma = /^}\s*,/.test(lastLine.slice(indexNear(lastLine, "}", last.end.column)));
  const comma = insert(last.end, "}", 1, hasComma ? "" : ",");
  return [comma, insertAfter(last.end.line, [margin + entry])];
}
