import { parseAst } from "vite";
import { afterAll, beforeAll, expect, test } from "vitest";
import { exportRecording, targets } from "../../../src/export/index.ts";
import { inChromeOrAll } from "../../support/browser/each.ts";
import { dumpStorage, record } from "../../support/browser/recorder.ts";
import { mapInElixir } from "../../support/elixir.ts";
import { gesturesOf } from "../../support/steps.ts";
import { until } from "../../support/until.ts";
import { BREAKOUT, PATH, serveHostileSite } from "./hostile-site.ts";

let site: Awaited<ReturnType<typeof serveHostileSite>>;
beforeAll(async () => {
  site = await serveHostileSite();
});
afterAll(() => site.close());

const CALLS_IN_ELIXIR = `
  calls = for {name, _, arguments} <- Macro.prewalker(Code.string_to_quoted!(text)), is_atom(name), is_list(arguments), do: name
  Enum.join(calls, " ")`;

inChromeOrAll((browser) => {
  // Chromium counts a test's every look at the page as a gesture, so a page to be left alone
  // is opened this way and not looked at.
  const visit = (path: string) => browser.goto(site.url + path);

  /** Fills fields as another extension does: from a world of its own, with made-up events. */
  const fillAsManager = (values: Record<string, string>) =>
    browser.inBackground(
      async (url, values) => {
        const tab = (await chrome.tabs.query({})).find((each) => each.url === url);
        const func = (values) => {
          for (const [id, value] of values) {
            const field = Object.assign(document.getElementById(id), { value });
            field.dispatchEvent(new Event("input", { bubbles: true }));
          }
        };
        await chrome.scripting.executeScript({ target: { tabId: tab.id }, func, args: [values] });
      },
      `${site.url}/`,
      Object.entries(values),
    );

  test("the events that a page makes in answer to a click are no steps", async () => {
    const recording = await record(browser, `${site.url}/imitates`, (page) => page.click("#run"));
    expect(gesturesOf(recording)).toEqual(["Click “Run”"]);
  });

  test("what a password manager fills in is masked at once, and a step with the next gesture", async () => {
    const recording = await record(browser, `${site.url}/done`, async (page) => {
      await visit("/");
      await fillAsManager({ who: "Ann", key: "Quokka7-Wombat" });
      const stored = async () => JSON.stringify(await dumpStorage(browser));
      await until("the secret's report", async () => (await stored()).includes("__SECRET_1__"));
      expect(await stored()).not.toContain("Quokka");
      await page.click("#go");
      await page.waitFor("h1");
    });
    expect(gesturesOf(recording).slice(1)).toEqual([
      "Fill in “Name” with “Ann”",
      expect.stringContaining("Fill in “Key”"),
      "Click “Go”",
    ]);
  });

  test("a page that stops its clock, takes our names and rewrites itself hides nothing", async () => {
    const recording = await record(browser, `${site.url}/tampers`, async (page) => {
      await browser.answerDialog(false, () => page.click("#ask"));
      await page.type("input", "late");
    });
    expect(gesturesOf(recording)).toEqual(["Click “Ask”", "Fill in “Written” with “late”"]);
    expect(recording.steps[1].effect.dialogs).toMatchObject([{ accepted: false }]);
  });

  test("recording works under a strict policy and in a sandbox", async () => {
    const policies = ["strict", "sandboxed", "scriptless"];
    const recording = await record(browser, `${site.url}/done`, async (page) => {
      for (const policy of policies) {
        await visit(`/${policy}`);
        await page.type("#who", "Ann");
        await page.click("#label");
        const send = () => page.click("#go");
        await (policy === "scriptless" ? send() : browser.answerDialog(true, send));
        await page.waitFor("h1");
      }
    });

    expect(gesturesOf(recording)).toEqual(
      policies.flatMap((policy) => [
        `Visit /${policy}`,
        "Fill in “Name” with “Ann”",
        "Check “Box”",
        "Click “Go”",
      ]),
    );
    const clicks = recording.steps.filter(({ type }) => type === "click");
    expect(clicks.map(({ effect }) => effect.dialogs.length)).toEqual([1, 1, 0]);
    const requests = recording.steps.flatMap(({ effect }) => effect.requests);
    expect(requests.filter(({ url }) => url.endsWith("?box"))).toHaveLength(2);
    for (const { before, effect } of clicks) {
      expect(before.fromDom).toBeUndefined();
      // A violation of the policy would have renamed the field.
      expect(effect.requests[0].params).toContainEqual(["who", "Ann"]);
    }
  });

  test("a sandboxed page's link is no typed address", async () => {
    const recording = await record(browser, `${site.url}/link`, async (page) => {
      await page.click("a");
      await page.waitFor("h1");
    });
    expect(gesturesOf(recording)).toEqual(["Click “On”"]);
  });

  test("a page cannot reach the extension, nor tell that it is there while it is idle", async () => {
    const manifestUrl = await browser.inBackground(() => chrome.runtime.getURL("manifest.json"));
    const look = () =>
      browser.page.evaluate(async (manifestUrl) => {
        const membersOf = (owner) => Object.entries(Object.getOwnPropertyDescriptors(owner ?? {}));
        const globals = membersOf(window);
        const members = globals.flatMap(([, { value }]) =>
          typeof value === "function" ? membersOf(value.prototype) : [],
        );
        const script = document.createElement("script");
        script.src = new URL("content/tap.js", manifestUrl).href;
        return {
          // The text of a proxy lacks the name that the browser's own function has.
          wrapped: [...globals, ...members]
            .filter(([, { value }]) => typeof value === "function" && value.name)
            .filter(([, { value }]) => /^function ?\(\) \{\s*\[native/.test(String(value)))
            .map(([name]) => name),
          marks: Reflect.ownKeys(window)
            .map(String)
            .filter((key) => /pipewright|^(recorder|tap)$/i.test(key)),
          reach: [
            typeof (window.chrome?.runtime ?? window.chrome?.storage ?? window.browser?.runtime),
            await fetch(manifestUrl).then(
              () => "fetched",
              () => "refused",
            ),
            await new Promise((resolve) => {
              script.onload = script.onerror = ({ type }) => resolve(type);
              document.head.append(script);
            }),
            localStorage.length + sessionStorage.length + (await indexedDB.databases()).length,
          ],
        };
      }, manifestUrl);
    const untouched = { wrapped: [], marks: [], reach: ["undefined", "refused", "error", 0] };

    await record(browser, site.url, async () => {
      expect(await look()).toEqual({ ...untouched, wrapped: expect.arrayContaining(["confirm"]) });
    });
    await browser.reload();
    expect(await look()).toEqual(untouched);
    const scripts = await browser.inBackground(async () => [
      ...(chrome.runtime.getManifest().content_scripts ?? []),
      ...(await chrome.scripting.getRegisteredContentScripts()),
    ]);
    expect(scripts).toEqual([]);
  });

  test("a page makes no step while nobody uses it, and the panel tells what it left out", async () => {
    const recording = await record(browser, `${site.url}/done`, async () => {
      site.requests.length = 0;
      await visit("/forges");
      await until("the last forgery", () =>
        site.requests.some(({ url }) => url === "/done?forged"),
      );
      expect(await browser.page.evaluate(() => window.overheard.size)).toBeGreaterThan(0);
    });
    expect(gesturesOf(recording)).toEqual(["Visit /forges"]);
    expect(recording.steps[1].effect.dialogs).toEqual([]);
    await (await browser.openPanel()).waitFor("[role=alert]", "A script filled in “Name”");
  });

  test("a page's text stays text in the panel, in every export and in file names", async () => {
    const recording = await record(browser, `${site.url}/text`, async (page) => {
      await browser.answerDialog(BREAKOUT.replace(/\s/g, ""), () => page.click("#name"));
      await page.type("[data-testid]", BREAKOUT.replace(/\s/g, ""));
      await page.press("select", "ArrowDown");
      await page.type("[type=password]", "Quokka7-Wombat");
      await page.click("#send");
      // A driver's click would wait for a page, and this link is to a download.
      await page.type("a", "\n");
      await until("the download", () => site.requests.some(({ url }) => url === "/file"));
    });
    expect(recording.steps).toHaveLength(7);
    expect(recording.steps[6].effect.requests[0].download).toContain("pwned");

    const panel = await browser.openPanel();
    await panel.click("#steps > li", "Select");
    await panel.waitFor("#page");
    expect(await panel.text("#steps")).toContain("<img src=x class=pwned>");
    expect(await panel.texts(".pwned")).toEqual([]);

    // Without a title, the test and its file are named after a button.
    const exports = ["", BREAKOUT + PATH].flatMap((title) =>
      targets.map(({ name, language }) => ({
        language,
        ...exportRecording({ ...recording, title }, { target: name }),
      })),
    );
    const codes = (wanted) =>
      exports.filter(({ language }) => language === wanted).map(({ code }) => code);
    const calls = [
      ...(await mapInElixir(CALLS_IN_ELIXIR, codes("elixir"))),
      ...codes("typescript").map((code) =>
        JSON.stringify(parseAst(code, { lang: "ts" }), (_, node) =>
          node?.type === "Literal" || node?.type === "TemplateElement" ? undefined : node,
        ),
      ),
      ...codes("json").map((code) => Object.keys(JSON.parse(code)).join()),
    ];
    expect(calls).toHaveLength(exports.length);
    expect(calls.filter((each) => /\bpwned\b/.test(each))).toEqual([]);
    for (const { code, fileName } of exports) {
      expect(code).toContain("pwned");
      expect(fileName).toMatch(/^[a-z][\w-]*(\.[a-z]+)+$/);
    }
  });
});
