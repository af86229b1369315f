import { onTestFinished, vi } from "vitest";
import { WebSocket } from "ws";
import { connect, type Link } from "../../src/link/client.ts";

export const EXTENSION = "moz-extension://0b0e4f6e-1c1a-4a53-8d1d-3f3a5a6b7c8d";

/** Connects the panel's own client. Node 20 has no WebSocket, and a browser would add the origin. */
export async function connectAs(origin, pairing) {
  class BrowserSocket extends WebSocket {
    constructor(url) {
      super(url, { origin });
    }
  }
  vi.stubGlobal("WebSocket", BrowserSocket);
  const link = await connect(pairing);
  if (typeof link === "object") onTestFinished(() => link.close());
  return link as Link;
}
