// What release 0.1.0 offered. Programs and scripts that were written for it must go on running, so
// these lists may grow but never shrink.
import { createRequire } from "node:module";
import { expect, onTestFinished, test } from "vitest";
import { runCommand } from "../support/command.ts";
import { servePages } from "../support/pages.ts";

const words = (text) => text.trim().split(/\s+/);
const built = (entry) => import(createRequire(import.meta.url).resolve(entry));
const missingFrom = (object, names) => words(names).filter((name) => !(name in object));

const VERBS = `visit goBack reload request followRedirect clickLink clickButton click hover drag
  press fillIn select check uncheck choose upload submit fillForm submitForm receiveMail within
  openInBrowser assertHas refuteHas assertText refuteText assertPath refutePath assertStatus
  refuteStatus assertHeader refuteHeader assertContentType refuteContentType assertJson refuteJson
  assertRedirect refuteRedirect`;
const SESSION = "url path html text query status headers body json close";
const NODE_SET = `length at query filter parentNode childNodes text attribute attributes tag
  nthChild cssPath toHtml toTree`;

const TARGETS = `phoenix-test phoenix-test-0.2 live-view-test conn-test phoenix-integration
  test-dispatch html-driver typescript playwright chrome-recorder`;
const EXPORTING = `--target --assertions --force --out assert-html html-assertion none ${TARGETS}`;
const FLAGS = {
  record: `${EXPORTING} --save --keep-secrets --headless --remote-debugging-port`,
  export: `${EXPORTING} --module --strict`,
  replay: "--base-url --driver http browser",
};

test.for(Object.entries(FLAGS))("%s has its flags and their values", async ([command, flags]) => {
  const { stdout } = await runCommand([command, "--help"]);
  expect(stdout.split(/[\s",()]+/)).toEqual(expect.arrayContaining(words(flags)));
});

test("html and selector have their functions", async () => {
  const [html, selector] = [await built("pipewright/html"), await built("pipewright/selector")];
  expect(missingFrom(selector, "bestSelector nthChildPath selectorsFor")).toEqual([]);
  const contentType = "text/html; charset=latin1";
  const page = html.parseDocument(Buffer.from("<p>é", "latin1"), { contentType });
  expect(missingFrom(page, NODE_SET)).toEqual([]);
  expect(html.fromTree(page.toTree()).query("p").text()).toBe("é");
  expect(html.parseFragment("<td>1", { context: "tr" }).tag()).toEqual(["td"]);
});

test("a session has its verbs, and takes their options", async () => {
  const { baseUrl, visit } = await built("pipewright");
  const site = await servePages({
    "/": `<label>Name <input name="name" value="Ada"></label><input type="checkbox" checked>
      <select><option>One</select><a href="/" lang="en">Home</a>`,
  });
  onTestFinished(() => site.close());
  const chain = visit(site.url, {
    ...{ driver: "http", timeout: 60_000, wait: 0, followRedirects: true, headers: { a: "b" } },
    ...{ mailbox: "/mail", liveSocket: "/socket", onWarning() {}, headless: true },
  });
  const session = await chain
    .assertHas("a", { text: "Home", exact: true, count: 1, attributes: { lang: "en" }, wait: 0 })
    .assertHas("input", { min: 1, max: 2 })
    .assertHas("input", { at: 1 })
    .assertHas("input", { label: "Name", value: "Ada" })
    .assertHas("input", { checked: true })
    .assertHas("select", { selected: "One" })
    .clickLink("Home", { double: false, modifiers: [], answer: true })
    .assertPath("/", { query: {} })
    .request("POST", "/", { json: {}, headers: { a: "c" }, background: true })
    .request("POST", "/", { form: { a: "b" } })
    .request("POST", "/", { body: "a" });
  expect(missingFrom(chain, `${VERBS} then catch finally`)).toEqual([]);
  expect(missingFrom(session, `${VERBS} ${SESSION}`)).toEqual([]);
  expect(baseUrl).toBeTypeOf("function");
  await session.close();
});
