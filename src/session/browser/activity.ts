import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import type { Download, Frame, Request, Page as Tab } from "playwright";
import { isLiveViewIdle } from "../dom/in-page.ts";
import { tooSlow } from "../errors/network.ts";
import { describeRequest, type HttpResponse } from "../messages.ts";
import type { Settings } from "../options.ts";
import { intercept } from "./intercept.ts";
import { fetchedPage, requestOf, responseTo } from "./response.ts";

const POLL_MS = 10;
/** How long to wait for a requested navigation or popup to start. It may never start. */
const START_MS = 5000;
/** Like `START_MS`, for a frame. It is short, because pages also load frames on their own. */
const FRAME_MS = 250;
/** The request types to wait for, besides the tab's page load. "document" here means a frame's. */
const AWAITED_TYPES = ["fetch", "xhr", "document"];

/** Watches one tab's loads and requests, to tell when an action has finished. */
export class Activity {
  #loading = false;
  #expectedUntil = 0;
  #frameExpectedUntil = 0;
  #navigation: Request | undefined;
  #stoppedRedirect: HttpResponse | undefined;
  #fetchedHtml: Request | undefined;
  #download: Download | undefined;
  readonly #fetches = new Set<Request>();

  private constructor(
    readonly tab: Tab,
    private readonly settings: Settings,
  ) {}

  /** `opening` is the tab's first request, if that started before we could watch the tab. */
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
      else if (AWAITED_TYPES.includes(request.resourceType())) this.#fetches.add(request);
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
      this.#stoppedRedirect = redirect;
    });
  }

  /** Waits until the tab and `frame` are idle. Returns the response, if a page was loaded. */
  async settle(frame?: Frame): Promise<HttpResponse | undefined> {
    const { timeout, wait } = this.settings;
    const start = performance.now();
    for (;;) {
      const elapsed = performance.now() - start;
      // A script's request may be a long poll, so stop waiting for it without failing.
      if (elapsed > wait) this.#fetches.clear();
      const isIdle = !this.#isBusy() && (await this.#isPageIdle(frame, timeout - elapsed));
      if (this.tab.isClosed()) return undefined;
      if (isIdle && !this.#isBusy()) return this.#takeResponse();
      if (elapsed > timeout) throw this.timedOut();
      await sleep(POLL_MS);
    }
  }

  timedOut(): Error {
    const { timeout } = this.settings;
    const request = this.#navigation;
    if (request && this.#loading) {
      const problem = tooSlow(timeout, !!request.existingResponse());
      return new Error(`${describeRequest(requestOf(request))} ${problem}`);
    }
    return new Error(
      `The page did not settle within ${timeout} ms: its LiveView or its script does not answer.`,
    );
  }

  #isBusy(): boolean {
    const isExpecting = performance.now() < Math.max(this.#expectedUntil, this.#frameExpectedUntil);
    return this.#loading || this.#fetches.size > 0 || isExpecting;
  }

  /** False too if the page does not answer, as when it is unloading or a script is stuck. */
  #isPageIdle(frame: Frame | undefined, ms: number): Promise<boolean> {
    const frames = frame && !frame.isDetached() ? [frame, this.tab] : [this.tab];
    const answers = Promise.all(frames.map((each) => each.evaluate(isLiveViewIdle)));
    const idle = answers.then((all) => all.every(Boolean)).catch(() => false);
    return Promise.race([idle, sleep(Math.max(ms, 0), false, { ref: false })]);
  }

  async #takeResponse(): Promise<HttpResponse | undefined> {
    const [request, stopped, fetched] = [
      this.#navigation,
      this.#stoppedRedirect,
      this.#fetchedHtml,
    ];
    this.#navigation = this.#stoppedRedirect = this.#fetchedHtml = undefined;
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
