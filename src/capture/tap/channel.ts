// The tap runs in the page's JavaScript world, and the recorder in the extension's. They share only
// the DOM, so at document start each gives the other a detached node and listens for events on it.
// A hostile page can still forge the tap's messages, so the recorder validates them.

const HANDSHAKE = "pipewright:channel";

/** Each world calls this once, in either order. Returns a function that posts to the other. */
export function openChannel<Message>(
  side: "tap" | "recorder",
  receive: (message: unknown) => void,
  signal?: AbortSignal,
): (message: Message) => void {
  const dispatch = Function.prototype.call.bind(EventTarget.prototype.dispatchEvent);
  const { stringify, parse } = JSON;
  const NativeCustomEvent = CustomEvent;
  const other = side === "tap" ? "recorder" : "tap";
  const own = document.createComment("");
  let theirs: EventTarget | null = null;

  const offerNode = () =>
    dispatch(window, new FocusEvent(`${HANDSHAKE}:${side}`, { relatedTarget: own }));
  own.addEventListener("post", (event) => receive(parse((event as CustomEvent).detail)), {
    signal,
  });
  addEventListener(
    `${HANDSHAKE}:${other}`,
    (event) => {
      theirs = (event as FocusEvent).relatedTarget;
      offerNode();
    },
    { once: true, signal },
  );
  offerNode();

  return (message) => {
    if (theirs) dispatch(theirs, new NativeCustomEvent("post", { detail: stringify(message) }));
  };
}
