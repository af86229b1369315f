import { useEffect, useState } from "preact/hooks";
import browser from "webextension-polyfill";

export interface Settings {
  target?: string;
  module?: string;
}

/** The choices that all views share, and a way to change some. */
export function useSettings(): [Settings, (change: Settings) => void] {
  const [settings, setSettings] = useState<Settings>({});
  useEffect(() => {
    void browser.storage.local.get("settings").then((stored) => setSettings(stored.settings ?? {}));
  }, []);

  const update = (change: Settings) => {
    const changed = { ...settings, ...change };
    setSettings(changed);
    void browser.storage.local.set({ settings: changed });
  };
  return [settings, update];
}
