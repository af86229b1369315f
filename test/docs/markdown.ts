import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

export const ROOT = join(import.meta.dirname, "../..");

const FENCED = /^```(\w*)\n(.*?)^```$/gms;
const INDENTED = /(?<=\n\n)( {4}.*\n)+/g;

const files = readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md"));

/** The README and the manual. `prose` is the text outside code blocks. */
export const PAGES = ["README.md", ...files.map((name) => `docs/${name}`)].map((file) => {
  const text = readFileSync(join(ROOT, file), "utf8");
  return { file, text, prose: text.replace(FENCED, "") };
});

/** Every code block. An indented one counts as `sh`. */
export const BLOCKS = PAGES.flatMap(({ file, text, prose }) => [
  ...Array.from(text.matchAll(FENCED), ([, language, code]) => ({ file, language, code })),
  ...Array.from(prose.matchAll(INDENTED), ([code]) => ({ file, language: "sh", code })),
]);

export function blocksIn(language: string, file?: string) {
  return BLOCKS.filter((block) => block.language === language && (!file || block.file === file));
}

/** Every shell command, on one line and without its comment. */
export const COMMANDS = blocksIn("sh").flatMap(({ file, code }) =>
  code
    .replace(/\\\n|\n(?= +\[)/g, " ")
    .split("\n")
    .map((line) => ({ file, line: line.replace(/(^| )#.*/, "").trim() }))
    .filter(({ line }) => line),
);

/** Points an example at the demo shop that a test has started. */
export function onApp(example: string, { url }: { url: string }) {
  return example.replaceAll("localhost:4000", new URL(url).host);
}
