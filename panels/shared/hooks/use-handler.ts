import { useCallback, useRef } from "preact/hooks";

/** The latest `handler` behind a function that never changes, so that `memo` can skip its users. */
export function useHandler<Args extends unknown[]>(
  handler: (...args: Args) => void,
): (...args: Args) => void {
  const latest = useRef(handler);
  latest.current = handler;
  return useCallback((...args: Args) => latest.current(...args), []);
}
