// Writes dist/lib: the library and the command as a few bundles, and the library's declarations.
import { cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { build } from "vite";
import { root, run } from "./run.js";

const LIBRARY = ["session/index", "html/index", "selector/index"];
const COMMAND = "cli/main";
const OUT = join(root, "dist/lib");

/**
 * Node takes longer to load hundreds of small modules than an export takes, so what `export` needs
 * is bundled. These are large, and it does not need them.
 */
const EXTERNAL = ["@babel/parser", "css-selector-generator", "playwright", "tough-cookie", "ws"];

await build({
  root,
  configFile: false,
  logLevel: "warn",
  publicDir: false,
  ssr: { noExternal: true, external: EXTERNAL },
  build: {
    ssr: true,
    target: "node20",
    outDir: OUT,
    license: { fileName: "licenses.md" },
    rolldownOptions: {
      input: Object.fromEntries([...LIBRARY, COMMAND].map((name) => [name, `src/${name}.ts`])),
      output: {
        chunkFileNames: "chunks/[name]-[hash].js",
        // Functions and classes keep their names, so that a stack trace can be read.
        minify: {
          mangle: { keepNames: true },
          compress: false,
        },
      },
    },
  },
});

const declarations = mkdtempSync(join(tmpdir(), "pipewright-types-"));
try {
  run(`tsc -p tsconfig.package.json --outDir "${declarations}"`);
  // tsc declares every module that the library loads. Only those that its types name are copied.
  const needed = new Set(LIBRARY);
  for (const name of needed) {
    const file = `${name}.d.ts`;
    cpSync(join(declarations, file), join(OUT, file));
    const imports = readFileSync(join(OUT, file), "utf8").matchAll(/"(\.[^"]*)\.[jt]s"/g);
    for (const [, path] of imports) needed.add(join(dirname(name), path));
  }
} finally {
  rmSync(declarations, { recursive: true });
}
