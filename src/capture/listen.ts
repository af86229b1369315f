/** Adds a passive listener that runs before the page's own. */
export type Listen = <Type extends keyof WindowEventMap>(
  type: Type,
  listener: (event: WindowEventMap[Type]) => unknown,
) => void;

export function listenUntil(signal: AbortSignal): Listen {
  const adders: (() => void)[] = [];
  // `document.open()` removes every listener. Adding one that is still there does nothing.
  const observer = new MutationObserver(() => {
    for (const add of adders) add();
  });
  observer.observe(document, { childList: true });
  signal.addEventListener("abort", () => observer.disconnect());

  return (type, listener) => {
    const add = () => addEventListener(type, listener, { capture: true, passive: true, signal });
    adders.push(add);
    add();
  };
}
