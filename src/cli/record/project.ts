// What `record` does for the project that it runs in.
import { randomHex } from "../../link/handshake.ts";
import type { Project } from "../../workspace/project.ts";
import { toOptions, whileCompiling } from "../project.ts";
import { startLink } from "../serve/link.ts";
import { ensureDevServer } from "./dev-server.ts";
import type { FileFlags } from "./files.ts";
import type { TabRecorder } from "./tab-recorder.ts";

export interface PanelLink {
  /** The files that the panel has saved a test in. */
  saved: Set<string>;
  close(): Promise<void>;
}

/** Connects the browser's panel to the project. The key is for this run alone, and is not shown. */
export async function linkPanel(
  project: Project,
  recorder: TabRecorder,
  flags: FileFlags,
): Promise<PanelLink> {
  const saved = new Set<string>();
  const server = await startLink(project, { port: 0, key: randomHex() }, (path) => saved.add(path));
  const { target, assertions } = toOptions(flags);
  const settings = { ...(target && { target }), ...(assertions && { assertions }) };
  try {
    await recorder.pair({ ...server.pairing, name: project.name, origins: { "*": 0 }, settings });
    return { saved, close: server.close };
  } catch (error) {
    await server.close();
    throw error;
  }
}

export interface App {
  url: string;
  /** Does nothing to an app that was already running. */
  stop(): Promise<void>;
}

/** The project's Phoenix app, which is started if it is not running. */
export async function openApp(project: Project, signal: AbortSignal): Promise<App | undefined> {
  const port = (await whileCompiling(project.info(signal))).facts?.port;
  if (!port || signal.aborted) return undefined;
  return {
    url: `http://localhost:${port}/`,
    stop: await ensureDevServer(project.root, port, signal),
  };
}
