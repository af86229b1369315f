import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Page, Request } from "playwright";

/** A person looks before acting again. This is how long the page must have been quiet. */
const QUIET_MS = 150;
const PATIENCE_MS = 20_000;

/** Acts on a page with trusted input, and waits for the page after each gesture. */
export class Person {
  #page: Page;
  #origin: string;
  #agrees = true;
  #requests = new Set<Request>();
  #lastActivity = 0;

  constructor(page: Page, origin: string) {
    this.#origin = origin;
    this.#page = page;
    page.setDefaultTimeout(PATIENCE_MS);
    page.on("dialog", (dialog) => (this.#agrees ? dialog.accept() : dialog.dismiss()));
    page.on("request", (request) => this.#requests.add(request));
    const finished = (request: Request) => {
      this.#requests.delete(request);
      this.#lastActivity = Date.now();
    };
    page.on("requestfinished", finished).on("requestfailed", finished);
  }

  async visit(path: string): Promise<void> {
    await this.#page.goto(this.#origin + path);
    await this.settle();
  }

  async reload(): Promise<void> {
    await this.#page.reload();
    await this.settle();
  }

  async goBack(): Promise<void> {
    await this.#page.goBack({ waitUntil: "commit" });
    await this.settle();
  }

  async goForward(): Promise<void> {
    await this.#page.goForward({ waitUntil: "commit" });
    await this.settle();
  }

  async doubleClick(selector: string): Promise<void> {
    await this.#page.locator(selector).dblclick();
    await this.settle();
  }

  async hover(selector: string): Promise<void> {
    await this.#page.locator(selector).hover();
    await this.settle();
  }

  async drag(selector: string, to: string): Promise<void> {
    await this.#page.locator(selector).dragTo(this.#page.locator(to), { steps: 5 });
    await this.settle();
  }

  /** Clicks, and goes on in the tab that opens. */
  async openTab(selector: string): Promise<Person> {
    const [tab] = await Promise.all([this.#page.waitForEvent("popup"), this.click(selector)]);
    const person = new Person(tab, this.#origin);
    await person.settle();
    return person;
  }

  async click(selector: string, modifiers: "ControlOrMeta"[] = []): Promise<void> {
    await this.#page.locator(selector).click({ modifiers });
    await this.settle();
  }

  /** Clicks, and answers no to the question that follows. */
  async clickAndRefuse(selector: string): Promise<void> {
    this.#agrees = false;
    await this.click(selector);
    this.#agrees = true;
  }

  /** Replaces the field's text, key by key. */
  async type(selector: string, text: string): Promise<void> {
    const { keyboard } = this.#page;
    await this.#page.locator(selector).click();
    await keyboard.press("ControlOrMeta+a");
    await (text ? keyboard.type(text) : keyboard.press("Delete"));
    await this.settle();
  }

  /** Picks by first letter, since Playwright's `selectOption` fakes its events. */
  async select(selector: string, option: string): Promise<void> {
    await this.#page.locator(selector).press(option.charAt(0));
    await this.settle();
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.#page.keyboard.press(key);
    await this.settle();
  }

  async upload(
    selector: string,
    fileName: string,
    content: string | Buffer = "A small file.\n",
  ): Promise<void> {
    const folder = await mkdtemp(join(tmpdir(), "pipewright-upload-"));
    this.#page.once("close", () => rm(folder, { recursive: true, force: true }));
    await writeFile(join(folder, fileName), content);
    await this.#page.locator(selector).setInputFiles(join(folder, fileName));
    await this.settle();
  }

  /** For gestures that have no method here. */
  async do(act: (page: Page) => Promise<void>): Promise<void> {
    await act(this.#page);
    await this.settle();
  }

  async see(text: string): Promise<void> {
    await this.#page.getByText(text).waitFor();
  }

  async settle(): Promise<void> {
    const deadline = Date.now() + PATIENCE_MS;
    this.#lastActivity = Date.now();
    do {
      if (Date.now() > deadline) throw new Error(`${this.#page.url()} did not settle`);
      await sleep(QUIET_MS / 3);
      // Asking fails while one document replaces another.
      const ready = await this.#page.evaluate(isReady).catch(() => false);
      if (!ready || this.#requests.size > 0) this.#lastActivity = Date.now();
    } while (Date.now() - this.#lastActivity < QUIET_MS);
  }
}

function isReady(): boolean {
  const busy =
    "[data-phx-main]:not(.phx-connected), [phx-trigger-action], [data-phx-ref-src], [data-phx-ref], .phx-loading";
  return document.readyState === "complete" && !document.querySelector(busy);
}
