// The link's server, which authenticates each connection. `calls.ts` handles the requests.
import { timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { type WebSocket, WebSocketServer } from "ws";
import {
  CHALLENGE_PATH,
  HOST,
  type Pairing,
  proofOf,
  RANDOM_HEX,
  randomHex,
} from "../../link/handshake.ts";
import type { Greeting } from "../../link/protocol.ts";
import { LIMITS } from "../../recording/limits.ts";

export interface LinkServer {
  pairing: Pairing;
  /** Resolves once the work of every connection has ended. */
  close(): Promise<void>;
}

/** Any extension's origin, since Firefox's is random. The key is what identifies our extension. */
const EXTENSION_ORIGIN = /^(chrome|moz)-extension:\/\/[\w-]+$/;
/** A recording travels as a JSON string, whose escapes may double its size. */
const MAX_MESSAGE = 2 * LIMITS.recordingSize;

/**
 * Port 0 takes any free port. `serve` gets each authenticated socket, and resolves when done with
 * it.
 */
export async function startServer(
  wanted: Pairing,
  project: Greeting["project"],
  serve: (socket: WebSocket) => Promise<void>,
): Promise<LinkServer> {
  const server = createServer();
  await once(server.listen(wanted.port, HOST), "listening");
  const pairing = { ...wanted, port: (server.address() as AddressInfo).port };
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE });
  const instance = randomHex();
  const usedNonces = new Set<string>();
  const serving = new Set<Promise<void>>();

  /** Checks the Host header, against DNS rebinding. */
  const isForUs = ({ headers, url = "" }: IncomingMessage) =>
    headers.host === `${HOST}:${pairing.port}` && url.split("?")[0] === CHALLENGE_PATH;

  /** Returns the CLI's own proof if the request has a valid, unused one from the panel. */
  async function admit(request: IncomingMessage): Promise<string | undefined> {
    if (!isForUs(request) || !EXTENSION_ORIGIN.test(request.headers.origin ?? "")) return undefined;
    const query = new URLSearchParams(request.url?.split("?")[1]);
    const challenge = { instance, nonce: query.get("nonce") ?? "" };
    const expected = await proofOf("panel", pairing, challenge);
    const isFresh = RANDOM_HEX.test(challenge.nonce) && !usedNonces.has(challenge.nonce);
    if (!isFresh || !isSame(query.get("proof") ?? "", expected)) return undefined;
    usedNonces.add(challenge.nonce);
    return proofOf("command", pairing, challenge);
  }

  server.on("request", (request, response) => {
    // An extension sends no Origin to a host that it has permission for.
    const { origin } = request.headers;
    const allowed = isForUs(request) && (origin === undefined || EXTENSION_ORIGIN.test(origin));
    if (!allowed) return void response.writeHead(403).end();
    response.setHeader("Content-Type", "text/plain").setHeader("X-Content-Type-Options", "nosniff");
    if (origin) response.setHeader("Access-Control-Allow-Origin", origin);
    response.end(instance);
  });

  server.on("upgrade", async (request, stream, head) => {
    stream.on("error", () => {});
    const proof = await admit(request);
    if (!proof) return void stream.end("HTTP/1.1 403 Forbidden\r\n\r\n", () => stream.destroy());
    sockets.handleUpgrade(request, stream, head, (socket) => {
      // An error closes the socket, and `serve` handles the close.
      socket.on("error", () => {});
      socket.send(JSON.stringify({ proof, project } satisfies Greeting));
      const work = serve(socket).finally(() => serving.delete(work));
      serving.add(work);
    });
  });

  return {
    pairing,
    async close() {
      sockets.close();
      server.close();
      server.closeAllConnections();
      for (const socket of sockets.clients) socket.terminate();
      await Promise.all(serving);
    },
  };
}

function isSame(given: string, expected: string): boolean {
  const [one, other] = [Buffer.from(given), Buffer.from(expected)];
  return one.length === other.length && timingSafeEqual(one, other);
}
