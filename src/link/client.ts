import type { RunProgress } from "../project/results.ts";
import { CHALLENGE_PATH, HOST, type Pairing, proofOf, RANDOM_HEX, randomHex } from "./handshake.ts";
import type { Calls, Greeting, Reply, Request } from "./protocol.ts";

const CONNECT_MS = 5000;
const LOST = "The link to the project was lost. Is `pipewright serve` still running?";

interface CallOptions {
  signal?: AbortSignal;
  onProgress?(progress: RunProgress): void;
}

/** An open connection to a CLI process that has proven that it holds the key. */
export class Link {
  readonly closed: Promise<void>;
  #socket: WebSocket;
  #waiting = new Map<number, (reply: Omit<Reply, "id">) => void>();
  #lastId = 0;

  constructor(
    socket: WebSocket,
    readonly project: Greeting["project"],
  ) {
    this.#socket = socket;
    socket.onmessage = ({ data }) => {
      const reply: Reply = JSON.parse(data);
      this.#waiting.get(reply.id)?.(reply);
    };
    this.closed = new Promise((resolve) => {
      socket.onclose = () => {
        for (const answer of this.#waiting.values()) answer({ error: LOST });
        resolve();
      };
    });
  }

  /** After an abort, the call settles only once the CLI has stopped the work. */
  call<Name extends keyof Calls>(
    name: Name,
    payload: Parameters<Calls[Name]>[0],
    { signal, onProgress }: CallOptions = {},
  ): Promise<ReturnType<Calls[Name]>> {
    if (this.#socket.readyState !== WebSocket.OPEN) return Promise.reject(new Error(LOST));
    const id = ++this.#lastId;
    const send = (request: Request) => this.#socket.send(JSON.stringify(request));
    send({ id, name, payload });
    signal?.addEventListener("abort", () => send({ id, name: "cancel" }));
    return new Promise((resolve, reject) => {
      this.#waiting.set(id, ({ progress, result, error }) => {
        if (progress !== undefined) return onProgress?.(progress);
        this.#waiting.delete(id);
        if (error === undefined) resolve(result as ReturnType<Calls[Name]>);
        else reject(new Error(error));
      });
    });
  }

  close(): void {
    this.#socket.close();
  }
}

/** Resolves to "absent" if no link is listening there, and "refused" if the keys differ. */
export async function connect(pairing: Pairing): Promise<Link | "absent" | "refused"> {
  const address = `${HOST}:${pairing.port}${CHALLENGE_PATH}`;
  const instance = await instanceAt(address);
  if (!instance) return "absent";
  const challenge = { instance, nonce: randomHex() };
  const proof = await proofOf("panel", pairing, challenge);
  const expected = await proofOf("command", pairing, challenge);
  const socket = new WebSocket(`ws://${address}?nonce=${challenge.nonce}&proof=${proof}`);

  const timer = setTimeout(() => socket.close(), CONNECT_MS);
  return new Promise<Link | "refused">((resolve) => {
    socket.onclose = socket.onerror = () => resolve("refused");
    socket.onmessage = ({ data }) => {
      const greeting = parseGreeting(data);
      if (greeting?.proof === expected) return resolve(new Link(socket, greeting.project));
      socket.onmessage = null;
      socket.close();
      resolve("refused");
    };
  }).finally(() => clearTimeout(timer));
}

/**
 * Fetches the CLI's instance id. This also checks that it is running without opening a websocket:
 * after some have failed, browsers delay new ones for up to a minute.
 */
async function instanceAt(address: string): Promise<string | undefined> {
  try {
    const response = await fetch(`http://${address}`, {
      cache: "no-store",
      credentials: "omit",
      redirect: "error",
      signal: AbortSignal.timeout(CONNECT_MS),
    });
    return RANDOM_HEX.exec(await response.text())?.[0];
  } catch {
    return undefined;
  }
}

function parseGreeting(data: string): Greeting | undefined {
  try {
    return JSON.parse(data);
  } catch {
    return undefined;
  }
}
