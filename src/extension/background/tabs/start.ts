import browser from "webextension-polyfill";
import { RESTARTING, sendCommand } from "../../messages.ts";
import { readSettings, secretFieldsOf } from "../../settings.ts";
import { accessErrorFor } from "../access.ts";
import { restartIfNotListening } from "../listeners.ts";
import { attachDebugger } from "../network/debugger.ts";
import { setNotice } from "../notice.ts";
import { StoredRecording } from "../storage/stored-recording.ts";
import { syncScripts } from "./scripts.ts";
import { forgetOpened, stopRecording, stopReplay } from "./stop.ts";
import { type RecordedTab, saveTab, tabOf } from "./tabs.ts";

export interface StartOptions {
  /** Reload even though that loses typed input. */
  force?: boolean;
  /** The caller loads the first page. */
  blank?: boolean;
  keepSecrets?: boolean;
  /** Put the new steps after this many, not at the end. */
  after?: number;
}

/** A tab that shows a dialog, or is paused in the debugger, never answers. */
const ANSWER_MS = 2000;

/** The tab's state, with a new, empty recording if it has none. */
export async function ensureTab(tabId: number): Promise<RecordedTab> {
  return tabOf(tabId) ?? { tabId, stored: await StoredRecording.open() };
}

export async function urlOf(tabId: number): Promise<string> {
  return (await browser.webNavigation.getFrame({ tabId, frameId: 0 }))?.url ?? "";
}

/** Starts recording. Reloads first, as the test will, unless resuming on the paused page. */
export async function startRecording(
  tabId: number,
  { force, blank, keepSecrets, after }: StartOptions,
): Promise<"typed-input" | undefined> {
  await stopReplay(tabId);
  if (!blank && restartIfNotListening()) throw new Error(RESTARTING);
  const tab = await ensureTab(tabId);
  if (tab.since !== undefined) return undefined;
  const url = await urlOf(tabId);
  tab.error = blank ? undefined : await accessErrorFor(url);
  if (tab.error) return void (await saveTab(tab));
  await setNotice("");

  try {
    await tab.stored.insertAfter(after);
    const lastTabId = await tabToResumeIn(tab);
    // Forget the opened tabs if none can resume, or if one has started its own recording.
    if (lastTabId === undefined || tab.opened?.some(tabOf)) forgetOpened(tab);
    await watchTab(tab, keepSecrets);
    if (blank) return undefined;
    if (lastTabId !== undefined && (await resume(tab, lastTabId))) return undefined;
    if (!force && (await withTimeout(hasTypedInput(tabId)))) {
      await stopRecording(tab);
      return "typed-input";
    }
    await reload(tabId, url);
  } catch (error) {
    const message = `This page cannot be recorded: ${(error as Error).message}`;
    await stopRecording(tab, { message });
  }
  return undefined;
}

/** Starts journaling what happens in the tab, from its next page load on. */
export async function watchTab(tab: RecordedTab, keepSecrets?: boolean): Promise<void> {
  await attachDebugger(tab.tabId);
  tab.stored.masker.customNames = secretFieldsOf(await readSettings());
  await saveTab(Object.assign(tab, { since: Date.now() - 1, keepSecrets }));
  await syncScripts();
}

/** The tab that still shows the page that the previous step ended on, if one does. */
async function tabToResumeIn({ tabId, opened, stored }: RecordedTab): Promise<number | undefined> {
  const { tab, effect } = stored.newest ?? {};
  if (effect?.closed && opened) return tabId;
  const number = effect?.opened ?? tab;
  const id = number ? opened?.[number - 2] : tabId;
  return id !== undefined && stored.endsAt(await urlOf(id).catch(() => "")) ? id : undefined;
}

/** Resumes each tab's recorder and activates `shown`. Returns false if a page has no recorder. */
async function resume(tab: RecordedTab, shown: number): Promise<boolean> {
  const { tabId, opened = [] } = tab;
  if ((await Promise.all([tabId, ...opened].map(resumeFrames))).includes(false)) {
    forgetOpened(tab);
    await saveTab(tab);
    return false;
  }
  // An opened tab may have been closed since.
  await Promise.allSettled(opened.map(attachDebugger));
  if (shown !== tabId) await browser.tabs.update(shown, { active: true });
  return true;
}

/** A page or frame that loaded during the pause has no recorder, and its steps would be lost. */
async function resumeFrames(tabId: number): Promise<boolean> {
  const frames = await browser.webNavigation.getAllFrames({ tabId }).catch(() => null);
  const answers = (frames ?? []).map(
    async ({ frameId, url }) =>
      (await withTimeout(sendCommand(tabId, "resume", undefined, frameId))) === true ||
      (frameId > 0 && (await accessErrorFor(url)) !== undefined),
  );
  return !(await Promise.all(answers)).includes(false);
}

async function reload(tabId: number, url: string): Promise<void> {
  // Prefer `update`, since `reload` reposts forms. But `update` will not load a #fragment URL.
  if (url.includes("#")) await browser.tabs.reload(tabId, { bypassCache: true });
  else await browser.tabs.update(tabId, { url });
}

async function hasTypedInput(tabId: number): Promise<boolean> {
  const func = () =>
    [...document.querySelectorAll<HTMLInputElement>("input, textarea")].some(
      ({ type, value, defaultValue }) =>
        !/^(checkbox|radio|range|color)$/.test(type) && value !== "" && value !== defaultValue,
    );
  // It fails on the browser's error page, where there is nothing to lose.
  const results = await browser.scripting
    .executeScript({ target: { tabId }, func })
    .catch(() => []);
  return results[0]?.result === true;
}

/** Resolves to undefined if a page does not answer in time. */
export function withTimeout<T>(answer: Promise<T>): Promise<T | undefined> {
  const timeout = new Promise<undefined>((resolve) => setTimeout(resolve, ANSWER_MS));
  return Promise.race([answer, timeout]);
}
