// The browser's events reach us only while a tab records, so that other browsing costs nothing.
// But only listeners that are added in the background's first turn get the event that woke it, and
// storage cannot be read so soon. So they are all added then, and removed if nothing records.

interface BrowserEvent<Listener, Options extends unknown[]> {
  addListener(listener: Listener, ...options: Options): void;
  removeListener(listener: Listener): void;
}

/**
 * Firefox wakes the background for the listeners of its first turn, removed or not, and for no
 * others. It has `localStorage`, which can be read in that turn, and this key is there when idle.
 */
const IDLE = "idle";
const firefoxStorage: Storage | undefined = globalThis.localStorage;
const beganIdle = Boolean(firefoxStorage?.getItem(IDLE));

/**
 * Older Chromium numbers a worker's request listeners, so one that was added a second time gets no
 * events after a restart. There they have to stay.
 */
const mustStay = Number(/Chrome\/(\d+)/.exec(navigator.userAgent)?.[1]) < 156;

const switches: ((on: boolean) => void)[] = [];
let listening = !beganIdle;

/** Like `event.addListener`. Call it in the background's first turn. */
export function whileRecording<Listener, Options extends unknown[]>(
  event: BrowserEvent<Listener, Options>,
  listener: NoInfer<Listener>,
  ...options: NoInfer<Options>
): void {
  switches.push((on) =>
    on ? event.addListener(listener, ...options) : event.removeListener(listener),
  );
  if (listening) event.addListener(listener, ...options);
}

export function setListening(on: boolean): void {
  if (mustStay) return;
  if (on !== listening) for (const turn of switches) turn(on);
  listening = on;
  try {
    if (on) firefoxStorage?.removeItem(IDLE);
    else firefoxStorage?.setItem(IDLE, "true");
  } catch {
    // Storage is full. The background will listen needlessly when it next starts.
  }
}

/** Gives Firefox a new first turn if it needs one to record, and then tells so. */
export function restartsToListen(): boolean {
  if (!beganIdle || listening) return false;
  firefoxStorage?.removeItem(IDLE);
  location.reload();
  return true;
}
