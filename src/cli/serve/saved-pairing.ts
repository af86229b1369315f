// Saves a project's port and key, so that a panel that was paired once can reconnect.
import { randomInt } from "node:crypto";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { fromCode, type Pairing, randomHex, toCode } from "../../link/handshake.ts";
import { UsageError } from "../../system/errors.ts";
import { isRunning } from "../../system/files.ts";
import { stateFolder } from "../project-state.ts";
import type { LinkServer } from "./server.ts";

/** Above the ports of most servers, and below the ephemeral range. */
const PORTS = [20000, 32000] as const;
const ATTEMPTS = 20;

/**
 * Starts on the project's saved port, or else on a new one. `moved`: the pairing code has changed.
 */
export async function startOnSavedPort(
  projectRoot: string,
  start: (pairing: Pairing) => Promise<LinkServer>,
): Promise<{ server: LinkServer; moved: boolean }> {
  const file = join(await stateFolder(projectRoot), "link");
  const [code = "", pid] = (await readFile(file, "utf8").catch(() => "")).split("\n");
  const kept = fromCode(code);
  const startIfFree = (pairing: Pairing) =>
    start(pairing).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== "EADDRINUSE" && error.code !== "EACCES") throw error;
    });

  let server = kept && (await startIfFree(kept));
  if (kept && !server && Number(pid) > 0 && isRunning(Number(pid))) {
    throw new UsageError(`This project is already served, by process ${pid}. Its code is ${code}`);
  }
  const moved = Boolean(kept && !server);
  for (let attempt = 0; !server && attempt < ATTEMPTS; attempt++) {
    server = await startIfFree({ port: randomInt(...PORTS), key: kept?.key ?? randomHex() });
  }
  if (!server) throw new UsageError(`Found no free port from ${PORTS.join(" to ")}.`);

  try {
    await writeFile(file, `${toCode(server.pairing)}\n${process.pid}\n`, { mode: 0o600 });
  } catch (error) {
    await server.close();
    throw error;
  }
  return { server, moved };
}
