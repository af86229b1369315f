import { GENERATED_AUTH } from "../../analysis/conventions.ts";
import { pascalCase, uniqueName } from "../../analysis/names.ts";
import { isModuleName } from "../../project/module-name.ts";
import { type ExportOptions, type Line, plainLines } from "../exporter.ts";
import { testNames } from "../names.ts";
import { escapeString } from "./syntax/literal.ts";
import type { Statement } from "./syntax/nodes.ts";
import { fits, printBlock } from "./syntax/print.ts";

/** For a library that has its own test case module, instead of the project's ConnCase. */
export interface TestFrame {
  testCase: string;
  macro?: string;
  /** The key of the test's context that its first pipeline starts from. */
  head: string;
}

/** One test, and what it needs from its module. */
export interface TestCode {
  frame?: TestFrame;
  title: string;
  imports: string[];
  /** Lines that `use` or `alias` a module. */
  directives: string[];
  setupCallbacks: string[];
  /** The keys that the test takes from its context. */
  context: string[];
  body: Statement[];
  /** The source of private functions, formatted and not indented. */
  helpers: string[];
  /** What to write above each step's code. */
  comments: string[][];
}

export function checkedModuleName(name: string): string {
  if (isModuleName(name)) return name;
  throw new Error(`${JSON.stringify(name)} is not an Elixir module name, such as MyAppWeb.`);
}

/** Prints an ExUnit module named by `words`. If set-ups differ, each gets a `describe`. */
export function printModule(
  tests: TestCode[],
  words: string[],
  { module, testCase, async = true }: ExportOptions & { module: string },
): { lines: Line[]; fileName: string } {
  const all = (key: "imports" | "directives" | "helpers") => [
    ...new Set(tests.flatMap((each) => each[key])),
  ];
  const [imports, directives] = [all("imports").sort(), all("directives").sort()];
  const ownCase = tests.find(({ frame }) => frame)?.frame?.testCase;
  const use = `use ${ownCase ?? checkedModuleName(testCase || `${module}.ConnCase`)},`;
  const useCase = fits(`  ${use} async: ${async}`)
    ? [`${use} async: ${async}`]
    : [use, `  async: ${async}`];
  const paragraphs = [
    indented([...useCase, ...directives.filter((line) => line.startsWith("use "))]),
    indented(imports.map((name) => `import ${name}`)),
    indented(directives.filter((line) => !line.startsWith("use "))),
    ...testBlocks(tests),
    ...all("helpers").map((source) => indented(source.split("\n"))),
  ];
  return {
    lines: [
      ...plainLines(`defmodule ${module}.${pascalCase(words)}Test do`),
      ...joined(paragraphs),
      ...plainLines("end\n"),
    ],
    fileName: `${words.join("_")}_test.exs`,
  };
}

function testBlocks(tests: TestCode[]): Line[][] {
  const taken = new Set<string>();
  const named = tests.map((test) => ({
    ...test,
    title: uniqueName(testNames(test.title).test, taken, " "),
  }));
  const setups = [...new Set(tests.map((test) => test.setupCallbacks.join()))].sort();
  return setups.flatMap((setup) => {
    const group = named.filter((test) => test.setupCallbacks.join() === setup);
    const margin = setup && setups.length > 1 ? "    " : "  ";
    const blocks = [
      indented(group[0]?.setupCallbacks.map((name) => `setup :${name}`) ?? [], margin),
      ...group.map((test) => printTest(test, margin)),
    ];
    if (margin === "  ") return blocks;
    const who = setup
      .replace(GENERATED_AUTH.setUp(""), "as a logged-in ")
      .replace("receive_emails", "with email")
      .replace(",", ", ");
    return [[...indented([`describe "${who}" do`]), ...joined(blocks), ...indented(["end"])]];
  });
}

function printTest({ title, context, body, comments, frame }: TestCode, margin: string): Line[] {
  const macro = frame?.macro ?? "test";
  const name = `${macro} "${escapeString(title)}",`;
  const pattern = `%{${context.map((key) => `${key}: ${key}`).join(", ")}} do`;
  const head = fits(`${margin}${name} ${pattern}`)
    ? [`${name} ${pattern}`]
    : [name, `${" ".repeat(macro.length)} ${pattern}`];
  const written = new Set<number>();
  // Comments go above a step's first code. A warning that several steps share is printed once.
  const commentsFor = (steps: number[]) => [
    ...new Set(
      steps.flatMap((step) => (!written.has(step) && written.add(step) && comments[step]) || []),
    ),
  ];
  return [
    ...indented(head, margin),
    ...printBlock(body, margin.length + 2, commentsFor),
    ...indented(["end"], margin),
  ];
}

function indented(lines: string[], margin = "  "): Line[] {
  return plainLines(...lines.map((text) => text && margin + text));
}

function joined(paragraphs: Line[][]): Line[] {
  return paragraphs
    .filter((lines) => lines.length > 0)
    .flatMap((lines, index) => (index ? [...plainLines(""), ...lines] : lines));
}
