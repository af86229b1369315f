import { useEffect, useRef, useState } from "preact/hooks";
import { connect, type Link } from "../../../src/link/client.ts";
import { type Pairing, toCode } from "../../../src/link/handshake.ts";
import { pause } from "../../../src/session/pause.ts";

const RETRY_MS = 1500;

/** Keeps a link open to each paired project whose CLI is running. Returns them by pairing key. */
export function useLinks(pairings: Pairing[]): Record<string, Link | undefined> {
  const [links, setLinks] = useState<Record<string, Link | undefined>>({});
  const kept = useRef(new Map<string, AbortController>());
  const codes = pairings.map(toCode);

  useEffect(() => {
    for (const [code, controller] of kept.current) {
      if (!codes.includes(code) && kept.current.delete(code)) controller.abort();
    }
    for (const pairing of pairings.filter((each) => !kept.current.has(toCode(each)))) {
      const controller = new AbortController();
      kept.current.set(toCode(pairing), controller);
      void keepConnected(pairing, controller.signal, (link) =>
        setLinks((all) => ({ ...all, [pairing.key]: link })),
      );
    }
  }, [codes.toSorted().join()]);

  return links;
}

async function keepConnected(
  pairing: Pairing,
  signal: AbortSignal,
  onLink: (link?: Link) => void,
): Promise<void> {
  while (!signal.aborted) {
    const link = await connect(pairing);
    if (typeof link === "object") {
      const close = () => link.close();
      signal.addEventListener("abort", close);
      if (signal.aborted) return close();
      onLink(link);
      await link.closed;
      signal.removeEventListener("abort", close);
      onLink(undefined);
    }
    await pause(RETRY_MS);
  }
}
