import type { Recording } from "../../recording/format.ts";
import { pascalCase, testNames } from "../names.ts";
import type { ExportOptions, ExportResult, StepResult } from "../target.ts";
import { escapeString } from "./literal.ts";
import { fits, type Line, printBlock } from "./print.ts";
import type { Noted } from "./syntax.ts";

export interface TestModule {
  title: string;
  webModule: string;
  imports: string[];
  setups: string[];
  /** The keys that the test takes from its context. */
  context: string[];
  body: Noted[];
  /** The source of private functions, formatted and not indented. */
  helpers: string[];
}

/** In development, Phoenix names each component's module in a comment. */
const DEBUG_COMMENT = /<!-- <((?:[A-Z]\w*\.)*?[A-Z]\w*Web)\./;

export function webModuleOf({ pages }: Recording, options: ExportOptions): string {
  const named = Object.values(pages)
    .slice(0, 3)
    .flatMap((html) => DEBUG_COMMENT.exec(html)?.[1] ?? []);
  const module = options.module ?? named[0] ?? "MyAppWeb";
  if (/^[A-Z]\w*(\.[A-Z]\w*)*$/.test(module)) return module;
  throw new Error(`${JSON.stringify(module)} is not an Elixir module name, such as MyAppWeb.`);
}

/** Prints a whole ExUnit module, with each warning as a comment above its step's code. */
export function printModule(module: TestModule, verdicts: StepResult[]): ExportResult {
  const names = testNames(module.title);
  const head = [
    `defmodule ${module.webModule}.${pascalCase(names.words)}Test do`,
    `  use ${module.webModule}.ConnCase, async: true`,
    "",
    ...paragraph(module.imports.map((name) => `import ${name}`)),
    ...paragraph(module.setups.map((name) => `setup :${name}`)),
    ...testHead(names.test, module.context),
  ];
  const body = printBlock(module.body, 4, warningsOnce(verdicts));
  const helpers = module.helpers.flatMap((source) => ["", ...indented(source.split("\n"))]);
  const lines = [...head, ...body.map(({ text }) => text), "  end", ...helpers, "end", ""];
  return {
    code: lines.join("\n"),
    fileName: `${names.words.join("_")}_test.exs`,
    steps: withLines(verdicts, body, head.length + 1),
  };
}

function indented(lines: string[]): string[] {
  return lines.map((text) => text && `  ${text}`);
}

function paragraph(lines: string[]): string[] {
  return lines.length > 0 ? [...indented(lines), ""] : [];
}

function testHead(name: string, context: string[]): string[] {
  const title = `test "${escapeString(name)}",`;
  const pattern = `%{${context.map((key) => `${key}: ${key}`).join(", ")}} do`;
  const oneLine = `  ${title} ${pattern}`;
  return fits(oneLine) ? [oneLine] : [`  ${title}`, `       ${pattern}`];
}

function warningsOnce(verdicts: StepResult[]): (steps: number[]) => string[] {
  const written = new Set<number>();
  return (steps) =>
    steps.flatMap((step) => {
      const { state, reason } = verdicts[step] ?? {};
      if (!reason || written.has(step)) return [];
      written.add(step);
      if (state === "warning") return [`WARNING: ${reason}`];
      return reason.startsWith("Fragile") ? [reason] : [];
    });
}

function withLines(verdicts: StepResult[], body: Line[], firstLine: number): StepResult[] {
  const results = verdicts.map((verdict) => ({ ...verdict }));
  body.forEach(({ steps }, index) => {
    for (const step of steps) {
      const result = results[step];
      if (result) result.lines = [result.lines?.[0] ?? firstLine + index, firstLine + index];
    }
  });
  return results;
}
