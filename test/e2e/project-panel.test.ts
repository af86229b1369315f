import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { fromCode } from "../../src/link/handshake.ts";
import { vitestProject } from "../link/vitest-project.ts";
import { axeViolations } from "../support/browser/axe.ts";
import { inChromeOrAll } from "../support/browser/each.ts";
import { startRecording } from "../support/browser/recorder.ts";
import { startCommand, temporaryFolder } from "../support/command.ts";
import { servePages } from "../support/pages.ts";

/** Typed into the page. If any of it ran as code, the project would get a file named "ran". */
// biome-ignore lint/suspicious/noTemplateCurlyInString: it is meant to look like one
const LIKE_CODE = '");${(await import("fs")).writeFileSync("ran","")}`';

async function serve(cwd, env) {
  const command = startCommand(["serve"], { cwd, env });
  await expect.poll(() => command.output.stdout).toContain("pw_");
  return { ...command, code: /pw_\w+/.exec(command.output.stdout)[0] };
}

const FORM =
  '<title>Notes</title><form method="post" action="/notes"><label>Note <input name="note"></label><button>Add</button></form>';

/** The test changes its first `page`. Without one it hangs. */
async function notesApp() {
  const app = { page: FORM, hung: [] };
  const site = await servePages({
    "/": (_, response) => app.page ?? void app.hung.push(response),
    "/notes": '<title>Notes</title><p role="alert" id="flash">Note added</p>',
  });
  onTestFinished(() => site.close());
  return Object.assign(app, site);
}

const resultsIn = (panel) => panel.texts("#steps > li[data-result] .state");

inChromeOrAll((browser) => {
  test("connect once, then run, save, fail, cancel and restart", { timeout: 240_000 }, async () => {
    const [root, app] = [vitestProject("notes"), await notesApp()];
    const env = { XDG_STATE_HOME: temporaryFolder() };
    const command = await serve(root, env);
    let panel = await startRecording(browser, `${app.url}/`);
    await browser.page.fill("input", LIKE_CODE);
    await browser.page.click("button");
    await panel.waitFor("#code", "Note added");
    await panel.click("#pause");

    const fromPage = await browser.page.evaluate(
      async (address) => {
        const socket = new WebSocket(`ws://${address}`);
        const opened = new Promise((resolve) => {
          socket.onopen = socket.onerror = ({ type }) => resolve(type);
        });
        return [await opened, await fetch(`http://${address}`).catch(() => "error")];
      },
      `127.0.0.1:${fromCode(command.code).port}/pipewright`,
    );
    expect(fromPage).toEqual(["error", "error"]);

    await panel.waitFor("#project", "pipewright serve");
    await panel.type("#project-code", command.code);
    await panel.waitFor("#project-name", "notes");
    await panel.waitFor("#code", 'from "vitest"');

    await panel.press("#run", "Enter");
    await panel.waitFor("#run-status", "The test passed.");
    expect(await resultsIn(panel)).toEqual(["passed", "passed", "passed"]);
    await panel.click("#save-test");
    await panel.waitFor("#save-status", "Saved in test/");
    const [name] = readdirSync(join(root, "test"));
    const saved = () => readFileSync(join(root, "test", name), "utf8");
    expect(saved()).toBe(await panel.text("#code"));
    expect(existsSync(join(root, "ran"))).toBe(false);

    await panel.fill("#title", "add a note");
    await panel.waitFor("#code", "add a note");
    expect(await resultsIn(panel)).toEqual([]);
    await panel.click("#save-test");
    await panel.waitFor("#diff .added", "add a note");
    expect(saved()).not.toContain("add a note");
    await panel.press("#confirm-save", "Enter");
    await panel.waitFor("#save-status", "Saved in");
    expect(saved()).toContain("add a note");

    app.page = `${FORM}<nav><button>Add</button></nav>`;
    await panel.click("#run");
    await panel.waitFor("#run-status", "rewrote step 3");
    expect(await resultsIn(panel)).toEqual(["passed", "passed", "passed"]);
    expect(await panel.text("#code")).not.toBe(saved());

    app.page = "<title>Notes</title><h1>Closed for repairs</h1>";
    await panel.click("#run");
    await panel.waitFor("#run-status", "failed at step 2");
    expect(await resultsIn(panel)).toEqual(["passed", "failed", "not reached"]);
    await panel.waitFor(".library-message", "Note");
    const textOf = (id) => document.getElementById(id)?.contentDocument.body?.textContent;
    await expect.poll(() => panel.evaluate(textOf, "seen-page")).toBe("Closed for repairs");
    await expect.poll(() => panel.evaluate(textOf, "recorded-page")).toContain("Note");
    for (const theme of ["dark", "light"]) {
      await browser.setDevtoolsTheme(theme);
      expect(await axeViolations(panel)).toEqual([]);
    }

    app.page = undefined;
    await panel.click("#run");
    await expect.poll(() => app.hung).toHaveLength(1);
    await panel.click("#cancel-run");
    await panel.waitFor("#run-status", "Cancelled.");
    await expect.poll(() => app.hung[0].closed).toBe(true);
    expect(readdirSync(join(root, "test"))).toEqual([name]);

    const other = await serve(vitestProject("blog"), env);
    await panel.click("#change-project");
    await panel.type("#project-code", other.code);
    await panel.waitFor("#project-name", "blog");
    await panel.click("#change-project");
    await panel.click("#project button", "Use notes");
    await panel.waitFor("#project-name", "notes");
    await other.interrupt();

    expect(await command.interrupt()).toMatchObject({ status: 0 });
    await panel.waitFor("#project", "Waiting for pipewright serve in notes");
    await serve(root, env);
    await panel.waitFor("#project-name", "notes");

    await browser.killAndRestart();
    await browser.goto(`${app.url}/notes`);
    panel = await browser.openPanel();
    await panel.waitFor("#project-name", "notes");
  });
});
