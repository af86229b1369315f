import browser from "webextension-polyfill";
import type { ExportOptions } from "../export/index.ts";
import type { ProjectInfo } from "../project/results.ts";

/** The user's choices, shared by all tabs and views. An empty value means the default. */
export interface Settings {
  target?: string;
  module?: string;
  testCase?: string;
  async?: boolean;
  assertions?: ExportOptions["assertions"];
  testIdAttribute?: string;
  /** Parts of field names or labels, separated by commas. */
  secretFields?: string;
  /** Set only in a panel that is connected to a project. Not stored. */
  project?: ProjectInfo;
}

export async function readSettings(): Promise<Settings> {
  return (await browser.storage.local.get("settings")).settings ?? {};
}

export function writeSettings(settings: Settings): Promise<void> {
  return browser.storage.local.set({ settings });
}

export function secretFieldsOf({ secretFields = "" }: Settings): string[] {
  return secretFields.split(",").flatMap((name) => name.trim().toLowerCase() || []);
}
