import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { UsageError } from "../src/system/errors.ts";
import type { Received } from "./journal.ts";
import type { Project } from "./project.ts";

/** Holds all that a run makes. Git ignores it. */
export const OUT = fileURLToPath(new URL("out", import.meta.url));

export interface Server {
  origin: string;
  /** Posts to the app under /dev. */
  ask(action: "reset" | "take-journal", body?: object): Promise<Received[]>;
  close(): Promise<void>;
}

/** A working copy of one of our apps, which Mix builds on the project's dependencies. */
export class MixApp {
  /** Whether it notes what its server receives. */
  readonly hasJournal: boolean = false;
  #project: Project;
  #module: string;

  constructor(
    project: Project,
    source: string,
    readonly folder: string,
    module: string,
  ) {
    this.#project = project;
    this.#module = module;
    // The build stays, unless it was made against other libraries.
    this.remove("lib", "test");
    const stamp = JSON.stringify(project);
    if (this.read("project.json") !== stamp) this.remove("_build");
    this.write("project.json", stamp);
    this.copy(source, ".");
  }

  get versions(): Project["versions"] {
    return this.#project.versions;
  }

  read(path: string): string | undefined {
    try {
      return readFileSync(join(this.folder, path), "utf8");
    } catch {
      return undefined;
    }
  }

  write(path: string, content: string): void {
    mkdirSync(dirname(join(this.folder, path)), { recursive: true });
    writeFileSync(join(this.folder, path), content);
  }

  copy(from: string, path: string): void {
    cpSync(from, join(this.folder, path), { recursive: true, preserveTimestamps: true });
  }

  remove(...paths: string[]): void {
    for (const path of paths) rmSync(join(this.folder, path), { recursive: true, force: true });
  }

  /** Runs Mix in the test environment, and gives all that it printed. */
  async mix(args: string[], env: Record<string, string> = {}): Promise<string> {
    const { child, output } = await this.#start(args, { MIX_ENV: "test", ...env });
    child.stdin.end();
    await once(child, "close");
    return output();
  }

  /** Serves the app in the development environment, as a developer would to record. */
  async serve(): Promise<Server> {
    const args = ["run", "-e", `${this.#module}.Application.serve()`];
    const { child, output } = await this.#start(args, { MIX_ENV: "dev" });
    const closed = once(child, "close");
    const port = await new Promise<string>((resolve, reject) => {
      child.stdout.on("data", () => {
        const port = /Serving on port (\d+)\n/.exec(output())?.[1];
        if (port) resolve(port);
      });
      closed.then(() => reject(new UsageError(`The app did not start:\n${output()}`)));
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
      cwd: this.folder,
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
