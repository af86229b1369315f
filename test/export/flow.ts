import { afterAll, expect } from "vitest";
import { countsAsWarning } from "../../conformance/judge.ts";
import { exportRecording } from "../../src/export/index.ts";
import { documentTree, fragmentTree } from "../../src/html/parse.ts";
import { matcher } from "../../src/html/query.ts";
import { descendants, isTag } from "../../src/html/tree.ts";
import { defaultButton, formOf, isSubmitButton, optionsOf } from "../../src/page/controls.ts";
import { textPairs } from "../../src/page/encode.ts";
import { formEntries } from "../../src/page/entries.ts";
import { Fields, optionValue } from "../../src/page/fields.ts";
import { closest } from "../../src/page/page.ts";
import { clickRequest, formRequest } from "../../src/page/request.ts";
import { visibleText } from "../../src/page/text.ts";
import { parseRecording } from "../../src/recording/file.ts";
import { addressOf } from "../../src/recording/pages/address.ts";
import { formatElixir } from "../support/elixir.ts";

export const ORIGIN = "http://localhost:4000";
export const DONE = '<div id="flash-info" role="alert"><p>Done</p></div>';

export const field = (label, name, rest = "") =>
  `<label>${label} <input name="${name}" ${rest}></label>`;
export const event = (type, name, rest = {}) => ({ kind: "event", type, event: name, ...rest });
export const request = (kind, method, path, rest = {}) => {
  return { kind, method, url: new URL(path, ORIGIN).href, redirects: [], status: 200, ...rest };
};

/**
 * Builds a recording as a browser would leave it. Each gesture takes the server's reply:
 * `page` or `view` (with `layout`) for new HTML, `to` for a redirect, `set` for params that a
 * script changed, and any part of an effect to use in place of the one worked out here.
 */
class Flow {
  recording = { version: 1, title: "flow", steps: [], pages: {} };
  #snapshot;
  #page;
  #entered = new Map();

