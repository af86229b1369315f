import type { Element } from "../../html/tree.ts";
import { optionsOf } from "../../page/controls.ts";
import type { Entered } from "../../page/fields.ts";
import { resolveUrl } from "../../page/url.ts";
import type { Step } from "../../recording/format.ts";
import { rebuild } from "../../session/dom/rebuild.ts";
import {
  FRESH_MS,
  type Frames,
  type FullDriver,
  type Modifier,
  type Pointing,
  type Reply,
} from "../../session/driver.ts";
import { gone, hidden } from "../../session/errors/explain.ts";
import {
  BLANK,
  describeRequest,
  type HttpRequest,
  type HttpResponse,
  pageOf,
} from "../../session/messages.ts";
import { relocate, type Settings } from "../../session/options.ts";
import { pause } from "../../session/pause.ts";
import { send } from "../messages.ts";
import type { Act, ReplayMessages, Spot } from "./protocol.ts";

const POLL_MS = 100;

const NO_DRAG =
  "The page did not react to the drag. It may take only a real pointer: run the recording with pipewright replay --driver browser.";

/** The inspected tab and those that it opens. It acts on no other site than the one it began on. */
export class TabDriver implements FullDriver {
  response = BLANK;
  page = pageOf(BLANK);
  /** How many steps the recorder had seen at the last `refresh`. */
  seen = 0;
  replies: Reply[] = [];
  /** The step under way, which tells whether a value is a secret and whether a tab is to open. */
  step?: Step;
  /** Their ids, oldest first. A closed one is null. */
  #tabs: (number | null)[];
  #spot: Spot;
  /** Of the top frame. */
  #url = BLANK.url;
  #hovers = false;
  #copy: { id: string; indexes?: Map<Element, number> } = { id: "" };
  #actedAt = Date.now();
  #readAt = 0;
  /** The page is a mail, which the tab never shows. */
  #inMail = false;

  constructor(
    private readonly tabId: number,
    private readonly settings: Settings,
  ) {
    this.#tabs = [tabId];
    this.#spot = { tabId, frameId: 0 };
  }

  get tabs(): boolean[] {
    return this.#tabs.map((id) => id !== null);
  }

  async refresh(): Promise<void> {
    if (!this.#inMail && Date.now() - this.#readAt > FRESH_MS) await this.#read();
  }

  async #read(): Promise<void> {
    const { tabId, settings } = this;
    const options = { tabId, spot: this.#spot, since: this.#actedAt, timeout: settings.timeout };
    // The browser may stop the background while it looks. Looking again does no harm.
    const sight = await send("look", options).catch((error: Error) => {
      if (!/message (channel|port) closed|Receiving end|destroyed|was stopped/.test(error.message))
        throw error;
    });
    const { copied, status, seen, opened } = sight ?? (await send("look", options));
    const { page, indexes } = copied ? rebuild(copied.json) : { page: pageOf(BLANK) };
    this.page = page;
    this.response = { ...BLANK, url: page.url, status };
    this.seen = seen;
    this.#copy = { id: copied?.id ?? "", indexes };
    this.#tabs = [tabId, ...opened];
    if (this.#spot.frameId === 0) this.#url = page.url;
    this.#readAt = Date.now();
  }

  async switchTo(tab: number): Promise<void> {
    this.#spot = { tabId: this.#tabs[tab] ?? this.tabId, frameId: 0 };
    // Browsers slow the scripts of a tab in the background.
    await this.showTab("current");
    // Before the first visit, the tab shows a page that is no part of the replay.
    if (this.#url !== BLANK.url || this.#tabs.length > 1) await this.#read();
  }

  async enterFrame(frames: Frames): Promise<number> {
    const { tabId } = this.#spot;
    const found = await send("findFrames", { tabId, frames });
    this.#spot = { tabId, frameId: found[0] ?? 0 };
    this.#readAt = 0;
    return found.length;
  }

  async changed(ms: number): Promise<boolean> {
    await pause(Math.min(ms, POLL_MS));
    this.#readAt = 0;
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

  click(element: Element): Promise<void> {
    const link = this.#inMail && resolveUrl(this.page, element.attribs.href ?? "");
    return link ? this.visit(link.href) : this.#act(element, { type: "click" });
  }

  async point(element: Element, pointing: Pointing): Promise<void> {
    if (pointing.type !== "drag") return this.#act(element, pointing);
    const { seen } = this;
    await this.#act(element, { type: "drag", to: this.#indexOf(pointing.to) });
    // The recorder takes it for a drag only if the page does.
    if (this.seen === seen) throw new Error(NO_DRAG);
  }

  enter(field: Element, { value = "", checked, selected, files }: Entered): Promise<void> {
    if (checked !== undefined) return this.#act(field, { type: "toggle" });
    if (selected) {
      const options = selected.map((option) => optionsOf(field).indexOf(option));
      return this.#act(field, { type: "select", options });
    }
    const secret = this.step?.type === "fill" && this.step.secret !== undefined;
    const { origin } = this.settings;
    if (secret && !this.page.url.startsWith(`${origin}/`))
      throw new Error(`A replay types secrets only on ${origin}, and this field is elsewhere.`);
    if (!files) return this.#act(field, { type: "fill", value, secret });
    const plain = files.map((file) => ({ ...file, bytes: [...file.bytes] }));
    return this.#act(field, { type: "upload", files: plain });
  }

  submit(form: Element, button: Element | undefined): Promise<void> {
    return button ? this.#act(button, { type: "click" }) : this.#act(form, { type: "submit" });
  }

  press(element: Element, key: string, modifiers: Modifier[]): Promise<void> {
    return this.#act(element, { type: "press", key, modifiers });
  }

  /** The tabs are the person's, and stay. */
  async close(): Promise<void> {}

  /** Brings forward the tab that the steps are in, or else the inspected one with its panel. */
  async showTab(which: "current" | "inspected"): Promise<void> {
    const tabId = which === "current" ? this.#spot.tabId : this.tabId;
    // It may have been closed, which the next step will tell.
    if (this.#tabs.length > 1) await send("showTab", { tabId }).catch(() => {});
  }

  #own(address: string): string {
    const url = relocate(address, this.settings);
    const { origin } = new URL(url);
    if (origin === this.settings.origin) return url;
    throw new Error(`A replay stays on ${this.settings.origin}, and this step is on ${origin}.`);
  }

  async #go(to: Parameters<ReplayMessages["go"]>[0]["to"]): Promise<void> {
    this.#inMail = false;
    this.#actedAt = Date.now();
    await send("go", { tabId: this.#spot.tabId, to });
    await this.#read();
  }

  #indexOf(element: Element): number {
    return this.#copy.indexes?.get(element) ?? -1;
  }

  async #act(element: Element, act: Act): Promise<void> {
    // A pop-up that its opener has written has no address.
    if (this.#url !== BLANK.url && this.#own(this.#url) !== this.#url)
      throw new Error(`The app led back to ${this.settings.formerOrigin}, where it was recorded.`);
    const { replies, step } = this;
    const opens = Boolean(step?.effect.newTab || step?.effect.opened);
    const index = this.#indexOf(element);
    const gesture = { copy: this.#copy.id, index, act, replies, unseen: this.#hovers };
    this.#actedAt = Date.now();
    const done = await send("act", { spot: this.#spot, gesture, opens });
    if (done === "gone") throw gone(element);
    if (done === "hidden") throw hidden(element);
    this.#hovers = act.type === "hover";
    await this.#read();
  }
}
