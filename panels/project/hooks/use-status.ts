import { useEffect, useState } from "preact/hooks";
import type { Link } from "../../../src/link/client.ts";
import type { ProjectStatus } from "../../../src/link/protocol.ts";

const POLL_MS = 3000;
const REFRESH = "project-changed";

/** Call this after asking the project for something that changes its status. */
export function refreshStatus(): void {
  dispatchEvent(new Event(REFRESH));
}

/**
 * The project's status. A request may compile the project, so this polls only while the panel has
 * the focus, the project has a problem that the user may be fixing, or a test's data is open.
 */
export function useStatus(link?: Link, target?: string): ProjectStatus | undefined {
  const [known, setKnown] = useState<{ root: string; status: ProjectStatus }>();

  useEffect(() => {
    if (!link) return undefined;
    const { root } = link.project;
    let state: "idle" | "asking" | "ended" = "idle";
    let keepsPolling = false;

    const ask = async () => {
      if (state !== "idle") return;
      state = "asking";
      const status = await link
        .call("status", { target })
        .catch(({ message }): ProjectStatus => ({ problem: message, defaults: {} }));
      if (state !== "asking") return;
      state = "idle";
      keepsPolling = Boolean(status.initCommand || status.problem || status.isDataOpen);
      // Keep the old object if it is equal, since a new one would trigger another export.
      const next = { root, status };
      setKnown((old) => (JSON.stringify(old) === JSON.stringify(next) ? old : next));
    };

    void ask();
    const timer = setInterval(() => (keepsPolling || document.hasFocus()) && ask(), POLL_MS);
    for (const event of ["focus", REFRESH]) addEventListener(event, ask);
    return () => {
      state = "ended";
      clearInterval(timer);
      for (const event of ["focus", REFRESH]) removeEventListener(event, ask);
    };
  }, [link, target]);

  return link && known?.root === link.project.root ? known.status : undefined;
}
