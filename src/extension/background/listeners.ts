// We listen to browser events only while a tab records, so that other browsing is not slowed. But
// the event that wakes the background reaches only listeners that are added synchronously at
// startup, before storage can be read. So all are added at startup, and removed if nothing records.

interface BrowserEvent<Listener, Options extends unknown[]> {
  addListener(listener: Listener, ...options: Options): void;
  removeListener(listener: Listener): void;
}

/**
 * Firefox wakes the background for exactly the listeners added at startup, even removed ones. So in
 * Firefox this `localStorage` key, which can be read synchronously, says that nothing is recording
 * and no listener should be added.
 */
const IDLE = "idle";
const firefoxStorage: Storage | undefined = globalThis.localStorage;
const startedIdle = Boolean(firefoxStorage?.getItem(IDLE));

/**
 * Older Chromium numbers a worker's request listeners, so a re-added listener gets no events after
 * a restart. In those versions, never remove them.
 */
const cannotRemoveListeners = Number(/Chrome\/(\d+)/.exec(navigator.userAgent)?.[1]) < 156;

const toggles: ((on: boolean) => void)[] = [];
let listening = !startedIdle;

/** Like `event.addListener`. Call it synchronously at startup. */
export function whileRecording<Listener, Options extends unknown[]>(
  event: BrowserEvent<Listener, Options>,
  listener: NoInfer<Listener>,
  ...options: NoInfer<Options>
): void {
  toggles.push((on) =>
    on ? event.addListener(listener, ...options) : event.removeListener(listener),
  );
  if (listening) event.addListener(listener, ...options);
}

export function setListening(on: boolean): void {
  if (cannotRemoveListeners) return;
  if (on !== listening) for (const toggle of toggles) toggle(on);
  listening = on;
  try {
    if (on) firefoxStorage?.removeItem(IDLE);
    else firefoxStorage?.setItem(IDLE, "true");
  } catch {
    // Storage is full. The background will listen needlessly when it next starts.
  }
}

/** Restarts a Firefox background that started with no listeners. Returns whether it did. */
export function restartIfNotListening(): boolean {
  if (!startedIdle || listening) return false;
  firefoxStorage?.removeItem(IDLE);
  location.reload();
  return true;
}
