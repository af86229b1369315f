import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import type { Download, Frame, Request, Page as Tab } from "playwright";
import { isLiveViewCalm } from "../dom/in-page.ts";
import { tooSlow } from "../errors/network.ts";
import { describeRequest, type HttpResponse } from "../messages.ts";
import type { Settings } from "../options.ts";
import { intercept } from "./intercept.ts";
import { fetchedPage, requestOf, responseTo } from "./response.ts";

const POLL_MS = 10;
/** How long a navigation or a window that was asked for may take to begin. It may never do so. */
const START_MS = 5000;
/** Likewise for a frame's request. Pages load frames unasked, so it is not waited for long. */
const FRAME_MS = 250;
/** Beside the tab's own page load. A document is then a frame's. */
const AWAITED = ["fetch", "xhr", "document"];

/** Watches what one tab is doing, to tell when a gesture's effects are over. */
export class Activity {
  #loading = false;
  #expectedUntil = 0;
  #frameExpectedUntil = 0;
  #navigation: Request | undefined;
  #stopped: HttpResponse | undefined;
  #fetchedHtml: Request | undefined;
  #download: Download | undefined;
  readonly #fetches = new Set<Request>();

  private constructor(
    readonly tab: Tab,
    private readonly settings: Settings,
  ) {}

  /** `opening` is the request of a tab that had begun to load before it could be watched. */
  static async watch(tab: Tab, settings: Settings, opening?: Request): Promise<Activity> {
    const activity = new Activity(tab, settings);
    activity.#navigation = opening;
    await activity.#listen();
    return activity;
  }

  async #listen(): Promise<void> {
    const { tab } = this;
    tab.on("request", (request) => {
      if (request.isNavigationRequest() && request.frame() === tab.mainFrame())
        this.#navigation = request;
      else if (AWAITED.includes(request.resourceType())) this.#fetches.add(request);
    });
    tab.on("framenavigated", () => {
      this.#frameExpectedUntil = 0;
    });
    tab.on("requestfinished", (request) => {
      const isFetch = this.#fetches.delete(request) && !request.isNavigationRequest();
      const type = request.existingResponse()?.headers()["content-type"];
      if (isFetch && type?.includes("html") && request.frame() === tab.mainFrame())
        this.#fetchedHtml = request;
    });
    tab.on("requestfailed", (request) => this.#fetches.delete(request));
    tab.on("download", (download) => {
      this.#download = download;
      this.#expectedUntil = 0;
    });
    tab.on("popup", () => {
      this.#expectedUntil = 0;
    });

    const cdp = await tab.context().newCDPSession(tab);
    const { frameTree } = await cdp.send("Page.getFrameTree");
    const expect = () => {
      this.#expectedUntil = performance.now() + START_MS;
    };
    const setLoading = (frameId: string, loading: boolean) => {
      if (frameId !== frameTree.frame.id) return;
      this.#loading = loading;
      if (loading) this.#expectedUntil = 0;
    };
    cdp.on("Page.frameRequestedNavigation", ({ frameId }) => {
      if (frameId !== frameTree.frame.id) this.#frameExpectedUntil = performance.now() + FRAME_MS;
      else if (!this.#loading) expect();
    });
    cdp.on("Page.windowOpen", expect);
    cdp.on("Page.frameStartedLoading", ({ frameId }) => setLoading(frameId, true));
    cdp.on("Page.frameStoppedLoading", ({ frameId }) => setLoading(frameId, false));
    cdp.on("Page.frameNavigated", ({ frame }) => frame.parentId || this.#fetches.clear());
    await cdp.send("Page.enable");
    await intercept(cdp, this.settings, (redirect) => {
      this.#stopped = redirect;
    });
  }

  /** Waits until the tab and `frame` are at rest. Gives the response of the page load, if any. */
  async settle(frame?: Frame): Promise<HttpResponse | undefined> {
    const { timeout, wait } = this.settings;
    const start = performance.now();
    for (;;) {
      const elapsed = performance.now() - start;
      // A script's request may be a long poll, so it is no fault if it stays open.
      if (elapsed > wait) this.#fetches.clear();
      const isCalm = !this.#isBusy() && (await this.#isPageCalm(frame, timeout - elapsed));
      if (this.tab.isClosed()) return undefined;
      if (isCalm && !this.#isBusy()) return this.#takeResponse();
      if (elapsed > timeout) throw this.timedOut();
      await sleep(POLL_MS);
    }
  }

  timedOut(): Error {
    const { timeout } = this.settings;
    const request = this.#navigation;
    if (request && this.#loading) {
      const fault = tooSlow(timeout, !!request.existingResponse());
      return new Error(`${describeRequest(requestOf(request))} ${fault}`);
    }
    return new Error(
      `The page did not settle within ${timeout} ms: its LiveView or its script does not answer.`,
    );
  }

  #isBusy(): boolean {
    const isExpecting = performance.now() < Math.max(this.#expectedUntil, this.#frameExpectedUntil);
    return this.#loading || this.#fetches.size > 0 || isExpecting;
  }

  /** A page that is being replaced, or whose script never yields, gives no answer. */
  #isPageCalm(frame: Frame | undefined, ms: number): Promise<boolean> {
    const frames = frame && !frame.isDetached() ? [frame, this.tab] : [this.tab];
    const answers = Promise.all(frames.map((each) => each.evaluate(isLiveViewCalm)));
    const calm = answers.then((all) => all.every(Boolean)).catch(() => false);
    return Promise.race([calm, sleep(Math.max(ms, 0), false, { ref: false })]);
  }

  async #takeResponse(): Promise<HttpResponse | undefined> {
    const [request, stopped, fetched] = [this.#navigation, this.#stopped, this.#fetchedHtml];
    this.#navigation = this.#stopped = this.#fetchedHtml = undefined;
    if (!request) return fetched && fetchedPage(fetched);
    if (stopped) return { ...stopped, request: requestOf(request) };
    return responseTo(request, () => this.#downloaded());
  }

  async #downloaded(): Promise<Uint8Array> {
    const download =
      this.#download ?? (await this.tab.waitForEvent("download", { timeout: START_MS }));
    this.#download = undefined;
    const limit = setTimeout(() => download.cancel(), this.settings.timeout);
    return download
      .createReadStream()
      .then(buffer)
      .finally(() => clearTimeout(limit));
  }
}
