// The tap runs in the page's own world, and the recorder in the extension's. They share only the
// DOM, so at document start each hands the other a node outside the document, and listens on it.
// A page that tries can still speak for the tap, so the recorder checks all that it hears.

const GREETING = "pipewright:channel";

/** Each world calls this once, in either order. Gives the way to post to the other. */
export function openChannel<Message>(
  side: "tap" | "recorder",
  receive: (message: unknown) => void,
  signal?: AbortSignal,
): (message: Message) => void {
  const dispatch = Function.prototype.call.bind(EventTarget.prototype.dispatchEvent);
  const { stringify, parse } = JSON;
  const Signal = CustomEvent;
  const other = side === "tap" ? "recorder" : "tap";
  const own = document.createComment("");
  let theirs: EventTarget | null = null;

  const greet = () =>
    dispatch(window, new FocusEvent(`${GREETING}:${side}`, { relatedTarget: own }));
  own.addEventListener("post", (event) => receive(parse((event as CustomEvent).detail)), {
    signal,
  });
  addEventListener(
    `${GREETING}:${other}`,
    (event) => {
      theirs = (event as FocusEvent).relatedTarget;
      greet();
    },
    { once: true, signal },
  );
  greet();

  return (message) => {
    if (theirs) dispatch(theirs, new Signal("post", { detail: stringify(message) }));
  };
}
