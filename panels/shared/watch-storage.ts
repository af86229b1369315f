import browser from "webextension-polyfill";

/** Calls `refresh` now, and whenever a watched key changes. Returns a function that stops. */
export function watchStorage(isWatched: (key: string) => boolean, refresh: () => void): () => void {
  const onChanged = (changes: object) => Object.keys(changes).some(isWatched) && refresh();
  refresh();
  browser.storage.onChanged.addListener(onChanged);
  return () => browser.storage.onChanged.removeListener(onChanged);
}
