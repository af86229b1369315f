import { attribute, type Element, hasAttribute } from "../../html/tree.ts";
import {
  controlType,
  defaultButton,
  fieldKind,
  formOf,
  isButton,
  isControl,
  isDisabled,
  isLink,
  labelledControl,
} from "../../page/controls.ts";
import type { Entered } from "../../page/fields.ts";
import { closest, metaContent, type Page } from "../../page/page.ts";
import { clickRequest, formRequest, type PageRequest } from "../../page/request.ts";
import { withoutFragment } from "../../page/url.ts";
import type { Answer, Driver, Pointing } from "../driver.ts";
import { needsScript } from "../errors/explain.ts";
import {
  BLANK,
  type HttpRequest,
  type HttpResponse,
  keepsPage,
  pageOf,
  toHttpRequest,
} from "../messages.ts";
import type { Settings } from "../options.ts";
import { Client } from "./client.ts";

interface HistoryEntry {
  url: string;
  /** Entries that differ only in their fragment, or by a patch, share one response. */
  response: HttpResponse;
  /** The page with its field values, if the user had entered any before leaving. */
  filled?: Page;
}

/** A tab without a browser. It follows links and submits forms, but runs no scripts. */
export class HttpDriver implements Driver {
  response = BLANK;
  page = pageOf(BLANK);
  protected readonly client: Client;
  readonly #history: HistoryEntry[] = [];
  /** The response that `page` was parsed from. During a reload it is not in the history. */
  #opened = BLANK;

  constructor(settings: Settings) {
    this.client = new Client(settings);
  }

  async refresh(): Promise<void> {}

  async changed(_ms: number): Promise<boolean> {
    return false;
  }

  visit(url: string): Promise<void> {
    return this.#load({ method: "GET", url, headers: {} });
  }

  async back(): Promise<void> {
    const [previous, current] = this.#history.slice(-2);
    if (!previous || !current) throw new Error("There is no earlier page to go back to.");
    this.#history.pop();
    if (previous.response === current.response) {
      this.page = { ...this.page, url: previous.url };
      return;
    }
    // A browser shows its cached copy, unless the response forbade caching.
    const { response } = previous;
    if (response.headers["cache-control"]?.includes("no-store")) return this.reload();
    await this.open({ ...response, url: previous.url });
    // A LiveView is reloaded instead, which gives it a new history entry.
    if (previous.filled && this.#history.at(-1) === previous) this.page = previous.filled;
  }

  async reload(): Promise<void> {
    const { url, response } = this.#history.pop() as HistoryEntry;
    await this.#load({ method: "GET", headers: {}, ...response.request, url });
  }

  async send(request: HttpRequest): Promise<HttpResponse> {
    this.response = await this.client.send(request);
    return this.response;
  }

  async show(response: HttpResponse): Promise<void> {
    const left = this.#history.at(-1);
    if (left?.response.body === this.#opened.body)
      left.filled = this.page.fields.entered.size > 0 ? this.page : undefined;
    this.#history.push({ url: response.url, response });
    await this.open(response);
  }

  async click(element: Element, answer: Answer): Promise<void> {
    if (answer === false && closest(element, (e) => hasAttribute(e, "data-confirm"))) return;
    await this.activate(element);
  }

  async point(_element: Element, { type }: Pointing): Promise<void> {
    const gesture =
      type === "click"
        ? "A double click, or a click with modifiers or other options,"
        : `A ${type}`;
    throw new Error(`${gesture} needs a page's scripts and styles. Use { driver: "browser" }.`);
  }

  async enter(field: Element, entered: Entered): Promise<void> {
    if (!isControl(field)) throw needsScript(field);
    this.page.fields.enter(field, entered);
  }

  async submit(form: Element, button: Element | undefined): Promise<void> {
    await (button ? this.click(button, true) : this.follow(formRequest(this.page, form)));
  }

  async press(element: Element, key: string): Promise<void> {
    if (key === "Enter" && (isLink(element) || isButton(element))) return this.click(element, true);
    const form = key === "Enter" && element.name === "input" ? formOf(element) : undefined;
    if (!form) throw needsScript(element);
    await this.submit(form, defaultButton(form));
  }

  async close(): Promise<void> {}

  /** Performs the default action of a click. */
  protected async activate(element: Element): Promise<void> {
    const request = clickRequest(this.page, element);
    const saves = closest(element, (e) => e.name === "a" && hasAttribute(e, "download"));
    if (request && saves) return void (await this.send(toHttpRequest(request)));
    if (request) return this.follow(request);

    const clickable = closest(
      element,
      (e) => isControl(e) || e.name === "label" || e.name === "summary",
    );
    const control = clickable?.name === "label" ? labelledControl(clickable) : clickable;
    if (!control) throw needsScript(element);
    if (isDisabled(control) || control.name === "summary") return;
    if (control !== clickable) return this.click(control, true);

    const type = controlType(control);
    const form = formOf(control);
    if (type === "radio") await this.enter(control, { checked: true });
    else if (type === "checkbox")
      await this.enter(control, { checked: !this.page.fields.checked(control) });
    else if (form && type === "reset") this.page.fields.reset(form);
    else if (!fieldKind(control) && !(form && attribute(form, "method") === "dialog"))
      throw needsScript(element);
  }

  /** Sends the request of a link or form on the current page, and shows the response. */
  protected async follow(request: PageRequest | undefined): Promise<void> {
    if (!request) return;
    const { method, url } = request;
    const here = withoutFragment(this.page.url);
    if (method === "GET" && url.includes("#") && withoutFragment(url) === here) {
      return this.moveTo(url, false);
    }
    const httpRequest = toHttpRequest(request);
    const { origin } = new URL(here);
    const isOwn = new URL(url).origin === origin;
    httpRequest.headers.referer = isOwn ? here : `${origin}/`;
    if (method === "POST") {
      httpRequest.headers.origin = origin;
      const hasToken = request.body?.entries.some(([name]) => name === "_csrf_token");
      const token = isOwn && !hasToken && metaContent(this.page.tree, "csrf-token");
      if (token) httpRequest.headers["x-csrf-token"] = token;
    }
    await this.#load(httpRequest);
  }

  /** Changes the URL without loading a page. */
  protected moveTo(url: string, replace: boolean): void {
    const entry = { ...(this.#history.at(-1) as HistoryEntry), url };
    if (replace) this.#history.pop();
    this.#history.push(entry);
    this.page = { ...this.page, url };
  }

  async #load(request: HttpRequest): Promise<void> {
    const response = await this.send(request);
    if (!keepsPage(response) || this.#history.length === 0) await this.show(response);
  }

  /** Called for each new document. */
  protected async open(response: HttpResponse): Promise<void> {
    this.response = this.#opened = response;
    this.page = pageOf(response);
  }
}
