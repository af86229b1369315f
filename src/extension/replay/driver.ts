import type { Element } from "../../html/tree.ts";
import { optionsOf } from "../../page/controls.ts";
import type { Entered, Upload } from "../../page/fields.ts";
import { resolveUrl } from "../../page/url.ts";
import type { Step } from "../../recording/format.ts";
import type { Modifier } from "../../recording/modifiers.ts";
import { rebuild } from "../../session/dom/rebuild.ts";
import type { TimerPhase } from "../../session/dom/timers.ts";
import {
  FRESH_MS,
  type Frames,
  type FullDriver,
  type Pointing,
  type Reply,
  type SentData,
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
import type { FrameRef, PageAction, ReplayMessages } from "./protocol.ts";

const POLL_MS = 100;

const NO_DRAG =
  "The page did not react to the drag. It may need real mouse input: run the recording with pipewright replay --driver browser.";

const plainFile = (file: Upload) => ({ ...file, bytes: [...file.bytes] });

/** Drives the inspected tab and the tabs that it opens. It acts only on the origin it began on. */
export class TabDriver implements FullDriver {
  response = BLANK;
  page = pageOf(BLANK);
  /** How many steps the recorder had captured at the last `refresh`. */
  recordedCount = 0;
  replies: Reply[] = [];
  sent: SentData[] = [];
  /** The current step. It says whether a value is a secret and whether a tab should open. */
  step?: Step;
  /** Tab ids, oldest first. A closed one is null. */
  #tabs: (number | null)[];
  #frame: FrameRef;
  /** The top frame's URL. */
  #url = BLANK.url;
  #afterHover = false;
  #copy: { id: string; indexes?: Map<Element, number> } = { id: "" };
  #actedAt = Date.now();
  #readAt = 0;
  /** `page` is an email that was fetched from the mailbox, not what the tab shows. */
  #inEmail = false;

  constructor(
    private readonly tabId: number,
    private readonly settings: Settings,
  ) {
    this.#tabs = [tabId];
    this.#frame = { tabId, frameId: 0 };
  }

  get tabs(): boolean[] {
    return this.#tabs.map((id) => id !== null);
  }

  async refresh(): Promise<void> {
    if (!this.#inEmail && Date.now() - this.#readAt > FRESH_MS) await this.#read();
  }

  async #read(): Promise<void> {
    const { tabId, settings } = this;
    const options = { tabId, frame: this.#frame, since: this.#actedAt, timeout: settings.timeout };
    // The browser may stop the background while it waits. It is safe to ask again.
    const state = await send("settle", options).catch((error: Error) => {
      if (!/message (channel|port) closed|Receiving end|destroyed|was stopped/.test(error.message))
        throw error;
    });
    const { copy, status, recordedCount, sent, opened } = state ?? (await send("settle", options));
    const { page, indexes } = copy ? rebuild(copy.json) : { page: pageOf(BLANK) };
    this.page = page;
    this.response = { ...BLANK, url: page.url, status };
    this.recordedCount = recordedCount;
    this.sent = sent;
    this.#copy = { id: copy?.id ?? "", indexes };
    this.#tabs = [tabId, ...opened];
    if (this.#frame.frameId === 0) this.#url = page.url;
    this.#readAt = Date.now();
  }

  async switchTo(tab: number): Promise<void> {
    this.#frame = { tabId: this.#tabs[tab] ?? this.tabId, frameId: 0 };
    // Browsers slow the scripts of a tab in the background.
    await this.showTab("current");
    // Before the first visit, the tab shows a page that is not part of the replay.
    if (this.#url !== BLANK.url || this.#tabs.length > 1) await this.#read();
  }

  async enterFrame(frames: Frames): Promise<number> {
    const { tabId } = this.#frame;
    const found = await send("findFrames", { tabId, frames });
    this.#frame = { tabId, frameId: found[0] ?? 0 };
    this.#readAt = 0;
    return found.length;
  }

  async timers(phase: TimerPhase): Promise<void> {
    await send("timers", { tabId: this.#frame.tabId, phase });
    if (phase === "await") await this.#read();
  }

  async changed(ms: number): Promise<boolean> {
    await pause(Math.min(ms, POLL_MS));
    this.#readAt = 0;
    return !this.#inEmail;
  }

  async visit(url: string): Promise<void> {
    await this.#navigate({ url: this.#onOrigin(url) });
  }

  back(): Promise<void> {
    return this.#navigate("back");
  }

  reload(): Promise<void> {
    return this.#navigate("reload");
  }

  async send(request: HttpRequest): Promise<HttpResponse> {
    const url = this.#onOrigin(request.url);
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
    this.#inEmail = true;
  }

  click(element: Element): Promise<void> {
    const link = this.#inEmail && resolveUrl(this.page, element.attribs.href ?? "");
    return link ? this.visit(link.href) : this.#perform(element, { type: "click" });
  }

  async point(element: Element, pointing: Pointing): Promise<void> {
    if (pointing.type === "click")
      return this.#perform(element, { ...pointing, files: pointing.files?.map(plainFile) });
    if (pointing.type !== "drag") return this.#perform(element, pointing);
    const { recordedCount } = this;
    await this.#perform(element, { type: "drag", to: this.#indexOf(pointing.to) });
    // The recorder captures a drag only if the page reacted to it.
    if (this.recordedCount === recordedCount) throw new Error(NO_DRAG);
  }

  enter(field: Element, { value = "", typed, checked, selected, files }: Entered): Promise<void> {
    if (checked !== undefined) return this.#perform(field, { type: "toggle" });
    if (selected) {
      const options = selected.map((option) => optionsOf(field).indexOf(option));
      return this.#perform(field, { type: "select", options });
    }
    const secret = this.step?.type === "fill" && this.step.secret !== undefined;
    const { origin } = this.settings;
    if (secret && !this.page.url.startsWith(`${origin}/`))
      throw new Error(`A replay types secrets only on ${origin}, and this field is elsewhere.`);
    if (!files) return this.#perform(field, { type: "fill", value, typed, secret });
    return this.#perform(field, { type: "upload", files: files.map(plainFile) });
  }

  submit(form: Element, button: Element | undefined): Promise<void> {
    return button
      ? this.#perform(button, { type: "click" })
      : this.#perform(form, { type: "submit" });
  }

  press(element: Element, key: string, modifiers: Modifier[]): Promise<void> {
    return this.#perform(element, { type: "press", key, modifiers });
  }

  /** The tabs belong to the user, so they stay open. */
  async close(): Promise<void> {}

  /** Activates the tab of the current step, or the inspected tab with its panel. */
  async showTab(which: "current" | "inspected"): Promise<void> {
    const tabId = which === "current" ? this.#frame.tabId : this.tabId;
    // If the tab was closed, the next step reports it.
    if (this.#tabs.length > 1) await send("showTab", { tabId }).catch(() => {});
  }

  /** Moves a recorded URL to the replay's origin. Throws if it belongs to another site. */
  #onOrigin(address: string): string {
    const url = relocate(address, this.settings);
    const { origin } = new URL(url);
    if (origin === this.settings.origin) return url;
    throw new Error(`A replay stays on ${this.settings.origin}, and this step is on ${origin}.`);
  }

  async #navigate(to: Parameters<ReplayMessages["navigate"]>[0]["to"]): Promise<void> {
    this.#inEmail = false;
    this.#actedAt = Date.now();
    await send("navigate", { tabId: this.#frame.tabId, to });
    await this.#read();
  }

  #indexOf(element: Element): number {
    return this.#copy.indexes?.get(element) ?? -1;
  }

  async #perform(element: Element, action: PageAction): Promise<void> {
    // A pop-up filled by `document.write` is still at about:blank.
    if (this.#url !== BLANK.url && this.#onOrigin(this.#url) !== this.#url)
      throw new Error(
        `The app went to ${this.settings.formerOrigin}, where it was recorded. A replay must stay on this tab's origin.`,
      );
    const { replies, step } = this;
    const opensTab = Boolean(step?.effect.newTab || step?.effect.opened);
    const index = this.#indexOf(element);
    const request = {
      copyId: this.#copy.id,
      index,
      action,
      replies,
      allowHidden: this.#afterHover,
    };
    this.#actedAt = Date.now();
    const result = await send("perform", { frame: this.#frame, request, opensTab });
    if (result === "gone") throw gone(element);
    if (result === "hidden") throw hidden(element);
    this.#afterHover = action.type === "hover";
    await this.#read();
  }
}
