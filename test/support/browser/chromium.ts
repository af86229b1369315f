import { join } from "node:path";
import { chromium, type ElementHandle, type Frame } from "playwright";
import { LEAN_CHROMIUM } from "../../../src/session/browser/chromium-flags.ts";
import { findChromium } from "../../../src/session/browser/find-browser.ts";
import { until } from "../until.ts";
import type { Run, RunOptions } from "./browser.ts";
import * as devtools from "./chromium-devtools.ts";
import { call, type Surface, View } from "./view.ts";

/** Loads the extension as it ships. The command's own launcher grants it every host. */
export async function launchChromium({ extension, folder }: RunOptions): Promise<Run> {
  const context = await chromium.launchPersistentContext(join(folder, "profile"), {
    executablePath: findChromium(),
    viewport: null,
    colorScheme: null,
    args: ["--enable-unsafe-extension-debugging", LEAN_CHROMIUM, "--window-size=1500,950"],
    ignoreDefaultArgs: ["--disable-extensions", "--disable-back-forward-cache"],
  });
  // Without a listener, Playwright dismisses every dialog.
  context.on("dialog", () => {});
  const session = await context.browser().newBrowserCDPSession();
  const load = () => session.send("Extensions.loadUnpacked", { path: extension });
  const origin = extension && `chrome-extension://${(await load()).id}/`;
  const downloads = join(folder, "downloads");
  await session.send("Browser.setDownloadBehavior", { behavior: "allow", downloadPath: downloads });
  let [tab] = context.pages();

  async function withWorkers(act: (workers: typeof session) => Promise<unknown>) {
    const workers = await context.newCDPSession(tab);
    await workers.send("ServiceWorker.enable");
    await act(workers);
    await workers.detach();
  }

  async function inBackground(run, ...args) {
    await withWorkers((workers) => workers.send("ServiceWorker.startWorker", { scopeURL: origin }));
    const worker = await until("the background worker", async () => {
      const worker = context.serviceWorkers().findLast((each) => each.url().startsWith(origin));
      return (await worker.evaluate("!!chrome.storage")) && worker;
    });
    return worker.evaluate(call(run, ...args));
  }

  async function closeDevtools() {
    await devtools.findDevtools(tab)?.close();
  }

  const stopBackground = () =>
    withWorkers((workers) => workers.send("ServiceWorker.stopAllWorkers"));
  const viewOf = (frame: Frame) => new View(chromiumSurface(frame));
  const paneOf = (frame: Frame) => new View(devtools.withSureClicks(chromiumSurface(frame)));

  return {
    get page() {
      return viewOf(tab.mainFrame());
    },
    downloads,
    goto: async (url) => void (await tab.goto(url)),
    async back() {
      // A page restored from the back-forward cache fires no load event.
      await tab.goBack({ waitUntil: "commit" });
      await viewOf(tab.mainFrame()).waitFor("html");
    },
    reload: async () => void (await tab.reload()),
    async resetTab() {
      await closeDevtools();
      const old = tab;
      tab = await context.newPage();
      await old.close();
      await context.clearCookies();
    },
    async newTab() {
      tab = await context.newPage();
    },
    async switchTab(index) {
      tab = context.pages().filter((page) => /^(http|about)/.test(page.url()))[index];
      await tab.bringToFront();
    },
    async crashTab() {
      const crashed = tab.waitForEvent("crash");
      // It is never answered.
      (await context.newCDPSession(tab)).send("Page.crash").catch(() => {});
      await crashed;
    },
    async answerDialog(answer, act) {
      const answered = tab.waitForEvent("dialog").then(async (dialog) => {
        const text = typeof answer === "string" ? answer : undefined;
        await (answer === false ? dialog.dismiss() : dialog.accept(text));
        return dialog.message();
      });
      return (await Promise.all([answered, act()]))[0];
    },
    openPanel: async () => paneOf(await devtools.showPanel(await devtools.openDevtools(tab))),
    openSidebar: async () => paneOf(await devtools.showSidebar(await devtools.openDevtools(tab))),
    async openPopup() {
      const popupUrl = await inBackground(() => chrome.action.getPopup({}));
      const findPopup = () => context.pages().find((page) => page.url() === popupUrl);
      await findPopup()?.close();
      await inBackground(() => chrome.action.openPopup());
      return viewOf((await until("the popup", findPopup)).mainFrame());
    },
    closeDevtools,
    setDevtoolsTheme: (theme) => devtools.setTheme(devtools.findDevtools(tab), theme),
    stopBackground,
    stopBackgroundIn: async (ms) => void setTimeout(() => stopBackground().catch(() => {}), ms),
    async isBackgroundRunning() {
      const workers = await context.newCDPSession(tab);
      const status = new Promise((resolve) =>
        workers.on("ServiceWorker.workerVersionUpdated", ({ versions }) => {
          const ours = versions.find(({ scriptURL }) => scriptURL.startsWith(origin));
          if (ours) resolve(ours.runningStatus);
        }),
      );
      await workers.send("ServiceWorker.enable");
      return (await status.finally(() => workers.detach())) !== "stopped";
    },
    inBackground,
    reloadExtension: async () => void (await load()),
    async kill() {
      const { processInfo } = await session.send("SystemInfo.getProcessInfo");
      const closed = context.waitForEvent("close");
      process.kill(processInfo.find(({ type }) => type === "browser").id, "SIGKILL");
      await closed;
      await context.close();
    },
    close: () => context.close(),
  };
}

export function chromiumSurface(frame: Frame): Surface {
  async function on(element: string, act: (handle: ElementHandle) => Promise<void>) {
    const handle = (await frame.evaluateHandle(element)).asElement();
    if (!handle) throw new Error("The element is not attached to the DOM");
    await act(handle);
  }

  return {
    evaluate: (expression) => frame.evaluate(expression),
    click: (element) => on(element, (handle) => handle.click()),
    toggleClick: (element) =>
      on(element, (handle) => handle.click({ modifiers: ["ControlOrMeta"] })),
    type: (element, text) => on(element, (handle) => handle.type(text)),
    press: (element, key) => on(element, (handle) => handle.press(key)),
    upload: (element, files) => on(element, (handle) => handle.setInputFiles(files)),
    screenshot: async () =>
      (frame.parentFrame() ? await frame.frameElement() : frame.page()).screenshot(),
  };
}
