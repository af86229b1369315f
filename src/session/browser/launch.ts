import { AsyncLocalStorage } from "node:async_hooks";
import type { ChildProcess } from "node:child_process";
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import type { ClientRequest } from "node:http";
import type { Socket } from "node:net";
import { type Browser, chromium } from "playwright";
import type { Settings } from "../options.ts";
import { LEAN_CHROMIUM } from "./chromium-flags.ts";
import { findChromium } from "./find-browser.ts";

/** Starting a browser is slow, so sessions share one, each in a context of its own. */
const browsers = new Map<string, Promise<Browser>>();

export function sharedBrowser({ remote, headless, timeout }: Settings): Promise<Browser> {
  const key = remote ?? `local ${headless}`;
  let browser = browsers.get(key);
  if (!browser) {
    browser = withoutHoldingProcess(() =>
      remote ? chromium.connect(remote, { timeout }) : launch(headless),
    );
    browsers.set(key, browser);
    const forget = () => browsers.delete(key);
    browser.then((running) => running.on("disconnected", forget), forget);
  }
  return browser;
}

function launch(headless: boolean): Promise<Browser> {
  return chromium.launch({
    executablePath: findChromium(),
    headless,
    args: [LEAN_CHROMIUM],
    // Signals belong to the test runner. Chromium exits when its pipe closes.
    handleSIGINT: false,
    handleSIGTERM: false,
    handleSIGHUP: false,
  });
}

/**
 * Unrefs the browser, so that Node can exit while it is idle. Playwright exposes neither its child
 * process nor its socket, so we get them from Node's diagnostics channels.
 */
async function withoutHoldingProcess(start: () => Promise<Browser>): Promise<Browser> {
  const starting = new AsyncLocalStorage<true>();
  const created: { process?: ChildProcess; request?: ClientRequest }[] = [];
  const note = (message: unknown) =>
    starting.getStore() && created.push(message as (typeof created)[0]);
  const channels = ["child_process", "http.client.request.start"];
  for (const channel of channels) subscribe(channel, note);
  try {
    const browser = await starting.run(true, start);
    for (const { process: child, request } of created) {
      const handles = [child, ...(child?.stdio ?? []), request?.socket];
      for (const handle of handles) (handle as Socket | undefined)?.unref?.();
    }
    return browser;
  } finally {
    for (const channel of channels) unsubscribe(channel, note);
    starting.disable();
  }
}
