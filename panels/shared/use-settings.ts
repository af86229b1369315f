import { useEffect, useState } from "preact/hooks";
import browser from "webextension-polyfill";
import { readSettings, type Settings, writeSettings } from "../../src/extension/settings.ts";

/** The choices that all views share, and a way to change some. */
export function useSettings(): [Settings, (change: Settings) => void] {
  const [settings, setSettings] = useState<Settings>({});
  useEffect(() => {
    const refresh = () => void readSettings().then(setSettings);
    const onChanged = (changes: object) => "settings" in changes && refresh();
    refresh();
    browser.storage.onChanged.addListener(onChanged);
    return () => browser.storage.onChanged.removeListener(onChanged);
  }, []);

  const update = (change: Settings) => {
    const changed = { ...settings, ...change };
    setSettings(changed);
    void writeSettings(changed);
  };
  return [settings, update];
}
