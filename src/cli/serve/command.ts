import { once } from "node:events";
import { join } from "node:path";
import { toCode } from "../../link/handshake.ts";
import { PACKAGE_ROOT } from "../../system/paths.ts";
import { requireProject } from "../project.ts";
import { onStopSignal } from "../signals.ts";
import { startLink } from "./link.ts";
import { startOnSavedPort } from "./saved-pairing.ts";

/** Serves the project around the current folder until Ctrl-C. */
export async function serveCommand(): Promise<void> {
  const project = requireProject("serve");
  const ending = new AbortController();
  onStopSignal(() => ending.abort());
  const ended = once(ending.signal, "abort");
  const { server, moved } = await startOnSavedPort(project.root, (pairing) =>
    startLink(project, pairing, (path) => console.log(`Saved ${path}.`)),
  );

  console.log(`Serving ${project.name} (${project.root}). Press Ctrl-C to stop.
${moved ? "Its usual port is taken, so its code has changed. Paste this one" : "The first time, paste this code"} at the foot of the Pipewright panel in devtools:

    ${toCode(server.pairing)}

If devtools have no such panel, load the extension:
  Chrome   chrome://extensions > Developer mode > Load unpacked > ${join(PACKAGE_ROOT, "dist/chrome")}
  Firefox  about:debugging > This Firefox > Load Temporary Add-on > ${join(PACKAGE_ROOT, "dist/firefox/manifest.json")}`);
  await ended;
  await server.close();
  await project.continuations.close();
}
