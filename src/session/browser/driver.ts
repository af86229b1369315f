import { setTimeout as sleep } from "node:timers/promises";
import { stripVTControlCharacters } from "node:util";
import type { BrowserContext, Frame, Request, Page as Tab } from "playwright";
import type { Element } from "../../html/tree.ts";
import { controlType } from "../../page/controls.ts";
import type { Entered } from "../../page/fields.ts";
import { withoutFragment } from "../../page/url.ts";
import type { Modifier } from "../../recording/modifiers.ts";
import { isFrameAt } from "../dom/in-page.ts";
import { TIMER_PHASES, type TimerPhase } from "../dom/timers.ts";
import {
  type Answer,
  FRESH_MS,
  type Frames,
  type FullDriver,
  type Pointing,
  type Reply,
  type SentData,
} from "../driver.ts";
import { describeElement, gone, hidden } from "../errors/explain.ts";
import { follow } from "../http/redirects.ts";
import { BLANK, type HttpRequest, type HttpResponse, markupOf, pageOf } from "../messages.ts";
import type { Settings } from "../options.ts";
import { Activity } from "./activity.ts";
import { fetchIn, reasonOf } from "./fetch.ts";
import {
  click,
  clickInPage,
  drag,
  enter,
  type Handle,
  move,
  mustBeVisible,
  submitInPage,
} from "./gestures.ts";
import { guardSecrets } from "./guard-secrets.ts";
import { redirectFormerOrigin } from "./intercept.ts";
import { sharedBrowser } from "./launch.ts";
import { dataSentBy } from "./response.ts";
import { Snapshot } from "./snapshot.ts";

const POLL_MS = 50;
/** Playwright's errors for a page that was replaced or closed during a call. */
const INTERRUPTED = /context was destroyed|Cannot find context|has been closed|was detached/;

/** A tab in Chromium. When it opens another tab, the session moves there. */
export class BrowserDriver implements FullDriver {
  response = BLANK;
  page = pageOf(BLANK);
  replies: Reply[] = [];
  readonly sent: SentData[] = [];
  #snapshot: Snapshot | undefined;
  #readAt = Number.NEGATIVE_INFINITY;
  #answer: Answer = true;
  /** Oldest first. */
  readonly #tabs: Activity[];
  /** The tab that a replay switched to. Without one, the newest tab is used. */
  #chosen: Activity | undefined;
  /** The frame that a replay entered. Undefined in the top frame. */
  #frame: Frame | undefined;
  #opened: Tab | undefined;
  #lastNavigation: Request | undefined;

  private constructor(
    private readonly context: BrowserContext,
    private readonly settings: Settings,
    first: Activity,
  ) {
    this.#tabs = [first];
    context.on("page", (tab) => {
      this.#opened = tab;
    });
    context.on("request", (request) => {
      if (request.isNavigationRequest()) this.#lastNavigation = request;
      if (request.method() !== "GET" && request.url().startsWith(`${settings.origin}/`))
        this.sent.push(dataSentBy(request));
    });
    context.on("dialog", (dialog) => {
      const reply = dialog.type() === "beforeunload" ? undefined : this.replies.shift();
      const answer = reply ? reply.accepted && (reply.answer ?? true) : this.#answer;
      const text = typeof answer === "string" ? answer : dialog.defaultValue();
      // We cannot tell which frame opened a dialog, so check the secret against all of them.
      const frameUrls = dialog
        .page()
        ?.frames()
        .map((frame) => frame.url()) ?? [""];
      const isRefused = frameUrls.some((url) => settings.guard?.refusal(url || BLANK.url, text));
      (answer === false || isRefused ? dialog.dismiss() : dialog.accept(text)).catch(() => {});
    });
  }

  static async open(settings: Settings): Promise<BrowserDriver> {
    const context = await (await sharedBrowser(settings)).newContext();
    await redirectFormerOrigin(context, settings);
    await guardSecrets(context, settings);
    const first = await Activity.watch(await context.newPage(), settings);
    context.setDefaultTimeout(settings.timeout);
    return new BrowserDriver(context, settings, first);
  }

  get tabs(): boolean[] {
    return this.#tabs.map(({ tab }) => !tab.isClosed());
  }

  get #activity(): Activity {
    const open = [...this.#tabs, this.#chosen].findLast((each) => each && !each.tab.isClosed());
    return open ?? (this.#tabs[0] as Activity);
  }

  get #tab(): Tab {
    return this.#activity.tab;
  }

  async refresh(): Promise<void> {
    if (performance.now() - this.#readAt > FRESH_MS) await this.#update();
  }

  async #update(): Promise<void> {
    this.response = (await this.#activity.settle(this.#frame)) ?? this.response;
    const opened = this.#opened;
    this.#opened = undefined;
    try {
      if (!opened || opened.isClosed()) return await this.#read();
      this.#tabs.push(await Activity.watch(opened, this.settings, this.#lastNavigation));
    } catch (error) {
      if (!INTERRUPTED.test((error as Error).message) || !this.tabs.includes(true)) throw error;
    }
    return this.#update();
  }

  async #read(): Promise<void> {
    const frame = this.#frame ?? this.#tab.mainFrame();
    const snapshot = this.#frame?.isDetached() ? undefined : await Snapshot.of(frame);
    this.#snapshot?.dispose();
    this.#snapshot = snapshot;
    const page = snapshot?.page ?? pageOf(BLANK);
    // Chromium shows its own error page for an error response that has no body.
    this.page = page.url.startsWith("chrome-error:") ? pageOf(this.response) : page;
    this.#readAt = performance.now();
  }

