import { parseRecording } from "../../../src/recording/file.ts";
import type { Recording } from "../../../src/recording/format.ts";
import { until } from "../until.ts";
import type { Browser } from "./browser.ts";
import type { View } from "./view.ts";

/** Opens `url`, presses Record in an emptied panel, and waits for the fresh load that follows. */
export async function startRecording(browser: Browser, url: string): Promise<View> {
  const panel = await browser.openPanel();
  await clearRecording(panel);
  await loadAfresh(browser, url, () => panel.click("#record"));
  await panel.waitFor("#steps > li");
  return panel;
}

/** Likewise with devtools closed, which halves what a page costs. Gives the Pause button. */
export async function startWithoutPanel(browser: Browser, url: string) {
  await browser.closeDevtools();
  const send = await commandsFor(browser);
  await send("clear");
  await loadAfresh(browser, url, () => send("record"));
  await until("the visit", async () => (await send("state")).outline.steps.length > 0);
  return async function pause() {
    await send("pause");
    return newestRecording(browser);
  };
}

/** Sends the views' commands about the tab that is active now. */
export async function commandsFor(browser: Browser) {
  const [{ id: tabId }] = await browser.inBackground(() => chrome.tabs.query({ active: true }));
  const send = (name: string) =>
    browser.inBackground((name, tabId) => commands[name]({ tabId }), name, tabId);
  // Firefox's background may restart to record, and the views then ask again too.
  return (name: string) =>
    name === "record" ? until("Record", () => send(name).then(() => true)) : send(name);
}

async function loadAfresh(browser: Browser, url: string, pressRecord: () => Promise<unknown>) {
  await browser.goto(url);
  const loadedAt = () => browser.page.evaluate(() => performance.timeOrigin);
  const before = await loadedAt();
  await pressRecord();
  await until("Record to load the page afresh", async () => (await loadedAt()) !== before);
}

export async function clearRecording(panel: View) {
  await panel.waitFor("#clear");
  if ((await panel.texts("#clear:enabled")).length > 0) await panel.click("#clear");
  await panel.waitFor("#clear:disabled");
}

/** Presses Pause, and gives the recording as the extension stored it. */
export async function stopRecording(browser: Browser): Promise<Recording> {
  const panel = await browser.openPanel();
  await panel.click("#pause");
  await panel.waitFor("#record");
  return newestRecording(browser);
}

async function newestRecording(browser: Browser): Promise<Recording> {
  const stored = Object.entries((await dumpStorage(browser)).local);
  const [[key, { updated: _, ...outline }]] = stored
    .filter(([key]) => key.startsWith("recording/"))
    .sort(([, one], [, other]) => other.updated - one.updated);
  const prefix = `${key.replace("recording", "page")}/`;
  const pages = stored
    .filter(([key]) => key.startsWith(prefix))
    .map(([key, html]) => [key.slice(prefix.length), html]);
  return parseRecording(JSON.stringify({ ...outline, pages: Object.fromEntries(pages) }));
}

/** Records what `act` does on the page at `url`. */
export async function record(browser: Browser, url: string, act: (page: View) => Promise<unknown>) {
  const pause = await startWithoutPanel(browser, url);
  await act(browser.page);
  return pause();
}

/** All that the extension has stored. */
export function dumpStorage(browser: Browser) {
  return browser.inBackground(async () => ({
    local: await chrome.storage.local.get(null),
    session: await chrome.storage.session.get(null),
  }));
}
