import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { UsageError } from "../src/system/errors.ts";
import { pageName } from "./flows/flow.ts";
import { flows } from "./flows/index.ts";
import type { Received } from "./journal.ts";
import { canRender } from "./libraries.ts";
import type { Project } from "./project.ts";

const SOURCE = fileURLToPath(new URL("site", import.meta.url));

const PACKAGES = fileURLToPath(new URL("../node_modules", import.meta.url));
/** The libraries that a flow's markup may load from /assets. */
const SCRIPTS = {
  "turbo.js": "@hotwired/turbo/dist/turbo.es2017-umd.js",
  "htmx.js": "htmx.org/dist/htmx.min.js",
};

/** Holds all that a run makes. Git ignores it. */
export const OUT = fileURLToPath(new URL("out", import.meta.url));

export interface Server {
  origin: string;
  /** Calls `FixtureWeb.DevController`. */
  ask(action: "reset" | "take-journal", body?: object): Promise<Received[]>;
  close(): Promise<void>;
}

/** A working copy of the fixture site, which Mix builds on the project's dependencies. */
export class Site {
  #project: Project;

  constructor(project: Project) {
    this.#project = project;
    // The build stays, unless it was made against other libraries.
    this.remove("lib", "test");
    const stamp = JSON.stringify(project);
    if (this.read("project.json") !== stamp) this.remove("_build");
    this.write("project.json", stamp);
    cpSync(SOURCE, OUT, { recursive: true, preserveTimestamps: true });
    for (const [name, path] of Object.entries(SCRIPTS))
      cpSync(join(PACKAGES, path), join(OUT, "priv/static", name));
    for (const { name, markup } of flows.filter((flow) => canRender(flow, project.versions))) {
      if (markup) this.write(`lib/fixture_web/pages/${pageName(name)}.html.heex`, markup);
    }
  }

  get versions(): Project["versions"] {
    return this.#project.versions;
  }

  read(path: string): string | undefined {
    try {
      return readFileSync(join(OUT, path), "utf8");
    } catch {
      return undefined;
    }
  }

  write(path: string, content: string): void {
    mkdirSync(dirname(join(OUT, path)), { recursive: true });
    writeFileSync(join(OUT, path), content);
  }

  remove(...paths: string[]): void {
    for (const path of paths) rmSync(join(OUT, path), { recursive: true, force: true });
  }

  /** Runs Mix in the test environment, and gives all that it printed. */
  async mix(args: string[], env: Record<string, string> = {}): Promise<string> {
    const { child, output } = await this.#start(args, { MIX_ENV: "test", ...env });
    child.stdin.end();
    await once(child, "close");
    return output();
  }

  /** Serves the site in the development environment, as a developer would to record. */
  async serve(): Promise<Server> {
    const args = ["run", "-e", "Fixture.Application.serve()"];
    const { child, output } = await this.#start(args, { MIX_ENV: "dev" });
    const closed = once(child, "close");
    const port = await new Promise<string>((resolve, reject) => {
      child.stdout.on("data", () => {
        const port = /Serving on port (\d+)\n/.exec(output())?.[1];
        if (port) resolve(port);
      });
      closed.then(() => reject(new UsageError(`The fixture site did not start:\n${output()}`)));
    });
    const close = async () => {
      child.stdin.end();
      await closed;
      this.write("server.log", output());
    };
    const origin = `http://localhost:${port}`;
    const ask = async (action: string, body = {}) => {
      const headers = { "content-type": "application/json" };
      const request = { method: "POST", headers, body: JSON.stringify(body) };
      return (await fetch(`${origin}/dev/${action}`, request)).json();
    };
    return { origin, ask, close };
  }

  async #start(args: string[], env: Record<string, string>) {
    // These would send the build into the borrowed project, or look for one there.
    const { MIX_BUILD_PATH, MIX_BUILD_ROOT, MIX_EXS, ...inherited } = process.env;
    const child = spawn("mix", args, {
      cwd: OUT,
      env: { ...inherited, ERL_LIBS: this.#project.libraries, ...env },
    });
    let printed = "";
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding("utf8").on("data", (text) => {
        printed += text;
      });
    }
    await once(child, "spawn").catch(() => {
      throw new UsageError("Cannot run mix. Put the Elixir that built PHOENIX_APP on the PATH.");
    });
    return { child, output: () => printed };
  }
}
