import { useCallback, useRef } from "preact/hooks";

/**
 * A stable function that calls the latest `handler`, so that `memo` components need not render
 * again.
 */
export function useHandler<Args extends unknown[]>(
  handler: (...args: Args) => void,
): (...args: Args) => void {
  const latest = useRef(handler);
  latest.current = handler;
  return useCallback((...args: Args) => latest.current(...args), []);
}
