import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { promisify } from "node:util";
import { onTestFinished } from "vitest";
import { ROOT } from "../../docs/markdown.ts";

/** What the user of the package has installed beside it. */
const TOOLS = ["@playwright/test", "@types/node", "typescript", "vitest"];

/**
 * An empty project into which npm has installed the packed build. The declared dependencies are
 * linked from our own, so that the test needs no registry.
 */
export async function installPacked() {
  const cwd = mkdtempSync(join(tmpdir(), "pipewright-"));
  const npm = (...args) => promisify(execFile)("npm", [...args, "--ignore-scripts"], { cwd });
  const { dependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const linked = [...Object.keys(dependencies), ...TOOLS].map((name) =>
    join(ROOT, "node_modules", name),
  );
  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
  const tarball = (await npm("pack", ROOT, "--silent")).stdout.trim();
  await npm("install", "--offline", "--no-audit", "--install-links=false", tarball, ...linked);

  /** Starts a line of shell, which may begin with `npx`. The test's end stops it. */
  function start(line: string, env = {}, { folder = ".", input = "" } = {}) {
    const PATH = join(cwd, "node_modules/.bin") + delimiter + process.env.PATH;
    const child = spawn(`exec ${line.replace(/^npx /, "")}`, {
      cwd: join(cwd, folder),
      shell: true,
      env: { ...process.env, PATH, XDG_CACHE_HOME: join(cwd, ".cache"), ...env },
    });
    child.stdin.on("error", () => {}).write(input);
    let output = "";
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (text) => {
        output += text;
      });
    }
    const ended = once(child, "close").then(([status]) => ({ status, output }));
    const interrupt = () => {
      child.kill("SIGINT");
      return ended;
    };
    onTestFinished(async () => void (await interrupt()));
    return { output: () => output, ended, interrupt };
  }

  return {
    root: cwd,
    start,
    /** Gives what the line printed, or throws that if it fails. */
    async run(line: string, env = {}) {
      const { status, output } = await start(line, env).ended;
      if (status !== 0) throw new Error(`${line} exited with ${status}:\n${output}`);
      return output;
    },
    read: (file: string) => readFileSync(join(cwd, file), "utf8"),
    write(file: string, text: string) {
      mkdirSync(dirname(join(cwd, file)), { recursive: true });
      writeFileSync(join(cwd, file), text);
    },
    remove: () => rmSync(cwd, { recursive: true }),
  };
}
