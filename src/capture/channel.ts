import type { Dialog } from "../recording/format.ts";

// The tap runs in the page's own world, and the recorder in the extension's. They share only the
// DOM, so they talk through an event whose random name they agree on before any page script runs.

export type TapMessage =
  | { type: "sent" | "received"; frame: string }
  /** A dialog is about to open. During a replay the recorder gives its reply at once. */
  | { type: "asking" }
  | { type: "reply"; accepted: boolean; answer?: string }
  | { type: "dialog"; dialog: Dialog; at: number }
  /** A page script is about to cause an `input` or `change` event, or has done so. */
  | { type: "dispatch"; active: boolean }
  | { type: "hello" | "stop" | "close" };

const GREETING = "pipewright:channel";

export type Post = (message: TapMessage) => void;

/** Each world calls this once at document start, in either order. */
export function openChannel(side: "tap" | "recorder", receive: Post): Post {
  const dispatch = EventTarget.prototype.dispatchEvent.bind(window);
  const { stringify, parse } = JSON;
  const Signal = CustomEvent;
  const other = side === "tap" ? "recorder" : "tap";
  const own = crypto.getRandomValues(new Uint32Array(4)).join("-");
  let theirs: string | undefined;

  const greet = () => dispatch(new Signal(`${GREETING}:${side}`, { detail: own }));
  const listening = new AbortController();
  addEventListener(own, (event) => receive(parse((event as CustomEvent<string>).detail)));
  addEventListener(
    `${GREETING}:${other}`,
    (event) => {
      theirs = (event as CustomEvent<string>).detail;
      listening.abort();
      greet();
      receive({ type: "hello" });
    },
    { signal: listening.signal },
  );
  greet();

  return (message) => {
    if (theirs) dispatch(new Signal(theirs, { detail: stringify(message) }));
  };
}
