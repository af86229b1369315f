import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { stripVTControlCharacters } from "node:util";

export interface ProgramOptions {
  cwd: string;
  env?: Record<string, string>;
  /** The text for stdin. While a promise is pending, `silenceMs` does not apply. */
  input?: string | Promise<string>;
  signal?: AbortSignal;
  /** The program is stopped when it has printed nothing for this long. */
  silenceMs?: number;
  /** Called with each line of stdout. Return true to leave the line out of `output`. */
  onLine?(line: string): boolean;
  /** Paths to remove if Pipewright itself is killed meanwhile. */
  temporary?: string[];
}

export interface ProgramResult {
  /** "missing" if there is no such program, and "silent" if it was stopped for its silence. */
  ended: "ok" | "failed" | "missing" | "cancelled" | "silent";
  stdout: string;
  /** The end of stdout and stderr together, without colours. */
  output: string;
}

const SILENCE_MS = 10 * 60_000;
const OUTPUT_KEPT = 200_000;
const IS_WINDOWS = process.platform === "win32";
/** On Windows, mix and npm are batch files. They need cmd.exe, and its quoting of arguments. */
const start: typeof spawn = IS_WINDOWS ? createRequire(import.meta.url)("cross-spawn") : spawn;

/** Runs a program until it exits or is stopped, and then kills any processes that it left. */
export async function runProgram(
  command: string,
  args: string[],
  { cwd, env, input, signal, silenceMs = SILENCE_MS, onLine, temporary = [] }: ProgramOptions,
): Promise<ProgramResult> {
  if (signal?.aborted) return { ended: "cancelled", stdout: "", output: "" };
  const child = start(command, args, {
    cwd,
    env: { ...process.env, ...env },
    detached: !IS_WINDOWS,
  });
  const { pid } = child;
  if (pid === undefined) return notStarted((await once(child, "error"))[0]);
  const guard = startWatchdog(pid, temporary);
  let [stdout, output] = ["", ""];
  let stopped: "cancelled" | "silent" | undefined;
  const stop = (why: typeof stopped) => {
    stopped ??= why;
    killAll([pid, ...descendantsOf(pid)]);
  };
  const cancel = () => stop("cancelled");
  const timer = setTimeout(() => child.stdin.writableEnded && stop("silent"), silenceMs);
  signal?.addEventListener("abort", cancel);

  for (const stream of [child.stdout, child.stderr]) {
    createInterface({ input: stream }).on("line", (line) => {
      timer.refresh();
      if (stream === child.stdout && onLine?.(line)) return;
      if (stream === child.stdout && !onLine) stdout += `${line}\n`;
      output += `${line}\n`;
      if (output.length > 2 * OUTPUT_KEPT) output = output.slice(-OUTPUT_KEPT);
    });
  }
  child.stdin.on("error", () => {});
  void Promise.resolve(input)
    .catch(() => undefined)
    .then((text) => {
      child.stdin.end(text);
      timer.refresh();
    });

  const closed = new Promise((resolve) => child.once("close", resolve));
  // On Windows, cmd.exe detects a missing program, so that error arrives only here.
  const [status] = await once(child, "exit").catch((error) => [error]);
  signal?.removeEventListener("abort", cancel);
  clearTimeout(timer);
  // Windows has no process groups, and may have reused the pid by now.
  if (!IS_WINDOWS) killAll([pid]);
  // A process that has left the group may hold the pipes open.
  const giveUp = setTimeout(() => child.stdio.map((pipe) => pipe?.destroy()), 2000);
  await closed;
  clearTimeout(giveUp);
  guard?.kill();
  if (status instanceof Error) return notStarted(status);
  const ended = stopped ?? (status === 0 ? "ok" : "failed");
  return { ended, stdout, output: stripVTControlCharacters(output).trim() };
}

function notStarted(error: NodeJS.ErrnoException): ProgramResult {
  return { ended: error.code === "ENOENT" ? "missing" : "failed", stdout: "", output: `${error}` };
}

export async function withTemporaryFolder<T>(use: (folder: string) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), "pipewright-"));
  try {
    return await use(folder);
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** The last lines of a program's output, to show with a message. */
export function tailOf(output: string): string {
  return output
    .replace(/\n{3,}/g, "\n\n")
    .split("\n")
    .slice(-40)
    .join("\n");
}

/** Starts a shell that kills the program and removes `paths` if Pipewright itself dies. */
function startWatchdog(pid: number, paths: string[]) {
  if (IS_WINDOWS) return undefined;
  const script = 'read _; kill -s KILL -- "-$0"; rm -rf -- "$@"';
  const guard = spawn("/bin/sh", ["-c", script, `${pid}`, ...paths], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  return guard.on("error", () => {});
}

/** Kills the process groups that these processes lead. */
function killAll(pids: number[]): void {
  for (const pid of pids) {
    try {
      if (IS_WINDOWS) execFileSync("taskkill", ["/pid", `${pid}`, "/t", "/f"], { stdio: "ignore" });
      else process.kill(-pid, "SIGKILL");
    } catch {
      // The process has exited, or does not lead a group.
    }
  }
}

/** All descendants' pids. Erlang and Playwright start their children in separate process groups. */
function descendantsOf(pid: number): number[] {
  // On Windows, taskkill finds the descendants itself.
  if (IS_WINDOWS) return [];
  try {
    const children =
      process.platform === "linux"
        ? readdirSync(`/proc/${pid}/task`)
            .map((task) => readFileSync(`/proc/${pid}/task/${task}/children`, "utf8"))
            .join(" ")
        : execFileSync("pgrep", ["-P", `${pid}`], { encoding: "utf8" });
    const pids = children.match(/\d+/g)?.map(Number) ?? [];
    return pids.flatMap((child) => [child, ...descendantsOf(child)]);
  } catch {
    return [];
  }
}
