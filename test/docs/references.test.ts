import { existsSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { PAGES, ROOT } from "./markdown.ts";

const found = (text, pattern) => Array.from(text.matchAll(pattern), (match) => match[1]);

/** A page's anchors, as GitHub makes them from its headings. */
function anchorsOf(path: string): string[] {
  const { prose = "" } = PAGES.find(({ file }) => file === path) ?? {};
  return found(prose, /^#+ (.*)$/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}

function linksOf({ file, prose }) {
  return found(prose.replace(/`[^`\n]*`/g, "code"), /\]\((?!\w+:)([^)\s]+)\)/g).map((link) => {
    const [path, anchor] = link.split("#");
    return { file, link, anchor, path: path ? posix.join(posix.dirname(file), path) : file };
  });
}

const links = PAGES.flatMap(linksOf);

test("every relative link and anchor resolves", () => {
  const resolves = ({ path, anchor }) =>
    existsSync(join(ROOT, path)) && (!anchor || anchorsOf(path).includes(anchor));
  expect(links.filter(({ anchor }) => anchor)).not.toEqual([]);
  expect(links.filter((link) => !resolves(link))).toEqual([]);
});

test("every npm script that is named exists", () => {
  const { scripts } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const named = PAGES.flatMap(({ text }) => found(text, /\bnpm run (?:-s )?([\w:]+)/g));
  expect(Object.keys(scripts)).toEqual(expect.arrayContaining([...new Set(named)]));
});

test("every source file that is named exists", () => {
  const pattern = /`((?:src|panels|bench|scripts)\/[\w./-]+)`/g;
  const named = PAGES.flatMap(({ prose }) => found(prose, pattern));
  const missing = named.filter((path) => !existsSync(join(ROOT, path)));
  // The reader of adding-a-target.md makes that one.
  expect(missing).toEqual([expect.stringMatching(/clicker\.ts$/)]);
});
