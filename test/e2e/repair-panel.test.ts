import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { vitestProject } from "../link/vitest-project.ts";
import { inChromeOrAll } from "../support/browser/each.ts";
import { startRecording } from "../support/browser/recorder.ts";
import { startCommand, temporaryFolder } from "../support/command.ts";
import { servePages } from "../support/pages.ts";

const form = (label, button) =>
  `<!DOCTYPE html><title>Notes</title><h1>Notes</h1><form method="post" action="/notes"><label>${label} <input name="note"></label><button>${button}</button></form>`;

inChromeOrAll((browser) => {
  test("a failed run and a failed replay offer what has changed", {
    timeout: 240_000,
  }, async () => {
    let [page, flash] = [form("Note", "Add"), "It was added"];
    const site = await servePages({
      "/": () => page,
      "/notes": () => `<title>Notes</title><p role="alert" id="flash">${flash}</p>`,
    });
    onTestFinished(() => site.close());
    const root = vitestProject("notes");
    const command = startCommand(["serve"], {
      cwd: root,
      env: { XDG_STATE_HOME: temporaryFolder() },
    });
    const panel = await startRecording(browser, `${site.url}/`);
    await browser.page.fill("input", "Milk");
    await browser.page.click("button");
    await panel.waitFor("#code", "It was added");
    await panel.click("#pause");
    await expect.poll(() => command.output.stdout).toContain("pw_");
    await panel.type("#project-code", /pw_\w+/.exec(command.output.stdout)[0]);
    await panel.waitFor("#code", 'from "vitest"');
    await panel.click("#save-test");
    await panel.waitFor("#save-status", "Saved in test/");
    const saved = () =>
      readFileSync(join(root, "test", readdirSync(join(root, "test"))[0]), "utf8");
    const before = saved();

    page = form("Note", "Keep");
    await panel.click("#run");
    await panel.waitFor(".accept-repair", '"Add" → "Keep"');
    await panel.click(".accept-repair");
    await panel.waitFor("#repair-offer", "Saved in test/");
    // It has no title, and so was named after the button. That name stays.
    const renamed = before.replace('"Add"', '"Keep"');
    expect(saved()).toBe(renamed);
    await expect
      .poll(() => panel.evaluate(() => document.querySelector("#title").value))
      .toBe("add");

    [page, flash] = [form("Reminder", "Keep"), "Kept for you"];
    await panel.click("#replay");
    await panel.waitFor(".accept-repair", '"Note" → "Reminder"');

    await panel.waitFor(".compared", "Recorded");
    await panel.click(".accept-repair");
    await panel.waitFor("#repair-offer", "Step 2 is repaired. Saved in test/");
    const relabelled = renamed.replace('"Note"', '"Reminder"');
    expect(saved()).toBe(relabelled);

    await panel.click("#replay");
    await panel.waitFor(
      "#repair-offer",
      'expects "It was added", but the page says "Kept for you"',
    );
    await panel.click(".accept-repair");
    await expect.poll(saved).toBe(relabelled.replace("It was added", "Kept for you"));
  });
});
