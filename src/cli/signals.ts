const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];

/** Calls `listener` on Ctrl-C, a kill or a closed terminal. Returns a function that removes it. */
export function onStopSignal(listener: () => void): () => void {
  for (const signal of STOP_SIGNALS) process.on(signal, listener);
  return () => {
    for (const signal of STOP_SIGNALS) process.off(signal, listener);
  };
}
