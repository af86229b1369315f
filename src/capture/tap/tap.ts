import { filesOf, type PlainFile, setFiles } from "../files.ts";
import { openChannel } from "./channel.ts";
import type { RecorderMessage, TapMessage } from "./messages.ts";

const PHOENIX_SOCKET = /[?&]vsn=2\./;

const COORDINATES = ["offset", "client", "page", "layer"].flatMap((kind) => [
  `${kind}X`,
  `${kind}Y`,
]);

let reply: { accepted: boolean; answer?: string } | undefined;
let replayedFiles: PlainFile[] | undefined;

/**
 * The tap wraps the browser APIs whose calls a content script cannot see, such as `confirm` and
 * `WebSocket`, and tells the recorder about them. Each call passes through unchanged.
 */
export function installTap(): void {
  const restorers: (() => void)[] = [];
  const post: Post = openChannel("tap", (received) => {
    const message = received as RecorderMessage;
    if (message.type === "reply") reply = message;
    if (message.type === "files") replayedFiles = message.files;
    if (message.type === "stop") for (const restore of restorers.splice(0).reverse()) restore();
  });

  const wrap: Wrap = (owner, name, handler) => {
    const original = owner[name];
    const proxy = new Proxy(original, handler);
    Reflect.set(owner, name, proxy);
    restorers.push(() => owner[name] === proxy && Reflect.set(owner, name, original));
  };
  tapDialogs(wrap, post);
  tapDispatch(wrap, post);
  tapFileChooser(wrap, post);
  restorers.push(...tapCoordinates(post));
  tapClose(wrap, post);
  tapHistory(wrap, post);
  tapWebSocket(wrap, post);
  tapLongPoll(wrap, post);
}

type Post = (message: TapMessage) => void;
type Native = CallableFunction | NewableFunction;
type Handler = ProxyHandler<Native>;
type Wrap = <Name extends string>(
  owner: Record<Name, Native>,
  name: Name,
  handler: Handler,
) => void;

function tapDialogs(wrap: Wrap, post: Post): void {
  for (const type of ["alert", "confirm", "prompt"] as const) {
    wrap(window, type, {
      apply(original, self, args) {
        post({ type, message: String(args[0] ?? "") });
        const typed = reply?.accepted ? (reply.answer ?? String(args[1] ?? "")) : null;
        const replayed = { alert: undefined, confirm: reply?.accepted, prompt: typed }[type];
        const result: unknown = reply ? replayed : Reflect.apply(original, self, args);
        reply = undefined;
        const accepted = result !== false && result !== null;
        const answer = typeof result === "string" ? result : undefined;
        post({ type: "answered", accepted, answer });
        return result;
      },
    });
  }
}

/** Marks the page's own `input` events, to tell them from a password manager's. */
function tapDispatch(wrap: Wrap, post: Post): void {
  const announced = (original: Native, self: unknown, args: unknown[]) => {
    post({ type: "dispatch", active: true });
    try {
      return Reflect.apply(original, self, args);
    } finally {
      post({ type: "dispatch", active: false });
    }
  };
  wrap(EventTarget.prototype, "dispatchEvent", {
    apply(original, self, args: [Event?]) {
      const call = args[0]?.type === "input" ? announced : Reflect.apply;
      return call(original, self, args);
    },
  });
  // The `input` event of an editing command has `isTrusted` set.
  wrap(Document.prototype, "execCommand", { apply: announced });
}

/** Reports files chosen in a detached input, whose events never reach the recorder's listeners. */
function tapFileChooser(wrap: Wrap, post: Post): void {
  const onChange = ({ target }: Event) => {
    const { isConnected, files } = target as HTMLInputElement;
    if (!isConnected) post({ type: "chosen", files: filesOf(files) });
  };
  const open = (original: Native, input: unknown, args: unknown[]) => {
    if (!(input instanceof HTMLInputElement) || input.type !== "file")
      return Reflect.apply(original, input, args);
    input.addEventListener("change", onChange, { capture: true, once: true });
    post({ type: "chooser" });
    const files = replayedFiles;
    replayedFiles = undefined;
    if (!files) return Reflect.apply(original, input, args);
    queueMicrotask(() => {
      setFiles(input, files);
      for (const type of ["input", "change"])
        input.dispatchEvent(new Event(type, { bubbles: true }));
    });
  };
  wrap(HTMLElement.prototype, "click", { apply: open });
  wrap(HTMLInputElement.prototype, "showPicker", { apply: open });
  wrap(EventTarget.prototype, "dispatchEvent", {
    apply: (original, self, args: [Event?]) =>
      (args[0]?.type === "click" ? open : Reflect.apply)(original, self, args),
  });
}

