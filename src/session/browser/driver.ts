import { setTimeout as sleep } from "node:timers/promises";
import { stripVTControlCharacters } from "node:util";
import {
  type BrowserContext,
  type ElementHandle,
  errors,
  type Request,
  type Page as Tab,
} from "playwright";
import type { Element } from "../../html/tree.ts";
import { controlType, optionsOf } from "../../page/controls.ts";
import type { Entered } from "../../page/fields.ts";
import { withoutFragment } from "../../page/url.ts";
import type { Answer, Driver } from "../driver.ts";
import { describeElement, Mismatch } from "../explain.ts";
import { networkFault, tooSlow } from "../http/exchange.ts";
import { follow } from "../http/redirects.ts";
import {
  BLANK,
  describeRequest,
  type HttpRequest,
  type HttpResponse,
  markupOf,
  pageOf,
} from "../messages.ts";
import type { Settings } from "../options.ts";
import { Activity } from "./activity.ts";
import { guardSecrets } from "./guard-secrets.ts";
import { guardFormerOrigin } from "./intercept.ts";
import { sharedBrowser } from "./launch.ts";
import { Snapshot } from "./snapshot.ts";

const POLL_MS = 50;

type Handle = ElementHandle<HTMLElement>;

/** A tab in Chromium. When it opens another tab, the session moves there. */
export class BrowserDriver implements Driver {
  response = BLANK;
  page = pageOf(BLANK);
  #snapshot: Snapshot | undefined;
  #answer: Answer = true;
  /** Oldest first. */
  readonly #tabs: Activity[];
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
    });
    context.on("dialog", (dialog) => {
      const answer = this.#answer;
      const text = typeof answer === "string" ? answer : dialog.defaultValue();
      (answer === false ? dialog.dismiss() : dialog.accept(text)).catch(() => {});
    });
  }

  static async open(settings: Settings): Promise<BrowserDriver> {
    const context = await (await sharedBrowser(settings)).newContext();
    await guardFormerOrigin(context, settings);
    await guardSecrets(context, settings);
    const first = await Activity.watch(await context.newPage(), settings);
    context.setDefaultTimeout(settings.timeout);
    return new BrowserDriver(context, settings, first);
  }

  get #activity(): Activity {
    return this.#tabs.findLast(({ tab }) => !tab.isClosed()) ?? (this.#tabs[0] as Activity);
  }

  get #tab(): Tab {
    return this.#activity.tab;
  }

  async refresh(): Promise<void> {
    this.response = (await this.#activity.settle()) ?? this.response;
    const opened = this.#opened;
    this.#opened = undefined;
    if (opened && !opened.isClosed()) {
      this.#tabs.push(await Activity.watch(opened, this.settings, this.#lastNavigation));
      return this.refresh();
    }
    const snapshot = await Snapshot.of(this.#tab).catch((error: Error) => {
      if (!/context was destroyed|Cannot find context/.test(error.message)) throw error;
    });
    // The page moved on by itself while it was being read.
    if (!snapshot) return this.refresh();
    this.#snapshot?.dispose();
    this.#snapshot = snapshot;
    // Chromium puts a page of its own in place of an error that has no body.
    this.page = snapshot.page.url.startsWith("chrome-error:")
      ? pageOf(this.response)
      : snapshot.page;
  }

  async changed(ms: number): Promise<boolean> {
    await sleep(Math.min(ms, POLL_MS));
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
    const { timeout } = this.settings;
    this.response = await follow(request, this.settings, async (hop) => {
      const { url, method, headers, body } = hop;
      try {
        const data = body && Buffer.from(body);
        const response = await this.context.request.fetch(url, {
          method,
          headers,
          data,
          maxRedirects: 0,
          timeout,
        });
        return {
          url,
          status: response.status(),
          headers: response.headers(),
          body: await response.body(),
          redirects: [],
        };
      } catch (error) {
        const fault =
          error instanceof errors.TimeoutError
            ? tooSlow(timeout, false)
            : networkFault(firstLine(error));
        throw new Error(`${describeRequest(hop)} ${fault}`);
      }
    });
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

  async click(element: Element, answer: Answer): Promise<void> {
    this.#answer = answer;
    // An image button sends where it was hit. Pressed without a pointer, that is always 0, 0.
    const act = controlType(element) === "image" ? clickInPage : clickByPointer;
    await this.#act(element, act, "visible").finally(() => {
      this.#answer = true;
    });
  }

  enter(field: Element, { value = "", checked, selected, files }: Entered): Promise<void> {
    if (checked !== undefined) {
      // A styled box is often hidden behind its label.
      return this.#act(field, async (box) =>
        (await box.evaluate(isOnTop)) ? clickByPointer(box) : clickInPage(box),
      );
    }
    if (selected) {
      const options = optionsOf(field);
      const indexes = selected.map((option) => ({ index: options.indexOf(option) }));
      return this.#act(field, (select) =>
        select.focus().then(() => select.selectOption(indexes, { force: true })),
      );
    }
    if (files) {
      const payloads = files.map(({ name, type, bytes }) => ({
        name,
        mimeType: type,
        buffer: Buffer.from(bytes),
      }));
      return this.#act(field, (input) => input.setInputFiles(payloads));
    }
    if (controlType(field) !== "hidden")
      return this.#act(field, (input) => input.fill(value), "visible");
    return this.#act(field, (input) =>
      input.evaluate((node, text) => node.setAttribute("value", text), value),
    );
  }

  submit(form: Element, button: Element | undefined): Promise<void> {
    if (button) return this.#act(button, clickInPage);
    return this.#act(form, (handle) =>
      handle.evaluate((node) => HTMLFormElement.prototype.requestSubmit.call(node)),
    );
  }

  press(element: Element, key: string): Promise<void> {
    return this.#act(element, (handle) => handle.press(key, { noWaitAfter: true }));
  }

  close(): Promise<void> {
    return this.context.close();
  }

  /** A failed load is better explained by what the tab was seen to do, so that goes first. */
  async #navigate(started: Promise<unknown>): Promise<void> {
    const reason = await started.then(() => undefined, firstLine);
    if (reason?.startsWith("Timeout")) throw this.#activity.timedOut();
    await this.refresh();
    if (reason && !/net::|Download is starting|interrupted/.test(reason)) throw new Error(reason);
  }

  async #act(
    element: Element,
    act: (handle: Handle) => Promise<unknown>,
    state?: "visible",
  ): Promise<void> {
    const handle = await this.#snapshot?.handleOf(element);
    const gone = new Mismatch(`${describeElement(element)} left the page.`);
    if (!handle) throw gone;
    if (state && !(await handle.isVisible()))
      throw new Mismatch(`${describeElement(element)} is not visible.`);
    try {
      await act(handle);
    } catch (error) {
      const message = stripVTControlCharacters((error as Error).message);
      if (message.includes("not attached")) throw gone;
      const cover = /- (<.*) intercepts pointer events/.exec(message)?.[1];
      // A gesture that closes or replaces the page has been made, even if its reply is lost.
      if (!/context was destroyed|has been closed/.test(message)) {
        throw new Error(
          cover ? `${describeElement(element)} is covered by ${cover}` : firstLine(error),
        );
      }
    }
    await this.refresh();
  }
}

function clickByPointer(handle: Handle): Promise<void> {
  return handle.click({ noWaitAfter: true });
}

function clickInPage(handle: Handle): Promise<void> {
  return handle.evaluate((node) => {
    node.focus();
    node.click();
  });
}

/** Runs in the page. */
function isOnTop(node: HTMLElement): boolean {
  node.scrollIntoView({ block: "nearest" });
  const { x, y, width, height } = node.getBoundingClientRect();
  return width > 1 && document.elementFromPoint(x + width / 2, y + height / 2) === node;
}

function firstLine(error: unknown): string {
  return (error as Error).message.replace(/^\w+\.\w+: |\n.*/gs, "");
}