  async switchTo(tab: number): Promise<void> {
    this.#chosen = this.#tabs[tab];
    this.#frame = undefined;
    await this.#update();
  }

  async enterFrame(frames: Frames): Promise<number> {
    const all = this.#tab.frames();
    const isMatch = await Promise.all(
      // `evaluate` would hang in a frame that has not started to load.
      all.map((frame) => frame.url() && frame.evaluate(isFrameAt, frames).catch(() => false)),
    );
    const found = all.filter((_, index) => isMatch[index]);
    this.#frame = found[0];
    await this.#update();
    return found.length;
  }

  async timers(phase: TimerPhase): Promise<void> {
    await this.#tab.evaluate(TIMER_PHASES[phase]).catch((error: Error) => {
      if (!INTERRUPTED.test(error.message)) throw error;
    });
    if (phase === "await") await this.#update();
  }

  async changed(ms: number): Promise<boolean> {
    await sleep(Math.min(ms, POLL_MS));
    this.#readAt = Number.NEGATIVE_INFINITY;
    return true;
  }

  visit(url: string): Promise<void> {
    return this.#navigate(this.#tab.goto(url, { waitUntil: "commit" }));
  }

  async back(): Promise<void> {
    await this.#navigate(this.#tab.goBack({ waitUntil: "commit" }));
    if (this.page.url === "about:blank") throw new Error("There is no earlier page to go back to.");
  }

  reload(): Promise<void> {
    return this.#navigate(this.#tab.reload({ waitUntil: "commit" }));
  }

  async send(request: HttpRequest): Promise<HttpResponse> {
    const { context, settings } = this;
    this.response = await follow(request, settings, (hop) =>
      fetchIn(context, hop, settings.timeout),
    );
    return this.response;
  }

  async show(response: HttpResponse): Promise<void> {
    const address = withoutFragment(response.url);
    const page = { contentType: "text/html; charset=utf-8", body: markupOf(response) };
    await this.#tab.route(
      (url) => withoutFragment(url.href) === address,
      (route) => route.fulfill(page),
      { times: 1 },
    );
    await this.visit(address);
    this.response = response;
  }

  click(element: Element, answer: Answer): Promise<void> {
    return this.point(element, { type: "click" }, answer);
  }

  async point(element: Element, pointing: Pointing, answer: Answer): Promise<void> {
    const target = pointing.type === "drag" && (await this.#handleOf(pointing.to));
    const act = (handle: Handle) => {
      if (pointing.type === "drag") return drag(this.#tab, handle, target as Handle);
      if (pointing.type !== "click") return move(this.#tab, handle, pointing);
      // An image button sends the click's coordinates. Without a pointer they are always 0, 0.
      if (controlType(element) === "image" && !pointing.position) return clickInPage(handle);
      return click(this.#tab, handle, pointing);
    };
    this.#answer = answer;
    await this.#act(element, act, true).finally(() => {
      this.#answer = true;
    });
  }

  enter(field: Element, entered: Entered): Promise<void> {
    return this.#act(
      field,
      (handle) => enter(handle, field, entered),
      mustBeVisible(field, entered),
    );
  }

  submit(form: Element, button: Element | undefined): Promise<void> {
    return button ? this.#act(button, clickInPage) : this.#act(form, submitInPage);
  }

  press(element: Element, key: string, modifiers: Modifier[]): Promise<void> {
    const chord = [...modifiers, key].join("+");
    return this.#act(element, (handle) => handle.press(chord, { noWaitAfter: true }));
  }

  close(): Promise<void> {
    return this.context.close();
  }

  /** If the load fails, prefer the error from `Activity`, which says more than Playwright's. */
  async #navigate(started: Promise<unknown>): Promise<void> {
    const reason = await started.then(() => undefined, reasonOf);
    if (reason?.startsWith("Timeout")) throw this.#activity.timedOut();
    await this.#update();
    if (reason && !/net::|Download is starting|interrupted/.test(reason)) throw new Error(reason);
  }

  async #handleOf(element: Element): Promise<Handle> {
    const handle = await this.#snapshot?.handleOf(element);
    if (!handle) throw gone(element);
    return handle;
  }

  async #act(element: Element, act: (handle: Handle) => Promise<void>, needsVisibility = false) {
    const handle = await this.#handleOf(element);
    if (needsVisibility && !(await handle.isVisible())) throw hidden(element);
    try {
      await act(handle);
    } catch (error) {
      const message = stripVTControlCharacters((error as Error).message);
      if (message.includes("not attached")) throw gone(element);
      const cover = /- (<.*) intercepts pointer events/.exec(message)?.[1];
      if (cover) throw new Error(`${describeElement(element)} is covered by ${cover}`);
      // If the action closed or replaced the page, it worked, even though Playwright throws.
      if (!/context was destroyed|has been closed|was detached/.test(message))
        throw new Error(reasonOf(error));
    }
    await this.#update();
  }
}
