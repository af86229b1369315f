import { useEffect, useState } from "preact/hooks";
import { type Tab, watchTab } from "../watch-tab.ts";

/** A tab's state and recording, kept up to date. Undefined until it has been read once. */
export function useTab(tabId: number): Tab | undefined {
  const [tab, setTab] = useState<Tab>();
  useEffect(() => watchTab(tabId, setTab), [tabId]);
  return tab;
}
