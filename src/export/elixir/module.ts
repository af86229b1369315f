import type { Recording } from "../../recording/format.ts";
import { pascalCase, testNames, uniqueName } from "../names.ts";
import type { ExportOptions, ExportResult, StepResult, SuiteResult } from "../target.ts";
import { countWarnings } from "../verdicts.ts";
import { escapeString } from "./literal.ts";
import { type Comments, fits, type Line, printBlock } from "./print.ts";
import type { Noted } from "./syntax.ts";

export interface TestModule {
  title: string;
  webModule: string;
  /** What it `use`s. The default is the web module's ConnCase. */
  testCase?: string;
  async?: boolean;
  imports: string[];
  /** Lines that `use` or `alias` a module. */
  directives: string[];
  setups: string[];
  /** The keys that the test takes from its context. */
  context: string[];
  body: Noted[];
  /** The source of private functions, formatted and not indented. */
  helpers: string[];
  /** What the person wrote about each step. */
  comments: (string | undefined)[];
  verdicts: StepResult[];
}

/** In development, Phoenix names each component's module in a comment. */
const DEBUG_COMMENT = /<!-- <((?:[A-Z]\w*\.)*?[A-Z]\w*Web)\./;

export function webModuleOf({ pages }: Recording, options: ExportOptions): string {
  const named = Object.values(pages)
    .slice(0, 3)
    .flatMap((html) => DEBUG_COMMENT.exec(html)?.[1] ?? []);
  return moduleName(options.module ?? named[0] ?? "MyAppWeb");
}

function moduleName(name: string): string {
  if (/^[A-Z]\w*(\.[A-Z]\w*)*$/.test(name)) return name;
  throw new Error(`${JSON.stringify(name)} is not an Elixir module name, such as MyAppWeb.`);
}

/** Prints a whole ExUnit module, with each warning as a comment above its step's code. */
export function printModule(module: TestModule): ExportResult {
  const names = testNames(module.title);
  const head = [
    ...moduleHead(names.words, [module]),
    ...paragraph(module.setups.map((name) => `setup :${name}`)),
    ...testHead(names.test, module.context, "  "),
  ];
  const body = printBlock(module.body, 4, commentsOnce(module));
  const lines = [...head, ...body.map(({ text }) => text), "  end", ...moduleEnd([module])];
  return {
    code: lines.join("\n"),
    fileName: `${names.words.join("_")}_test.exs`,
    steps: withLines(module.verdicts, body, head.length + 1),
  };
}

/** One module for several tests. Those with another setup than the rest get a `describe`. */
export function joinTests(modules: TestModule[]): SuiteResult {
  const taken = new Set<string>();
  const tests = modules.map((module) => {
    const name = uniqueName(testNames(module.title).test, taken, " ");
    return { module, name, setup: module.setups.join() };
  });
  const setups = [...new Set(tests.map(({ setup }) => setup))].sort();
  const blocks = setups.flatMap((setup) => {
    const group = tests.filter((each) => each.setup === setup);
    const nested = setup !== "" && setups.length > 1;
    const margin = nested ? "    " : "  ";
    const parts = [
      ...(setup ? [setup.split(",").map((name) => `${margin}setup :${name}`)] : []),
      ...group.map(({ module, name }) => [
        ...testHead(name, module.context, margin),
        ...printBlock(module.body, margin.length + 2, commentsOnce(module)).map(({ text }) => text),
        `${margin}end`,
      ]),
    ].map((lines) => lines.join("\n"));
    const who = setup.replace("register_and_log_in_", "as a logged-in ");
    return nested ? [`  describe "${who}" do\n${parts.join("\n\n")}\n  end`] : parts;
  });

  const { words } = testNames(modules.length === 1 ? (modules[0]?.title ?? "") : "recorded flows");
  return {
    code: [...moduleHead(words, modules), blocks.join("\n\n"), ...moduleEnd(modules)].join("\n"),
    fileName: `${words.join("_")}_test.exs`,
    warnings: countWarnings(modules.flatMap(({ verdicts }) => verdicts)),
  };
}

function moduleHead(words: string[], modules: TestModule[]): string[] {
  const { webModule, async = true, testCase = `${webModule}.ConnCase` } = modules[0] as TestModule;
  const imports = [...new Set(modules.flatMap((each) => each.imports))].sort();
  const directives = [...new Set(modules.flatMap((each) => each.directives))].sort();
  const use = `  use ${moduleName(testCase)},`;
  return [
    `defmodule ${webModule}.${pascalCase(words)}Test do`,
    ...(fits(`${use} async: ${async}`) ? [`${use} async: ${async}`] : [use, `    async: ${async}`]),
    ...indented(directives.filter((line) => line.startsWith("use "))),
    "",
    ...paragraph(imports.map((name) => `import ${name}`)),
    ...paragraph(directives.filter((line) => !line.startsWith("use "))),
  ];
}

function moduleEnd(modules: TestModule[]): string[] {
  const helpers = [...new Set(modules.flatMap((each) => each.helpers))];
  return [...helpers.flatMap((source) => ["", ...indented(source.split("\n"))]), "end", ""];
}

function indented(lines: string[]): string[] {
  return lines.map((text) => text && `  ${text}`);
}

function paragraph(lines: string[]): string[] {
  return lines.length > 0 ? [...indented(lines), ""] : [];
}

function testHead(name: string, context: string[], margin: string): string[] {
  const title = `${margin}test "${escapeString(name)}",`;
  const pattern = `%{${context.map((key) => `${key}: ${key}`).join(", ")}} do`;
  const oneLine = `${title} ${pattern}`;
  return fits(oneLine) ? [oneLine] : [title, `${margin}     ${pattern}`];
}

function commentsOnce({ comments, verdicts }: TestModule): Comments {
  const written = new Set<number>();
  return (steps) => {
    // A warning that several of these steps have is said once.
    const said = new Set<string>();
    return steps.flatMap((step) => {
      if (written.has(step)) return [];
      written.add(step);
      const { state, reason = "" } = verdicts[step] ?? {};
      const own = comments[step]?.split("\n") ?? [];
      if (said.has(reason)) return own;
      said.add(reason);
      if (state === "warning") return [...own, `WARNING: ${reason}`];
      return reason.startsWith("Fragile") ? [...own, reason] : own;
    });
  };
}

function withLines(verdicts: StepResult[], body: Line[], firstLine: number): StepResult[] {
  body.forEach(({ steps }, index) => {
    for (const step of steps) {
      const result = verdicts[step];
      if (result) result.lines = [result.lines?.[0] ?? firstLine + index, firstLine + index];
    }
  });
  return verdicts;
}
