// Adds an exported test to a TypeScript file, with the imports and helpers that the file lacks.
import { UsageError } from "../system/errors.ts";
import type { MergeRequest } from "../system/framework.ts";
import { indentationOf, insertAfter, type LineEdit, linesOf, replace } from "../system/lines.ts";
import { type Item, outlineOf } from "./outline.ts";

export async function mergeTest(
  { existing, generated, replaces }: MergeRequest,
  format: (lines: string[]) => Promise<string[]>,
): Promise<LineEdit[]> {
  const theirs = outlineOf(existing).filter(({ nested }) => !nested);
  const ours = outlineOf(generated);
  const textOf = ({ top, last }: Item) => linesOf(generated, { first: top, last });
  const isBound = (name: string) => theirs.some(({ binds }) => binds.includes(name));
  const imports = theirs.filter(({ kind }) => kind === "import");
  const edits: LineEdit[] = [];

  for (const item of ours.filter(({ kind }) => kind === "import")) {
    const rival = imports.find(({ name }) => RUNNERS.includes(name) && name !== item.name);
    if (rival && RUNNERS.includes(item.name)) {
      throw new UsageError(`It is written for ${rival.name}, and this test is for ${item.name}.`);
    }
    const missing = item.binds.filter((name) => !isBound(name));
    if (missing.length === 0) continue;
    const isType = (name: string) => textOf(item).join("").includes(`type ${name}`);
    const names = missing.map((name) => (isType(name) ? `type ${name}` : name));
    const line = `import { ${names.join(", ")} } from ${JSON.stringify(item.name)};`;
    edits.push(insertAfter(imports.at(-1)?.last ?? 0, await format([line])));
  }

  // If the file already declares a base URL or a helper, the new test uses that one.
  const helpers = ours.filter(({ kind, binds, name }) =>
    kind === "declaration"
      ? !binds.some(isBound)
      : kind === "other" && !theirs.some((item) => item.name === name),
  );
  // `test.use` at the top of a file would change its other tests, so it goes in a `describe`.
  const settings = helpers.filter(({ kind }) => kind === "other");
  const declarations = helpers.filter(({ kind }) => kind === "declaration");
  const paragraphs = (items: Item[]) => items.flatMap((item) => ["", ...textOf(item)]);
  if (declarations.length > 0) {
    const lines = await format(paragraphs(declarations).slice(1));
    edits.push(insertAfter(imports.at(-1)?.last ?? 0, ["", ...lines]));
  }

  const test = linesOf(generated, ours.find(({ kind }) => kind === "test") as Item);
  if (replaces) {
    const margin = indentationOf(linesOf(existing, replaces)[0]);
    const lines = await format(test);
    return [
      ...edits,
      replace(
        replaces,
        lines.map((line) => line && margin + line),
      ),
    ];
  }
  const inside = [...paragraphs(settings).slice(1), "", ...test].map((line) => line && `  ${line}`);
  const block = settings.length > 0 ? ["test.describe(() => {", ...inside, "});"] : test;
  return [...edits, insertAfter(theirs.at(-1)?.last ?? 0, ["", ...(await format(block))])];
}

const RUNNERS = ["vitest", "@playwright/test"];