  #store(html) {
    const key = `p${Object.keys(this.recording.pages).length}`;
    this.recording.pages[key] = html;
    return key;
  }

  #show(url, { page, view, layout = "" }, loaded) {
    const container =
      view !== undefined &&
      `<div id="phx-GPMsIypwNNzM" data-phx-main data-phx-session="s">${view}</div>`;
    const snapshot = loaded ? { url } : { ...this.#snapshot, url };
    if (loaded)
      snapshot.page = this.#store(`<!DOCTYPE html><body>${layout}${container || page || ""}`);
    if (container) snapshot.view = this.#store(container);
    if (loaded || url !== this.#snapshot.url) this.#entered.clear();
    this.#snapshot = snapshot;
    const { pages } = this.recording;
    const tree = snapshot.view
      ? fragmentTree(pages[snapshot.view])
      : documentTree(pages[snapshot.page]);
    this.#page = { url, tree, encoding: "UTF-8", fields: new Fields() };
    for (const [selector, entered] of this.#entered) this.#enter(selector, entered);
  }

  #find(selector, tree = this.#page.tree) {
    return [...descendants(tree)].filter(isTag).find(matcher(selector));
  }

  #enter(selector, entered) {
    const element = this.#find(selector);
    if (element) this.#page.fields.enter(element, entered(element));
    this.#entered.set(selector, entered);
  }

  #load(asked, reply) {
    const pairs = asked.body && withSet(textPairs(asked.body.entries), reply.set);
    const redirects = reply.to ? [{ status: 302, url: new URL(reply.to, ORIGIN).href }] : [];
    const { status = 200, download, error } = reply;
    const rest = { params: pairs, redirects, status, download, error };
    return request("document", asked.method, asked.url, rest);
  }

  #add(step, sent, reply) {
    const {
      requests = sent.requests ?? [],
      events = sent.events ?? [],
      dialogs = [],
      newTab,
    } = reply;
    const load = requests.find(({ kind, download }) => kind === "document" && !download);
    const moved = events.findLast(({ url }) => url)?.url;
    const url = load ? (load.redirects.at(-1) ?? load).url : (moved ?? this.#snapshot.url);
    this.#show(url, reply, !!load);
    const first = this.#snapshot;
    if (reply.late) this.#show(url, { view: reply.late });
    const late = reply.late && { first, ms: 400 };
    this.recording.steps.push({
      ...step,
      effect: { requests, events, dialogs, newTab, late, after: this.#snapshot },
    });
    return this;
  }

  #gesture(action, selector, reply, send) {
    const element = this.#find(selector);
    const inLayout =
      !element && this.#find(selector, documentTree(this.recording.pages[this.#snapshot.page]));
    const place = element && this.#snapshot.view ? "viewNode" : "node";
    const found = element || inLayout;
    const target = {
      tag: found?.name ?? "div",
      name: found ? visibleText(found) : "",
      selectors: [selector],
      [place]: found && addressOf(found),
    };
    return this.#add(
      { ...action, before: this.#snapshot, target },
      found ? send(found) : {},
      reply,
    );
  }

  #liveEvent(type, source, rest, reply) {
    const view = closest(source, (each) => each.attribs["data-phx-parent-id"])?.attribs.id;
    const component = Number(source.attribs["phx-target"]) || undefined;
    const events = [event(type, source.attribs[`phx-${type}`], { view, component, ...rest })];
    const move = reply.to && { kind: "navigate", url: ORIGIN + reply.to, by: "server" };
    return { events: move ? [...events, move] : events };
  }

  #submit(form, button, reply) {
    const post = () => ({ requests: [this.#load(formRequest(this.#page, form, button), reply)] });
    if (!form.attribs["phx-submit"]) return post();
    const params = withSet(textPairs(formEntries(this.#page, form, button)), reply.set);
    const sent = this.#liveEvent("submit", form, { params }, reply.triggers ? {} : reply);
    return reply.triggers ? { ...sent, ...post() } : sent;
  }

  #edit(action, selector, entered, reply = {}) {
    this.#enter(selector, entered);
    return this.#gesture(action, selector, reply, (element) => {
      const form = formOf(element);
      if (!form?.attribs["phx-change"]) return {};
      const params = textPairs(formEntries(this.#page, form));
      return this.#liveEvent("change", form, { params, field: element.attribs.name }, reply);
    });
  }

  visit(path, reply, cause = "address") {
    const url = new URL(path, ORIGIN).href;
    return this.#add(
      { type: "visit", url, cause },
      { requests: [this.#load({ method: "GET", url }, reply)] },
      reply,
    );
  }

  click(selector, reply = {}) {
    return this.#gesture({ type: "click" }, selector, reply, (element) => {
      const { attribs } = element;
      if (this.#snapshot.view && attribs["data-phx-link"]) {
        const kind = attribs["data-phx-link"] === "patch" ? "patch" : "navigate";
        return {
          events: [{ kind, url: new URL(attribs.href, this.#snapshot.url).href, by: "client" }],
        };
      }
      if (/^\w/.test(attribs["phx-click"] ?? "")) {
        const values = Object.entries(attribs).filter(([name]) => name.startsWith("phx-value-"));
        const value = Object.fromEntries(values.map(([name, text]) => [name.slice(10), text]));
        if (element.name === "button") value.value = "";
        return this.#liveEvent("click", element, { value }, reply);
      }
      const form = isSubmitButton(element) && formOf(element);
      if (form) return this.#submit(form, element, reply);
      const asked = attribs.href?.startsWith("#") ? undefined : clickRequest(this.#page, element);
      return asked ? { requests: [this.#load(asked, reply)] } : {};
    });
  }

  enter(selector, reply = {}) {
    const send = (element) => this.#submit(formOf(element), defaultButton(formOf(element)), reply);
    return this.#gesture({ type: "submit" }, selector, reply, send);
  }

  press(selector, key, reply) {
    return this.#gesture({ type: "press", key }, selector, reply, () => ({}));
  }

  fill(selector, value, reply) {
    return this.#edit({ type: "fill", value }, selector, () => ({ value }), reply);
  }

  secret(selector, number, secret = { name: "PASSWORD" }, reply = {}) {
    const value = `__SECRET_${number}__`;
    return this.#edit({ type: "fill", value, secret }, selector, () => ({ value }), reply);
  }

  check(selector, checked = true, reply = {}) {
    return this.#edit({ type: "check", checked }, selector, () => ({ checked }), reply);
  }

  choose(selector) {
    return this.#edit({ type: "choose" }, selector, () => ({ checked: true }));
  }

  drag(selector, onto, reply) {
    const to = { tag: "div", name: "", selectors: [onto], viewNode: addressOf(this.#find(onto)) };
    return this.#gesture({ type: "drag", to }, selector, reply, () => ({}));
  }

  /** The texts of the options, and then perhaps the reply. */
  select(selector, ...texts) {
    const reply = texts.find((each) => typeof each === "object");
    const chosen = (select) =>
      optionsOf(select).filter((each) => texts.includes(visibleText(each)));
    const options = chosen(this.#find(selector)).map((each) => ({
      value: optionValue(each),
      text: visibleText(each),
    }));
    const entered = (select) => ({ selected: chosen(select) });
    return this.#edit({ type: "select", options }, selector, entered, reply);
  }

  upload(selector, name, reply, type = "text/plain") {
    const file = { name, type, size: 5 };
    const files = [{ ...file, bytes: new Uint8Array() }];
    return this.#edit({ type: "upload", files: [file] }, selector, () => ({ files }), reply);
  }

  /** Changes the recording by hand. */
  edit(change) {
    change(this.recording);
    return this;
  }

  /** `body` is the test's statements without their indentation. */
  export(options) {
    const result = exportRecording(parseRecording(JSON.stringify(this.recording)), options);
    exported.push(result.code);
    const body = /^ {2}test .*?do\n(.*?)\n {2}end$/ms.exec(result.code)[1].replace(/^ {4}/gm, "");
    const warnings = result.steps.flatMap(({ state, reason }) =>
      state === "warning" && countsAsWarning(reason) ? [reason] : [],
    );
    return { ...result, body, warnings, states: result.steps.map(({ state }) => state) };
  }

  /** The body of a test that must have no warning. */
  code(target) {
    const { body, warnings } = this.export({ target });
    expect(warnings).toEqual([]);
    return body;
  }
}

function withSet(pairs, set = {}) {
  return pairs.map(([name, value]) => [name, set[name] ?? value]);
}

export const onPage = (page, path = "/") => new Flow().visit(path, { page });
export const onView = (view, path = "/", layout = "") => new Flow().visit(path, { view, layout });

// Whatever a test file exports must also be formatted Elixir.
const exported = [];
afterAll(async () => expect(await formatElixir(exported)).toEqual(exported));
