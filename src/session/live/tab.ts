import { attribute, type Element, elementsIn, hasAttribute } from "../../html/tree.ts";
import { idOf } from "../../live/nodes.ts";
import { SESSION } from "../../live/patch.ts";
import { metaContent } from "../../page/page.ts";
import { formRequest } from "../../page/request.ts";
import { withoutFragment } from "../../page/url.ts";
import { MAX_REDIRECTS, REDIRECT_LOOP } from "../errors/network.ts";
import { HttpDriver } from "../http/driver.ts";
import type { HttpResponse } from "../messages.ts";
import { Connection, type Navigation } from "./connection.ts";
import { displayedDocument } from "./display.ts";
import { Events } from "./events.ts";
import { Socket } from "./socket.ts";

/** Connects to the LiveViews of each page, applies their diffs and follows their navigation. */
export class LiveTab extends HttpDriver {
  /** Undefined on a page with no LiveView. */
  protected events: Events | undefined;
  /** The kind of navigation behind each history entry of this document, for going back. */
  #historyKinds: Navigation["kind"][] = [];
  /** The bodies of the live pages shown so far. */
  readonly #shown = new WeakSet<Uint8Array>();
  /** How many navigations have followed one another, to detect a redirect loop. */
  #redirects = 0;

  override async refresh(): Promise<void> {
    if (this.events?.connection.dirty) await this.settle();
  }

  override async changed(ms: number): Promise<boolean> {
    const connection = this.events?.connection;
    if (!connection || connection.dirty) return connection !== undefined;
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, ms, false);
      connection.onChange = () => {
        clearTimeout(timer);
        resolve(true);
      };
    });
  }

  override async back(): Promise<void> {
    const { events, page } = this;
    await super.back();
    const { url } = this.page;
    if (!events || this.events !== events) return;
    if (withoutFragment(url) === withoutFragment(page.url)) return;
    await this.move({
      kind: this.#historyKinds.pop() ?? "navigate",
      url,
      by: "client",
      replace: true,
    });
  }

  override async close(): Promise<void> {
    this.events?.connection.socket.close();
    this.events = undefined;
  }

  protected override async open(response: HttpResponse): Promise<void> {
    await this.close();
    // Going back to a live page reloads it, since its tokens are for the view that it started with.
    if (this.#shown.has(response.body)) return this.reload();
    await super.open(response);
    const { tree, url } = this.page;
    if (elementsIn(tree, (element) => hasAttribute(element, SESSION)).length === 0) return;
    this.#shown.add(response.body);

    const params = { _csrf_token: metaContent(tree, "csrf-token"), _mounts: 0, _mount_attempts: 0 };
    const connection = new Connection(await this.#connect(params._csrf_token), tree, url, params);
    this.events = new Events(connection);
    this.#historyKinds = [];
    await connection.join();
    await this.settle();
  }

  /** Renders the server's diffs, then follows any navigation or `phx-trigger-action`. */
  protected async settle(): Promise<void> {
    const { events } = this;
    if (!events) return;
    const { connection, inputs } = events;
    await connection.render();
    await connection.collectComponents();
    await connection.render();
    if (!connection.leaving) {
      this.page = inputs.carryOver(
        this.page,
        displayedDocument(connection.document, connection.title),
      );
    }
    const navigation = connection.serverNavigations.shift() ?? connection.clientNavigations.shift();
    if (navigation) return this.move(navigation);

    const isTriggered = (form: Element) =>
      form.name === "form" && attribute(form, "phx-trigger-action") !== undefined;
    const [form] = elementsIn(this.page.tree, isTriggered);
    if (!form) return;
    const request = formRequest(this.page, form, inputs.submitter);
    await this.close();
    await this.#withRedirectLimit(() => this.follow(request));
  }

  /** Follows a patch, a live navigation or a redirect. Without a LiveView, each is a page load. */
  protected move({ kind, url, by, flash, replace }: Navigation): Promise<void> {
    return this.#withRedirectLimit(async () => {
      const { events } = this;
      const main = events?.connection.main;
      if (!events || !main || kind === "redirect" || !isSameOrigin(url, this.page.url)) {
        return this.#load(url, flash);
      }
      const { connection } = events;
      const isClientPatch = kind === "patch" && by === "client";
      const reply = isClientPatch
        ? await connection.push(idOf(main), "live_patch", { url }, "on a patch")
        : {};
      if (kind === "navigate" || reply.link_redirect) {
        // The server may refuse a live navigation. Then load the page in full.
        if (!(await connection.navigate(url, flash))) return this.#load(url, flash);
        this.events = new Events(connection);
        this.page.fields.entered.clear();
      }
      if (!connection.leaving) {
        connection.url = url;
        if (!replace) this.#historyKinds.push(kind);
        this.moveTo(url, replace);
      }
      await this.settle();
    });
  }

  async #load(url: string, flash: string | undefined): Promise<void> {
    if (flash)
      this.client.setCookie(`__phoenix_flash__=${flash}; max-age=60; path=/`, this.page.url);
    await this.close();
    await this.visit(url);
  }

  async #withRedirectLimit(go: () => Promise<void>): Promise<void> {
    try {
      if (++this.#redirects > MAX_REDIRECTS) throw new Error(`The LiveView ${REDIRECT_LOOP}`);
      await go();
    } finally {
      this.#redirects--;
    }
  }

  #connect(csrfToken = ""): Promise<Socket> {
    const { headers, liveSocket, origin, timeout } = this.client.settings;
    const url = new URL(`${liveSocket}/websocket`, this.page.url);
    url.search = new URLSearchParams({ _csrf_token: csrfToken, vsn: "2.0.0" }).toString();
    const own = url.origin === origin ? headers : {};
    const cookie = [own.cookie, this.client.cookieHeader(url.href)].filter(Boolean).join("; ");
    const all = { "user-agent": "Pipewright", ...own, origin: url.origin, cookie };
    return Socket.open(url, all, timeout);
  }
}

function isSameOrigin(one: string, other: string): boolean {
  return new URL(one).origin === new URL(other).origin;
}