/** Reports when the page reads a click's or drag's coordinates. Returns functions that unwrap. */
function tapCoordinates(post: Post): (() => void)[] {
  const { prototype } = MouseEvent;
  let last: MouseEvent | undefined;
  const handler: ProxyHandler<() => unknown> = {
    apply(original, event: MouseEvent, args) {
      const value = Reflect.apply(original, event, args);
      if (event !== last && (event.buttons > 0 || /up$|click$/.test(event.type)))
        post({ type: "position" });
      last = event;
      return value;
    },
  };
  return [...COORDINATES, "x", "y"].flatMap((name) => {
    const original = Object.getOwnPropertyDescriptor(prototype, name);
    if (!original?.get) return [];
    Object.defineProperty(prototype, name, { get: new Proxy(original.get, handler) });
    return () => Reflect.defineProperty(prototype, name, original);
  });
}

function tapClose(wrap: Wrap, post: Post): void {
  wrap(window, "close", {
    apply(original, self, args) {
      const isOwn = window === top && (self ?? window) === window;
      // Firefox may drop a message sent after closing, so send it first if the close will succeed.
      const isSure = isOwn && (opener !== null || history.length === 1);
      if (isSure) post({ type: "close" });
      Reflect.apply(original, self, args);
      if (isOwn && !isSure && window.closed) post({ type: "close" });
    },
  });
}

/** Browsers tell an extension that the tab went back, but not whether the user asked for it. */
function tapHistory(wrap: Wrap, post: Post): void {
  const handler: Handler = {
    apply(original, self, args) {
      post({ type: "move" });
      return Reflect.apply(original, self, args);
    },
  };
  for (const name of ["back", "forward", "go"] as const) wrap(History.prototype, name, handler);
  if (typeof Navigation === "undefined") return;
  for (const name of ["back", "forward", "traverseTo"] as const)
    wrap(Navigation.prototype, name, handler);
}

function tapWebSocket(wrap: Wrap, post: Post): void {
  const { prototype } = WebSocket;
  wrap(window, "WebSocket", {
    construct(original, args, derived) {
      const socket: WebSocket = Reflect.construct(original, args, derived);
      if (!PHOENIX_SOCKET.test(socket.url)) return socket;
      // Added before the client's own listener, so a frame is seen before what it causes.
      socket.addEventListener("message", ({ data }) => {
        if (typeof data === "string") post({ type: "received", frame: data });
      });
      return socket;
    },
  });
  wrap(prototype, "send", {
    apply(original, socket: WebSocket, args: unknown[]) {
      const [frame] = args;
      if (typeof frame === "string" && PHOENIX_SOCKET.test(socket.url))
        post({ type: "sent", frame });
      return Reflect.apply(original, socket, args);
    },
  });
}

/** Phoenix falls back to long polling after one slow connection, and keeps using it in that tab. */
function tapLongPoll(wrap: Wrap, post: Post): void {
  const polls = new WeakSet<XMLHttpRequest>();
  wrap(XMLHttpRequest.prototype, "open", {
    apply(original, request: XMLHttpRequest, args: unknown[]) {
      const url = String(args[1]);
      if (url.includes("/longpoll") && PHOENIX_SOCKET.test(url)) {
        polls.add(request);
        request.addEventListener("readystatechange", () => {
          for (const frame of polledFrames(request)) post({ type: "received", frame });
        });
      }
      return Reflect.apply(original, request, args);
    },
  });
  wrap(XMLHttpRequest.prototype, "send", {
    apply(original, request: XMLHttpRequest, args: unknown[]) {
      const [body] = args;
      if (polls.has(request) && typeof body === "string") {
        for (const frame of body.split("\n")) post({ type: "sent", frame });
      }
      return Reflect.apply(original, request, args);
    },
  });
}

function polledFrames(request: XMLHttpRequest): string[] {
  if (request.readyState !== XMLHttpRequest.DONE) return [];
  try {
    return [...JSON.parse(request.responseText).messages].map(String);
  } catch {
    return [];
  }
}
