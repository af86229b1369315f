import { lstatSync, type Stats, statSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import type { DeclaredFacts, ProjectFacts } from "../project/facts.ts";
import { checksum } from "../system/changes.ts";
import { writeAtomically } from "../system/files.ts";
import type { TestFailure } from "../system/framework.ts";
import { filesIn, folderWith, pathFrom } from "../system/paths.ts";
import { failureOf } from "./run/failures.ts";
import { Standby } from "./run/standby.ts";
import { SCRIPTS, tryScript } from "./scripts.ts";

/**
 * If the project does not compile, this has `failure` and what its files `declared`, but no
 * `facts`. Without Elixir it has only `failure`.
 */
export interface FactsResult {
  facts?: ProjectFacts;
  declared?: DeclaredFacts;
  failure?: TestFailure;
  /** The folders of the apps whose formatter settings are the defaults, which exports follow. */
  usualFormat?: string[];
}

interface Cached extends FactsResult {
  /** The files and folders whose changes invalidate it, besides `ALWAYS_WATCHED`. */
  watched: string[];
  fingerprint: string;
}

const ALWAYS_WATCHED = ["mix.exs", "mix.lock"];
/** What to watch if the project does not compile, and so cannot list its sources. */
const USUAL_SOURCES = ["config", "lib", "test/support", "apps"];

export class MixProject {
  readonly standby = new Standby();
  #last?: Cached;
  #queue: Promise<unknown> = Promise.resolve();
  #firstRead?: Promise<FactsResult>;
  /** Read the project once and never check for changes. For a command whose options are fixed. */
  readsOnce = false;

  /** `app` is the folder that the user is in, which in an umbrella may be an app's. */
  private constructor(
    readonly root: string,
    private app: string,
  ) {}

  static find(folder: string): MixProject | undefined {
    const own = folderWith("mix.exs", folder);
    if (!own) return undefined;
    const above = dirname(dirname(own));
    const isChild = basename(dirname(own)) === "apps" && folderWith("mix.exs", above) === above;
    return isChild ? new MixProject(above, pathFrom(above, own)) : new MixProject(own, ".");
  }

  /** Compiles the project only if it has changed since it was last read, by any process. */
  read(signal?: AbortSignal): Promise<FactsResult> {
    const reading = this.#firstRead ?? this.#queue.then(() => this.#read(signal));
    if (this.readsOnce) this.#firstRead = reading;
    this.#queue = reading.catch(() => {});
    return reading;
  }

  async #read(signal?: AbortSignal): Promise<FactsResult> {
    const file = join(
      this.root,
      "_build/pipewright",
      `facts-${checksum(this.app).slice(0, 8)}.json`,
    );
    const known = this.#last ?? (await readCache(file));
    if (known?.fingerprint === (await this.#fingerprint(known?.watched ?? [])).fingerprint) {
      this.#last = known;
      return known;
    }

    const started = Date.now();
    const { watched, ...reading } = await this.#runScripts(signal);
    const { fingerprint, newest } = await this.#fingerprint(watched);
    // Do not cache the result if a file changed while the scripts ran.
    const holds = newest <= started || newest > Date.now();
    this.#last = holds && !signal?.aborted ? { ...reading, watched, fingerprint } : undefined;
    // Failures are not cached on disk: the cause may be outside the project.
    if (this.#last?.facts) await writeAtomically(file, JSON.stringify(this.#last)).catch(() => {});
    return reading;
  }

  async #runScripts(signal?: AbortSignal): Promise<Omit<Cached, "fingerprint">> {
    const [inputs, options] = [{ folder: this.app }, { cwd: this.root, signal }];
    const run = await tryScript<Cached>("facts", inputs, { ...options, inProject: true });
    if (run.result) return run.result;
    const { result: declared } = await tryScript<DeclaredFacts>("declared", inputs, options);
    return { declared, failure: failureOf(run), watched: USUAL_SOURCES };
  }

  /** A checksum of the watched files' sizes and modification times. No file is read. */
  async #fingerprint(watched: string[]): Promise<{ fingerprint: string; newest: number }> {
    const roots = [...ALWAYS_WATCHED, ...watched].map((path) => join(this.root, path));
    const found = await Promise.all([...roots, SCRIPTS].map(filesIn));
    const files = [...roots, ...found.flat()];
    const stats = files.map(statOf);
    const times = stats.map((each) => (each?.isFile() ? each.mtimeMs : 0));
    const sizes = stats.map((each) => each?.isFile() && each.size);
    const deps = join(this.root, "deps");
    const names = await readdir(deps).catch(() => []);
    const fetched = names.map((name) => [name, lstatSync(join(deps, name)).mtimeMs]);
    return {
      fingerprint: checksum(JSON.stringify([files, times, sizes, fetched, process.env.PORT])),
      newest: times.reduce((a, b) => Math.max(a, b), 0),
    };
  }
}

/** For thousands of files, this is several times quicker than a promise for each. */
function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

async function readCache(file: string): Promise<Cached | undefined> {
  try {
    const cached = JSON.parse(await readFile(file, "utf8"));
    return Array.isArray(cached.watched) ? cached : undefined;
  } catch {
    return undefined;
  }
}
