import { basename } from "node:path";
import { pascalCase } from "../../analysis/names.ts";
import { testNames } from "../../export/names.ts";

/** The head of a file that export wrote. */
const HEAD = /^defmodule ((?:\w+\.)*)\w+ do$/m;

/**
 * Exported code, with its module named after its file. Of two modules with one name ExUnit runs
 * only one, so a number is added while `isTaken` says that another file has that name.
 */
export function namedAfter(path: string, code: string, isTaken = (_head: string) => false): string {
  if (!path.endsWith(".exs")) return code;
  const name = pascalCase(testNames(basename(path, ".exs")).words);
  return code.replace(HEAD, (_, namespace) => {
    for (let number = 1; ; number++) {
      const head = `defmodule ${namespace}${name}${number > 1 ? number : ""}Test do`;
      if (!isTaken(head)) return head;
    }
  });
}
