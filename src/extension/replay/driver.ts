import type { Element } from "../../html/tree.ts";
import { optionsOf } from "../../page/controls.ts";
import type { Entered } from "../../page/fields.ts";
import { resolveUrl } from "../../page/url.ts";
import type { Step } from "../../recording/format.ts";
import { rebuild } from "../../session/dom/rebuild.ts";
import type { Answer, Driver } from "../../session/driver.ts";
import { describeElement, Mismatch } from "../../session/explain.ts";
import {
  BLANK,
  describeRequest,
  type HttpRequest,
  type HttpResponse,
  pageOf,
} from "../../session/messages.ts";
import { relocate, type Settings } from "../../session/options.ts";
import { send } from "../messages.ts";
import type { Act, ReplayMessages } from "./protocol.ts";

const POLL_MS = 100;

/** The inspected tab, for the panel. It acts on no other site than the one it began on. */
export class TabDriver implements Driver {
  response = BLANK;
  page = pageOf(BLANK);
  /** How many steps the recorder had seen at the last `refresh`. */
  seen = 0;
  /** The step under way. It has what the session's calls leave out, such as each dialog. */
  step?: Step;
  #hovers = false;
  #copy = { id: "", indexes: new Map<Element, number>() };
  #actedAt = Date.now();
  /** The page is a mail, which the tab never shows. */
  #inMail = false;

  constructor(
    private readonly tabId: number,
    private readonly settings: Settings,
  ) {}

  async refresh(): Promise<void> {
    if (this.#inMail) return;
    const options = { tabId: this.tabId, since: this.#actedAt, timeout: this.settings.timeout };
    const { copied, status, seen } = await send("look", options).catch((error: Error) => {
      // The browser stopped the background while it looked. Looking again does no harm.
      if (!/message (channel|port) closed|Receiving end|destroyed/.test(error.message)) throw error;
      return send("look", options);
    });
    const { page, indexes } = rebuild(copied.json);
    this.page = page;
    this.response = { ...BLANK, url: page.url, status };
    this.seen = seen;
    this.#copy = { id: copied.id, indexes };
  }

  async changed(ms: number): Promise<boolean> {
    await new Promise((resolve) => setTimeout(resolve, Math.min(ms, POLL_MS)));
    return !this.#inMail;
  }

  async visit(url: string): Promise<void> {
    await this.#go({ url: this.#own(url) });
  }

  back(): Promise<void> {
    return this.#go("back");
  }

  reload(): Promise<void> {
    return this.#go("reload");
  }

  async send(request: HttpRequest): Promise<HttpResponse> {
    const url = this.#own(request.url);
    if (request.method !== "GET")
      throw new Error(`A replay in the tab cannot send ${describeRequest(request)} by itself.`);
    const { status, contentType, text } = await send("fetchText", { tabId: this.tabId, url });
    const headers = { "content-type": `${contentType.replace(/;.*/, "")}; charset=utf-8` };
    this.response = { url, status, headers, body: new TextEncoder().encode(text), redirects: [] };
    return this.response;
  }

  async show(response: HttpResponse): Promise<void> {
    this.response = response;
    this.page = pageOf(response);
    this.#inMail = true;
  }

  click(element: Element, answer: Answer): Promise<void> {
    const link = this.#inMail && resolveUrl(this.page, element.attribs.href ?? "");
    if (link) return this.visit(link.href);
    const { step } = this;
    if (step?.type === "hover") return this.#act(element, { type: "hover" });
    const { double, modifiers } = step?.type === "click" ? step : {};
    return this.#act(element, { type: "click", double, modifiers, unseen: this.#hovers }, answer);
  }

  enter(field: Element, { value = "", checked, selected, files }: Entered): Promise<void> {
    if (checked !== undefined) return this.#act(field, { type: "toggle" });
    if (selected) {
      const options = selected.map((option) => optionsOf(field).indexOf(option));
      return this.#act(field, { type: "select", options });
    }
    const secret = this.step?.type === "fill" && this.step.secret !== undefined;
    if (!files) return this.#act(field, { type: "fill", value, secret });
    const plain = files.map((file) => ({ ...file, bytes: [...file.bytes] }));
    return this.#act(field, { type: "upload", files: plain });
  }

  submit(form: Element, button: Element | undefined): Promise<void> {
    return button ? this.#act(button, { type: "click" }) : this.#act(form, { type: "submit" });
  }

  press(element: Element, key: string): Promise<void> {
    const modifiers = this.step?.type === "press" ? this.step.modifiers : undefined;
    return this.#act(element, { type: "press", key, modifiers });
  }

  /** The tab is the person's, and stays. */
  async close(): Promise<void> {}

  #own(address: string): string {
    const url = relocate(address, this.settings);
    const { origin } = new URL(url);
    if (origin === this.settings.origin) return url;
    throw new Error(`A replay stays on ${this.settings.origin}, and this step is on ${origin}.`);
  }

  async #go(to: Parameters<ReplayMessages["go"]>[0]["to"]): Promise<void> {
    this.#inMail = false;
    this.#actedAt = Date.now();
    await send("go", { tabId: this.tabId, to });
    await this.refresh();
  }

  async #act(element: Element, act: Act, answer?: Answer): Promise<void> {
    if (this.#own(this.page.url) !== this.page.url)
      throw new Error(`The app led back to ${this.settings.formerOrigin}, where it was recorded.`);
    const { id, indexes } = this.#copy;
    // Only the call's answer has its secrets filled in.
    const dialogs = this.step?.effect.dialogs ?? [];
    const first = dialogs.find(({ type }) => type !== "alert");
    const replies = dialogs.map((dialog) => ({
      accepted: dialog.accepted,
      answer: dialog === first && typeof answer === "string" ? answer : dialog.answer,
    }));
    const gesture = { copy: id, index: indexes.get(element) ?? -1, act, replies };
    this.#actedAt = Date.now();
    const done = await send("act", { tabId: this.tabId, gesture });
    if (done === "gone") throw new Mismatch(`${describeElement(element)} left the page.`);
    if (done === "hidden") throw new Mismatch(`${describeElement(element)} is not visible.`);
    this.#hovers = act.type === "hover";
    await this.refresh();
  }
}
