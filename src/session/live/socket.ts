import { WebSocket } from "ws";
import { type Frame, type Payload, parseFrame, payloadOf } from "../../live/frame.ts";
import type { Headers } from "../messages.ts";

/** Phoenix closes a socket that has been silent for a minute. */
const HEARTBEAT_MS = 30_000;

export interface Reply {
  ok: boolean;
  response: Payload;
}

interface Waiter {
  topic: string;
  settle(outcome: Reply | string): void;
}

/** The client's side of the Phoenix channel protocol. It does not keep the process alive. */
export class Socket {
  /** Called with each frame of a joined topic, before the push that it answers resolves. */
  onFrame: (frame: Frame) => void = () => {};
  readonly #ws: WebSocket;
  readonly #timeout: number;
  readonly #joinRefs = new Map<string, string>();
  readonly #waiters = new Map<string | null, Waiter>();
  #lastRef = 0;

  static open(url: URL, headers: Headers, timeout: number): Promise<Socket> {
    const ws = new WebSocket(url.href.replace(/^http/, "ws"), { headers });
    return new Promise((resolve, reject) => {
      const fail = (reason: string) => {
        clearTimeout(timer);
        const hint = 'If the app has its socket elsewhere, set the option "liveSocket".';
        reject(new Error(`The LiveView socket at ${url.pathname} ${reason}. ${hint}`));
        ws.terminate();
      };
      const timer = setTimeout(() => fail(`did not open within ${timeout} ms`), timeout);
      ws.on("error", (error) => fail(`did not open (${error.message})`));
      ws.on("upgrade", ({ socket }) => socket.unref());
      ws.on("open", () => {
        clearTimeout(timer);
        resolve(new Socket(ws, timeout));
      });
    });
  }

  private constructor(ws: WebSocket, timeout: number) {
    this.#ws = ws;
    this.#timeout = timeout;
    const beat = () => ws.send(JSON.stringify([null, this.#nextRef(), "phoenix", "heartbeat", {}]));
    const heartbeat = setInterval(beat, HEARTBEAT_MS).unref();
    ws.on("message", (data) => this.#receive(String(data)));
    ws.on("close", () => {
      clearInterval(heartbeat);
      for (const waiter of this.#waiters.values()) waiter.settle("lost its connection");
    });
  }

  get connected(): boolean {
    return this.#ws.readyState === WebSocket.OPEN;
  }

  /** `during` completes any error message, such as "while mounting". */
  push(
    topic: string,
    event: string,
    payload: Payload | Uint8Array,
    during: string,
  ): Promise<Reply> {
    if (!this.connected) {
      return Promise.reject(new Error("The server has closed the LiveView socket. Try reload()."));
    }
    const ref = this.#nextRef();
    if (event === "phx_join") this.#joinRefs.set(topic, ref);
    const head = [this.#joinRefs.get(topic) ?? "", ref, topic, event];
    return new Promise((resolve, reject) => {
      const settle = (outcome: Reply | string) => {
        clearTimeout(timer);
        this.#waiters.delete(ref);
        if (typeof outcome === "string") reject(new Error(`The LiveView ${outcome} ${during}.`));
        else resolve(outcome);
      };
      const slow = `gave no reply within ${this.#timeout} ms (the "timeout" option)`;
      const timer = setTimeout(settle, this.#timeout, slow);
      this.#waiters.set(ref, { topic, settle });
      this.#ws.send(
        payload instanceof Uint8Array ? binary(head, payload) : JSON.stringify([...head, payload]),
      );
    });
  }

  leave(topic: string): void {
    const joinRef = this.#joinRefs.get(topic);
    if (!this.#joinRefs.delete(topic) || !this.connected) return;
    this.#ws.send(JSON.stringify([joinRef, this.#nextRef(), topic, "phx_leave", {}]));
  }

  close(): void {
    this.#joinRefs.clear();
    // Skip the closing handshake, whose timer would keep Node running if the server hangs.
    this.#ws.terminate();
  }

  #receive(text: string): void {
    const frame = parseFrame(text);
    const joinRef = frame && this.#joinRefs.get(frame.topic);
    if (!frame || !joinRef || (frame.joinRef ?? joinRef) !== joinRef) return;
    this.onFrame(frame);
    const { event, payload, ref, topic } = frame;
    if (event === "phx_reply") {
      const response = payloadOf(payload.response);
      this.#waiters.get(ref)?.settle({ ok: payload.status === "ok", response });
    } else if (event === "phx_close" || event === "phx_error") {
      // A view that redirects closes without answering its other pushes.
      const outcome = event === "phx_close" ? { ok: true, response: {} } : CRASHED;
      for (const waiter of this.#waiters.values())
        if (waiter.topic === topic) waiter.settle(outcome);
    }
  }

  #nextRef(): string {
    return String(++this.#lastRef);
  }
}

export const CRASHED = "crashed (the server's log has the cause)";

/** Phoenix's binary frame: a zero, the lengths of the four strings, the strings, then the bytes. */
function binary(head: string[], bytes: Uint8Array): Buffer {
  const strings = head.map((text) => Buffer.from(text));
  return Buffer.concat([
    Buffer.from([0, ...strings.map(({ length }) => length)]),
    ...strings,
    bytes,
  ]);
}
