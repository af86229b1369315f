// The privileged scripts here lean on Firefox's internals: no API shows an extension's views.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { findFirefox } from "../../../scripts/find-tools.js";
import { until } from "../until.ts";
import { type Browser, PANEL_TITLE } from "./browser.ts";
import { extensionSurface, pageSurface } from "./firefox-surface.ts";
import { connectMarionette } from "./marionette.ts";
import { call, View } from "./view.ts";

const DEVTOOLS = `
  const { require } = ChromeUtils.importESModule("resource://devtools/shared/loader/Loader.sys.mjs");
  const { gDevTools } = require("devtools/client/framework/devtools");
  const tab = gBrowser.selectedTab;
  const openToolbox = async () =>
    gDevTools.getToolboxForTab(tab) ?? gDevTools.showToolboxForTab(tab, { toolId: "inspector" });`;

export async function launchFirefox(extension: string, folder: string): Promise<Browser> {
  const downloads = join(folder, "downloads");
  const { port, stop } = await startFirefox(join(folder, "profile"), downloads);
  const marionette = await connectMarionette(port);
  const { send } = marionette;
  const id = await send("Addon:Install", { path: extension, temporary: true });
  const privileged = (body: string) =>
    marionette.privileged(`const { extension } = WebExtensionPolicy.getByID("${id}"); ${body}`);

  /** `find` gives the view's <browser> element, or throws or gives nothing until there is one. */
  async function surfaceOf(name: string, find: string) {
    const contextId = await until(`the extension's ${name}`, () =>
      privileged(`const { browsingContext } = await (async () => { ${find} })();
        return browsingContext.currentURI.scheme === "moz-extension" && browsingContext.id;`),
    );
    return extensionSurface(marionette, contextId);
  }

  const viewOfType = (type: string) =>
    `[...extension.views].find((view) => view.viewType === "${type}")?.xulBrowser`;

  async function closeDevtools() {
    await privileged(`${DEVTOOLS} await gDevTools.closeToolboxForTab(tab);`);
  }

  return {
    page: new View(pageSurface(marionette)),
    downloads,
    goto: async (url) => void (await send("WebDriver:Navigate", { url })),
    back: async () => void (await send("WebDriver:Back")),
    reload: async () => void (await send("WebDriver:Refresh")),
    async resetTab() {
      await closeDevtools();
      const { handle } = await send("WebDriver:NewWindow", { type: "tab" });
      await send("WebDriver:CloseWindow");
      await send("WebDriver:SwitchToWindow", { handle });
      await privileged("Services.cookies.removeAll();");
    },
    async answerDialog(answer, act) {
      await act();
      const message = await until("a dialog", () => send("WebDriver:GetAlertText"));
      if (typeof answer === "string") await send("WebDriver:SendAlertText", { text: answer });
      await send(answer === false ? "WebDriver:DismissAlert" : "WebDriver:AcceptAlert");
      return message;
    },
    async openPanel() {
      const find = `${DEVTOOLS} const toolbox = await openToolbox();
        const { id } = toolbox.getAdditionalTools().find(({ label }) => label === "${PANEL_TITLE}");
        await toolbox.selectTool(id);
        const frame = toolbox.doc.getElementById("toolbox-panel-iframe-" + id);
        return frame.contentDocument.querySelector("browser");`;
      return new View(await surfaceOf("panel", find));
    },
    async openSidebar() {
      const find = `${DEVTOOLS} const toolbox = await openToolbox();
        const inspector = await toolbox.selectTool("inspector");
        const [id] = toolbox.inspectorExtensionSidebars.keys();
        inspector.sidebar.select(id);
        const frame = inspector.panelDoc.querySelector("iframe.inspector-extension-sidebar-page");
        return frame.contentDocument.querySelector("browser");`;
      return new View(await surfaceOf("sidebar", find));
    },
    async openPopup() {
      await privileged(`if (${viewOfType("popup")}) return;
        const { ExtensionParent } = ChromeUtils.importESModule("resource://gre/modules/ExtensionParent.sys.mjs");
        await ExtensionParent.apiManager.global.browserActionFor(extension).triggerAction(window);`);
      return new View(await surfaceOf("popup", `return ${viewOfType("popup")};`));
    },
    closeDevtools,
    async setDevtoolsTheme(theme) {
      await privileged(`Services.prefs.setCharPref("devtools.theme", "${theme}");`);
    },
    async stopBackground() {
      await privileged(
        "await extension.terminateBackground({ ignoreDevToolsAttached: true, disableResetIdleForTest: true });",
      );
    },
    async inBackground(run, ...args) {
      const find = `await extension.wakeupBackground(); return ${viewOfType("background")};`;
      return (await surfaceOf("background", find)).evaluate(call(run, ...args));
    },
    close: stop,
  };
}

async function startFirefox(profile: string, downloads: string) {
  const preferences = {
    "marionette.port": 0,
    "browser.download.folderList": 2,
    "browser.download.dir": downloads,
    "browser.download.alwaysOpenPanel": false,
    "devtools.toolbox.host": "right",
    "devtools.toolbox.sidebar.width": 700,
  };
  const lines = Object.entries(preferences).map(
    ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});`,
  );
  mkdirSync(profile);
  writeFileSync(join(profile, "user.js"), lines.join("\n"));

  const path = findFirefox();
  if (!path) throw new Error("Firefox was not found. `npm test` installs it, or says how to.");
  const flags = ["--headless", "--no-remote", "--marionette", "--remote-allow-system-access"];
  const env = { ...process.env, MOZ_HEADLESS_WIDTH: "1500", MOZ_HEADLESS_HEIGHT: "950" };
  const firefox = spawn(path, [...flags, "--profile", profile], { stdio: "ignore", env });
  const exited = once(firefox, "exit");
  const kill = () => firefox.kill();
  process.once("exit", kill);

  const port = await until("Firefox to start", () =>
    Number(readFileSync(join(profile, "MarionetteActivePort"), "utf8")),
  );
  return {
    port,
    async stop() {
      process.off("exit", kill);
      kill();
      await exited;
    },
  };
}
