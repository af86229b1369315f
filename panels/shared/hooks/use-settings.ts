import { useEffect, useRef, useState } from "preact/hooks";
import browser from "webextension-polyfill";
import { readSettings, type Settings, writeSettings } from "../../../src/extension/settings.ts";

/** The choices that all views share, and a way to change some. */
export function useSettings(): [Settings, (change: Settings) => void] {
  const [settings, setSettings] = useState<Settings>({});
  const edits = useRef(0);
  useEffect(() => {
    const refresh = async () => {
      const before = edits.current;
      const stored = await readSettings();
      // It would undo an edit that was made meanwhile.
      if (edits.current === before) setSettings(stored);
    };
    const onChanged = (changes: object) => "settings" in changes && refresh();
    void refresh();
    browser.storage.onChanged.addListener(onChanged);
    return () => browser.storage.onChanged.removeListener(onChanged);
  }, []);

  const update = (change: Settings) => {
    const changed = { ...settings, ...change };
    edits.current++;
    setSettings(changed);
    void writeSettings(changed);
  };
  return [settings, update];
}
