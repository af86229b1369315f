import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import type { Download, Request, Page as Tab } from "playwright";
import { isLiveViewCalm } from "../dom/in-page.ts";
import { networkFault, tooSlow } from "../http/exchange.ts";
import { redirectLoop } from "../http/redirects.ts";
import { describeRequest, type Headers, type HttpResponse, type Redirect } from "../messages.ts";
import type { Settings } from "../options.ts";
import { intercept } from "./intercept.ts";

const POLL_MS = 10;
/** How long a navigation or a window that was asked for may take to begin. It may never do so. */
const START_MS = 5000;
/** These end a page load that the server did answer: a download, no content, an empty error. */
const ANSWERED = /ERR_ABORTED|ERR_HTTP_RESPONSE_CODE_FAILURE|ERR_INVALID_RESPONSE/;

/** Watches what one tab is doing, to tell when a gesture's effects are over. */
export class Activity {
  #loading = false;
  #expectedUntil = 0;
  #navigation: Request | undefined;
  #stopped: HttpResponse | undefined;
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
      else if (["fetch", "xhr"].includes(request.resourceType())) this.#fetches.add(request);
    });
    tab.on("requestfinished", (request) => this.#fetches.delete(request));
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
      if (frameId === frameTree.frame.id && !this.#loading) expect();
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

  /** Waits until the tab is at rest. Gives the response of the page load, if there was one. */
  async settle(): Promise<HttpResponse | undefined> {
    const { timeout, wait } = this.settings;
    const start = performance.now();
    for (;;) {
      const elapsed = performance.now() - start;
      // A script's request may be a long poll, so it is no fault if it stays open.
      if (elapsed > wait) this.#fetches.clear();
      const isCalm = !this.#isBusy() && (await this.#isPageCalm(timeout - elapsed));
      if (this.tab.isClosed()) return undefined;
      if (isCalm && !this.#isBusy()) return this.#takeResponse();
      if (elapsed > timeout) throw this.timedOut();
      await sleep(POLL_MS);
    }
  }

  timedOut(): Error {
    const { timeout } = this.settings;
    const request = this.#navigation;
    if (request && this.#loading)
      return new Error(`${describe(request)} ${tooSlow(timeout, !!request.existingResponse())}`);
    return new Error(
      `The page did not settle within ${timeout} ms: its LiveView or its script does not answer.`,
    );
  }

  #isBusy(): boolean {
    return this.#loading || this.#fetches.size > 0 || performance.now() < this.#expectedUntil;
  }

  /** A page that is being replaced, or whose script never yields, gives no answer. */
  #isPageCalm(ms: number): Promise<boolean> {
    const calm = this.tab.evaluate(isLiveViewCalm).catch(() => false);
    return Promise.race([calm, sleep(Math.max(ms, 0), false, { ref: false })]);
  }

  async #takeResponse(): Promise<HttpResponse | undefined> {
    const [request, stopped] = [this.#navigation, this.#stopped];
    this.#navigation = this.#stopped = undefined;
    if (!request) return undefined;
    const response = await request.response();
    const failure = request.failure()?.errorText;
    if (failure?.includes("TOO_MANY_REDIRECTS"))
      throw new Error(`${describe(request)} ${redirectLoop()}`);
    if (failure && !ANSWERED.test(failure))
      throw new Error(`${describe(request)} ${networkFault(failure)}`);
    if (!response) return undefined;

    const body = request.postDataBuffer() ?? undefined;
    const headers: Headers = body
      ? { "content-type": request.headers()["content-type"] ?? "" }
      : {};
    const sent = { method: request.method(), url: request.url(), headers, body };
    if (stopped) return { ...stopped, request: sent };
    const received = await response.allHeaders();
    const isDownload = failure?.includes("ERR_ABORTED") && ![204, 205].includes(response.status());
    return {
      url: response.url(),
      status: response.status(),
      headers: Object.fromEntries(
        Object.entries(received).map(([name, value]) => [name, value.replaceAll("\n", ", ")]),
      ),
      body: await (isDownload ? this.#downloaded() : response.body()).catch(() => new Uint8Array()),
      redirects: await redirectsBefore(request),
      request: sent,
    };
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

async function redirectsBefore(last: Request): Promise<Redirect[]> {
  const redirects: Redirect[] = [];
  for (let to = last, from = to.redirectedFrom(); from; to = from, from = to.redirectedFrom()) {
    redirects.unshift({ status: (await from.response())?.status() ?? 0, url: to.url() });
  }
  return redirects;
}

function describe(request: Request): string {
  return describeRequest({ method: request.method(), url: request.url() });
}
