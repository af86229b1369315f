import { once } from "node:events";
import { connect } from "node:net";

export type Marionette = Awaited<ReturnType<typeof connectMarionette>>;

/** A client for Firefox's own automation protocol, whose messages are `<byte length>:<JSON>`. */
export async function connectMarionette(port: number) {
  const socket = connect({ port, host: "127.0.0.1", noDelay: true });
  const waiting = new Map<number, (error: Error | null, result?: unknown) => void>();
  let lastId = 0;
  let received = Buffer.alloc(0);

  socket.on("data", (chunk) => {
    received = Buffer.concat([received, chunk]);
    for (let colon = received.indexOf(":"); colon > 0; colon = received.indexOf(":")) {
      const end = colon + 1 + Number(received.subarray(0, colon));
      if (received.length < end) return;
      const message = JSON.parse(received.subarray(colon + 1, end).toString());
      received = received.subarray(end);
      // The one message that is not a reply is the greeting.
      if (!Array.isArray(message)) continue;
      const [, id, error, result] = message;
      waiting.get(id)(error && new Error(`${error.error}: ${error.message}`), result);
      waiting.delete(id);
    }
  });
  await once(socket, "connect");
  socket.on("error", () => socket.destroy());
  socket.on("close", () => {
    for (const settle of waiting.values()) settle(new Error("Firefox closed the connection"));
  });

  function send(command: string, params = {}) {
    if (socket.destroyed) return Promise.reject(new Error("Firefox closed the connection"));
    const body = JSON.stringify([0, ++lastId, command, params]);
    socket.write(`${Buffer.byteLength(body)}:${body}`);
    return new Promise((resolve, reject) => {
      waiting.set(lastId, (error, result) =>
        error ? reject(error) : resolve(result && "value" in result ? result.value : result),
      );
    });
  }

  /** The context is one switch for the whole connection, so commands take turns. */
  let turn: Promise<unknown> = Promise.resolve();
  function inContext(value: "content" | "chrome", command: string, params: object) {
    const result = turn
      .then(() => send("Marionette:SetContext", { value }))
      .then(() => send(command, params));
    turn = result.catch(() => {});
    return result;
  }

  await send("WebDriver:NewSession", { unhandledPromptBehavior: "ignore" });
  return {
    /** A command for the page in the tab. */
    send: (command: string, params = {}) => inContext("content", command, params),
    /** Runs the body of an async function in the browser's own window, with its privileges. */
    privileged: (body: string, ...args: unknown[]) =>
      inContext("chrome", "WebDriver:ExecuteScript", {
        script: `return (async () => { ${body} })()`,
        args,
      }),
  };
}
