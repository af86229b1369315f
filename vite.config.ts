import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { parse, resolve } from "node:path";
import { crx, type ManifestV3Export } from "@crxjs/vite-plugin";
import { build, defineConfig, type Plugin, type UserConfig } from "vite";
import shared from "./manifest.json" with { type: "json" };
import project from "./package.json" with { type: "json" };

const CONTENT_SCRIPTS = "src/extension/content";

/** Each browser has its own way to read a response body. */
const manifests = {
  chrome: {
    permissions: [...shared.permissions, "debugger"],
    minimum_chrome_version: "130",
  },
  firefox: {
    permissions: [...shared.permissions, "webRequestBlocking", "webRequestFilterResponse"],
    // The default also upgrades insecure requests, and so the websocket to a project on loopback.
    content_security_policy: { extension_pages: "script-src 'self'" },
    browser_specific_settings: {
      gecko: {
        id: "pipewright@pipewright.invalid",
        strict_min_version: "143.0",
        data_collection_permissions: { required: ["none"] },
      },
    },
  },
};

export default defineConfig(({ mode }) => {
  const browser = mode === "firefox" ? "firefox" : "chrome";
  const manifest = {
    ...shared,
    version: project.version,
    ...manifests[browser],
  } as ManifestV3Export;
  const outDir = `dist/${browser}`;
  // crxjs finds only the pages that the manifest names.
  const input = readdirSync("panels")
    .filter((file) => file.endsWith(".html"))
    .map((file) => `panels/${file}`);
  // Firefox has no such APIs. Saying so drops the code that needs them, which its store warns of.
  const define =
    browser === "firefox" ? { "chrome.debugger": "undefined", "chrome.dom": "undefined" } : {};
  return {
    logLevel: "warn",
    publicDir: false,
    define,
    resolve: { alias: { "./multi-byte.table.js": resolve("src/extension/encoding-tables.ts") } },
    plugins: [crx({ manifest, browser }), contentScripts(outDir, define), withoutEval],
    build: {
      outDir,
      license: { fileName: "licenses/panels.md" },
      modulePreload: false,
      chunkSizeWarningLimit: 1000,
      rolldownOptions: { input },
    },
  };
});

/** The copies of lodash inside secretlint evaluate code to find the global object. Stores warn of it. */
const withoutEval: Plugin = {
  name: "without-eval",
  transform: {
    filter: { id: /@secretlint/ },
    handler: (code) => code.replace(/Function\(['"]return this['"]\)\(\)/g, "globalThis"),
  },
};

/**
 * Builds each content script as one synchronous file. The loader of crxjs runs after the page's
 * own scripts, and its dynamic scripts are web-accessible, which would let pages detect us.
 */
function contentScripts(outDir: string, define: UserConfig["define"]): Plugin {
  return {
    name: "content-scripts",
    async closeBundle() {
      for (const { name, base } of readdirSync(CONTENT_SCRIPTS).map((file) => parse(file))) {
        const entry = `${CONTENT_SCRIPTS}/${base}`;
        await build({
          configFile: false,
          logLevel: "warn",
          publicDir: false,
          define,
          build: {
            outDir,
            emptyOutDir: false,
            license: { fileName: `licenses/${name}.md` },
            lib: { entry, name, formats: ["iife"], fileName: () => `content/${name}.js` },
          },
        });
      }
      joinLicenses(`${outDir}/licenses`);
    },
  };
}

/** The content scripts share most libraries with the panels. Ships each licence once. */
function joinLicenses(folder: string): void {
  const sectionsOf = (file: string) =>
    readFileSync(`${folder}/${file}`, "utf8")
      .split(/^(?=## )/m)
      .slice(1)
      .map((section) => section.trim());
  const others = readdirSync(folder).filter((file) => file !== "panels.md");
  const inPanels = sectionsOf("panels.md");
  const more = new Set(others.flatMap(sectionsOf).filter((each) => !inPanels.includes(each)));
  for (const file of others) rmSync(`${folder}/${file}`);
  const title = "# Licenses\n\nThe content scripts bundle these, and some of those in panels.md.";
  writeFileSync(`${folder}/content-scripts.md`, `${[title, ...more].join("\n\n")}\n`);
}
