import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { startApp } from "../app/server.ts";
import { axeViolations } from "../support/browser/axe.ts";
import { inChromeOrAll } from "../support/browser/each.ts";
import { dumpStorage, startRecording, stopRecording } from "../support/browser/recorder.ts";
import type { View } from "../support/browser/view.ts";
import { formatElixir } from "../support/elixir.ts";
import { servePages } from "../support/pages.ts";
import { until } from "../support/until.ts";

// Each test goes on from the one before, as a person would, since recording anew is slow.
inChromeOrAll((browser) => {
  let app: Awaited<ReturnType<typeof startApp>>;
  let panel: View;
  const code = () => panel.text("#code");
  const selectStep = (text) => panel.click("#steps > li > button[aria-expanded=false]", text);
  const undoTo = async (original) => {
    await panel.click("#undo");
    await expect.poll(code).toBe(original);
  };
  const downloaded = async (ending) => {
    const find = () => readdirSync(browser.downloads).find((name) => name.endsWith(ending));
    await until(ending, () => find() && readFileSync(join(browser.downloads, find())).length > 0);
    return join(browser.downloads, find());
  };
  const openFile = (text) =>
    panel.evaluate((text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], "flow.json"));
      const input = Object.assign(document.querySelector("#file"), { files: transfer.files });
      input.dispatchEvent(new Event("change"));
    }, text);

  beforeAll(async () => {
    app = await startApp();
    panel = await startRecording(browser, `${app.url}/products/new`);
    await browser.page.fill("#product_name", "Zither");
    await browser.page.fill("#product_price", "12");
    await browser.page.click("label", "In stock");
    await browser.page.click("button", "Save Product");
    await browser.page.waitFor("#flash-info");
    await stopRecording(browser);
  });
  afterAll(() => app.close());

  test("a changed value is written at once, with a warning, and undo and redo follow", async () => {
    const original = await code();
    await selectStep("Zither");
    expect(await panel.texts("#code .marked")).toEqual([expect.stringContaining('"Zither"')]);
    await panel.fill("#value", "Lute");
    await panel.waitFor("#code", '|> fill_in("Name", with: "Lute")');
    await panel.waitFor("#step-warning", "eplay");
    expect(await code()).not.toContain("Zither");

    await undoTo(original);
    await panel.click("#redo");
    await panel.waitFor("#code", "Lute");
    await panel.press("#value", "ControlOrMeta+z");
    await expect.poll(code).toBe(original);
    expect(await panel.evaluate(() => document.querySelector("#value").value)).toBe("Zither");
  });

  test("Tab reaches the toolbar, the open step, its editor and the code, in that order", async () => {
    const reached = [];
    await panel.press("#record", "Tab");
    while (reached.at(-1) !== "code" && reached.length < 40) {
      reached.push(await panel.evaluate(() => document.activeElement.id));
      if (reached.at(-1) !== "code") await panel.press(":focus", "Tab");
    }
    const wanted =
      "clear title library settings value locator comment add-check enabled delete target copy code".split(
        " ",
      );
    expect(reached.filter((id) => wanted.includes(id))).toEqual(wanted);
  });

  test("the keyboard alone comments, moves, disables and deletes a step", async () => {
    const original = await code();
    await panel.press("#steps [aria-expanded=true]", "ArrowDown");
    await panel.waitFor("#steps [aria-expanded=true]:focus", "Price");
    await panel.type("#comment", "In euros");
    await panel.waitFor("#code", '# In euros\n    |> fill_in("Price"');
    await panel.press("#move-up", "Enter");
    await expect.poll(code).toMatch(/"Price".*"Name"/s);
    await panel.press("#enabled", " ");
    await panel.waitFor("#steps > li[data-state=skipped]", "Disabled");
    expect(await code()).not.toContain("Price");
    await panel.press("#delete", "Enter");
    await expect.poll(() => panel.texts("#steps > li")).toHaveLength(4);
    await panel.waitFor("#steps button:focus");

    for (let edits = 0; edits < 4; edits++) await panel.press("#steps button", "ControlOrMeta+z");
    await expect.poll(code).toBe(original);
  });

  test("a click on a line selects its step, whose page shows the target", async () => {
    // Firefox's driver would scroll the line only as far as the scrollbar, and keep any selection.
    await panel.evaluate(() => {
      getSelection().removeAllRanges();
      const lines = [...document.querySelectorAll("#code .line")];
      lines
        .find((line) => line.textContent.includes("click_button"))
        .scrollIntoView({ block: "center" });
    });
    await panel.click("#code .line", "click_button");
    await panel.waitFor("#steps [aria-expanded=true]", "Save Product");
    const marked = () =>
      document.querySelector("#page").contentDocument.querySelector("[style*=outline]")
        ?.textContent;
    await expect.poll(() => panel.evaluate(marked)).toContain("Save Product");
    expect(await axeViolations(panel)).toEqual([]);
  });

  test("assertions are switched off, and added by picking an element", async () => {
    await panel.click("#assertions label", "Product created");
    await expect.poll(code).not.toContain("Product created");
    await panel.click("#add-check");
    await panel.type("#find", "h1");
    await panel.waitFor("#check", "Text of <h1>");
    await panel.fill("#expected", "");
    await panel.waitFor("#add:disabled");
    await panel.type("#expected", "Zith");
    await panel.click("#add");
    await panel.waitFor("#assertions .check[data-state=proven]");
    expect(await code()).toContain('assert_has("h1", text: "Zith"');
    await panel.fill("#assertions .expected input", "Zither");
    await panel.waitFor("#code", 'assert_has("h1", text: "Zither"');
  });

  test("another locator is chosen from the list, or another element picked", async () => {
    const original = await code();
    await selectStep("Price");
    await panel.select("#locator", "#product_price");
    await panel.waitFor("#code", 'fill_in("#product_price"');
    await undoTo(original);

    await panel.click("#pick-again");
    await panel.type("#find", "h1");
    await panel.waitFor("#refusal", "This step needs a text field.");
    await panel.waitFor("#use-element:disabled");
    await panel.fill("#find", "textarea");
    await panel.click("#use-element");
    await panel.waitFor("#code", 'fill_in("Description", with: "12")');
    await undoTo(original);
  });

  test("steps are recorded into the middle", async () => {
    await browser.goto(`${app.url}/products`);
    await selectStep("Visit");
    await panel.click("#insert");
    await panel.waitFor("#steps > li:nth-child(2)", "Visit /products");
    await browser.page.click("a", "New Product");
    await panel.waitFor("#steps > li:nth-child(3)", "New Product");
    const { steps } = await stopRecording(browser);
    expect(steps.map(({ type }) => type).join(" ")).toBe("visit visit click fill fill check click");
  });

  test("Clear can be undone", async () => {
    const original = await code();
    await panel.click("#clear");
    await panel.waitFor("#clear:disabled");
    expect(await axeViolations(panel)).toEqual([]);
    await undoTo(original);
  });

  test("settings that are changed faster than storage answers are all kept", async () => {
    await panel.click("#settings");
    await panel.waitFor("#module");
    const lost = await panel.evaluate(async () => {
      const fields = ["module", "testCase", "secretFields"];
      const lost = [];
      for (let round = 20; round >= 0; round--) {
        const value = "x".repeat(round);
        for (const id of fields) {
          Object.assign(document.getElementById(id), { value }).dispatchEvent(new Event("input"));
          await new Promise((resolve) => setTimeout(resolve, round % 5));
        }
        const { settings } = await chrome.storage.local.get("settings");
        lost.push(...fields.filter((id) => settings[id] !== value));
      }
      return lost;
    });
    await panel.click("#settings");
    expect(lost).toEqual([]);
  });

  test("settings name the module and the test case, and add secret fields", async () => {
    await panel.click("#settings");
    await panel.fill("#module", "ShopWeb");
    await panel.fill("#testCase", "ShopWeb.FeatureCase");
    await panel.fill("#secretFields", "IBAN");
    await panel.click("#async");
    expect(await axeViolations(panel)).toEqual([]);
    await panel.click("#settings");
    await panel.waitFor("#code", "use ShopWeb.FeatureCase, async: false");
  });

  test("the target menu counts warnings, and gives each target's options and set-up", async () => {
    // Driving these selects by key, one straight after another, is not reliable in headless Chromium.
    const choose = async (css, value) => {
      await panel.waitFor(css);
      const change = (css, value) =>
        Object.assign(document.querySelector(css), { value }).dispatchEvent(new Event("change"));
      await panel.evaluate(change, css, value);
    };
    await expect
      .poll(() => panel.texts("#target [value=conn-test]"))
      .toEqual([expect.stringMatching(/\(\d+ warnings?\)/)]);
    await choose("#target", "conn-test");
    await choose("#assert-with", "AssertHTML");
    await expect.poll(code).toContain("assert_html(");
    await choose("#target", "phoenix-test");
    await panel.waitFor("#code", "import PhoenixTest");
    await panel.click("#show-setup");
    await panel.waitFor("#setup", "config :phoenix_test, :endpoint, ShopWeb.Endpoint");
    await panel.evaluate(() => document.querySelector("#setup").hidePopover());
  });

  test("the library renames, duplicates, saves, deletes and exports recordings", async () => {
    await panel.click("#library");
    await panel.fill("#recordings input[aria-label=Title]", "add a zither");
    await panel.click("[aria-label=Duplicate]");
    await panel.click("#recordings li:nth-child(2) [type=checkbox]");
    await panel.click("#recordings li:nth-child(1) [type=checkbox]");
    expect(await axeViolations(panel)).toEqual([]);
    await panel.click("#export-ticked");
    const suite = readFileSync(await downloaded(".exs"), "utf8");
    expect(suite.match(/test "add a zither( \(copy\))?"/g)).toHaveLength(2);
    expect(await formatElixir([suite])).toEqual([suite]);

    await panel.click("#recordings [aria-label='Save to a file']");
    await downloaded("add_a_zither_copy.json");
    await panel.click("#recordings [aria-label=Delete]");
    await expect.poll(() => panel.texts("#recordings li")).toHaveLength(1);
    await panel.click("#restore");
    await expect.poll(() => panel.texts("#recordings li")).toHaveLength(2);
  });

  test("a file opens, a broken one is explained, and its page can run and load nothing", async ({
    onTestFinished,
  }) => {
    const other = await servePages({});
    onTestFinished(() => other.close());
    const path = await downloaded("add_a_zither_copy.json");
    const recording = JSON.parse(readFileSync(path, "utf8").replaceAll(app.url, other.url));

    await openFile(JSON.stringify(recording).slice(0, 200));
    await panel.waitFor("[role=alert]", "Cannot open flow.json: it is cut off");

    const hostile = `<h1>Hostile</h1><script>parent.ran = true</script><img src="${other.url}/img" onerror="parent.ran = true">
      <link rel=stylesheet href="/css"><iframe src="/frame"></iframe><meta http-equiv=refresh content="0; url=/away">`;
    for (const key in recording.pages) recording.pages[key] = hostile;
    await openFile(JSON.stringify(recording));
    await selectStep("Visit");
    const loaded = () => {
      const page = document.querySelector("#page")?.contentDocument;
      return page?.readyState === "complete" && page.querySelector("h1")?.textContent;
    };
    await expect.poll(() => panel.evaluate(loaded)).toBe("Hostile");
    expect([await panel.evaluate(() => "ran" in window), other.requests]).toEqual([false, []]);
  });

  test("in a long recording, a key rewrites its step, and Download takes the whole export", async () => {
    const recording = JSON.parse(readFileSync(await downloaded("add_a_zither_copy.json"), "utf8"));
    const visits = Array(100).fill(recording.steps[0]);
    await panel.click("#library");
    await openFile(
      JSON.stringify({ ...recording, title: "long", steps: [...visits, ...recording.steps] }),
    );
    await panel.waitFor("h1", `${100 + recording.steps.length} steps`);
    await selectStep("Zither");
    await panel.waitFor("#value");
    // All in one task, so that the whole export cannot come in between.
    const shown = await panel.evaluate(async () => {
      const field = Object.assign(document.querySelector("#value"), { value: "Lute" });
      field.focus();
      field.dispatchEvent(new Event("input"));
      await Promise.resolve();
      document.querySelector("#download").click();
      return document.querySelector("[aria-busy=true] #code").textContent;
    });
    expect(shown).toMatch(/"Lute".*Zither/s);
    const file = readFileSync(await downloaded("long_test.exs"), "utf8");
    expect(file).not.toContain("Zither");
    await expect.poll(code).toBe(file);
  });

  test("a field that the settings name is masked", async ({ onTestFinished }) => {
    const site = await servePages({ "/": "<label>Your IBAN <input name=account></label>" });
    onTestFinished(() => site.close());
    await startRecording(browser, site.url);
    await browser.page.fill("input", "DE44marker");
    const { steps } = await stopRecording(browser);
    expect(steps[1].secret.name).toBe("YOUR_IBAN");
    expect(JSON.stringify(await dumpStorage(browser))).not.toContain("marker");
  });
});
