import type { Pairing } from "../../link/handshake.ts";
import type { Project } from "../../workspace/project.ts";
import { callsOn } from "./calls.ts";
import { dispatch } from "./dispatch.ts";
import { type LinkServer, startServer } from "./server.ts";

/** Lets the panels that hold the key save and run tests in the project. */
export function startLink(
  project: Project,
  pairing: Pairing,
  onSaved: (path: string) => void = () => {},
): Promise<LinkServer> {
  const { name, root } = project;
  const calls = callsOn(project, onSaved);
  return startServer(pairing, { name, root }, (socket) =>
    dispatch(socket, calls).finally(() => project.stopStandby()),
  );
}
