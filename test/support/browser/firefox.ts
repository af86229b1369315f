// The privileged scripts here lean on Firefox's internals: no API shows an extension's views.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { findFirefox } from "../../../scripts/find-tools.js";
import { until } from "../until.ts";
import { PANEL_TITLE, type Run, type RunOptions } from "./browser.ts";
import { extensionSurface, pageSurface } from "./firefox-surface.ts";
import { connectMarionette } from "./marionette.ts";
import { call, View } from "./view.ts";

const DEVTOOLS = `
  const { require } = ChromeUtils.importESModule("resource://devtools/shared/loader/Loader.sys.mjs");
  const { gDevTools } = require("devtools/client/framework/devtools");
  const tab = gBrowser.selectedTab;
  const openToolbox = async () =>
    gDevTools.getToolboxForTab(tab) ?? gDevTools.showToolboxForTab(tab, { toolId: "inspector" });`;

const ID = "pipewright@pipewright.invalid";
const UUID = "7b1f0c52-3a54-4c5e-9d0b-5f6a1e2c8d40";
const STOP_BACKGROUND =
  "extension.terminateBackground({ ignoreDevToolsAttached: true, disableResetIdleForTest: true })";

export async function launchFirefox({ extension, folder, smallStorage }: RunOptions): Promise<Run> {
  const downloads = join(folder, "downloads");
  const { port, stop } = await startFirefox(join(folder, "profile"), downloads, smallStorage);
  const marionette = await connectMarionette(port);
  const { send } = marionette;
  if (extension) await send("Addon:Install", { path: extension, temporary: true });
  const privileged = (body: string) =>
    marionette.privileged(
      `const { extension } = WebExtensionPolicy.getByID("${ID}") ?? {}; ${body}`,
    );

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

  async function switchTab(index: number) {
    const handle = (await send("WebDriver:GetWindowHandles")).at(index);
    await send("WebDriver:SwitchToWindow", { handle });
  }

  return {
    page: new View(pageSurface(marionette)),
    downloads,
    goto: async (url) => void (await send("WebDriver:Navigate", { url })),
    back: async () => void (await send("WebDriver:Back")),
    reload: async () => void (await send("WebDriver:Refresh")),
    async resetTab() {
      await closeDevtools();
      await privileged(`const old = gBrowser.selectedTab;
        gBrowser.selectedTab = gBrowser.addTrustedTab("about:blank");
        gBrowser.removeTab(old, { skipPermitUnload: true });
        Services.cookies.removeAll();`);
      await switchTab(-1);
    },
    async newTab() {
      await send("WebDriver:NewWindow", { type: "tab" });
      await switchTab(-1);
    },
    switchTab,
    async crashTab() {
      const pid = await privileged("return gBrowser.selectedBrowser.frameLoader.remoteTab.osPid;");
      process.kill(pid, "SIGKILL");
      await until("the tab to crash", () =>
        privileged("return !gBrowser.selectedBrowser.isRemoteBrowser;"),
      );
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
    stopBackground: () => privileged(`await ${STOP_BACKGROUND};`),
    stopBackgroundIn: (ms) => privileged(`setTimeout(() => ${STOP_BACKGROUND}, ${ms});`),
    isBackgroundRunning: () => privileged('return extension.backgroundState !== "stopped";'),
    async inBackground(run, ...args) {
      const find = `await extension.wakeupBackground(); return ${viewOfType("background")};`;
      return (await surfaceOf("background", find)).evaluate(call(run, ...args));
    },
    reloadExtension: () => privileged(`await (await AddonManager.getAddonByID("${ID}")).reload();`),
    kill: () => stop("SIGKILL"),
    close: () => stop("SIGTERM"),
  };
}

async function startFirefox(profile: string, downloads: string, smallStorage?: boolean) {
  const preferences = {
    "marionette.port": 0,
    "browser.download.folderList": 2,
    "browser.download.dir": downloads,
    "browser.download.alwaysOpenPanel": false,
    "devtools.toolbox.host": "right",
    "devtools.toolbox.sidebar.width": 700,
    // A temporary add-on finds its storage again after a restart, as an installed one does.
    "extensions.webextensions.uuids": JSON.stringify({ [ID]: UUID }),
    "extensions.webextensions.keepStorageOnUninstall": true,
    "extensions.webextensions.keepUuidOnUninstall": true,
    ...(smallStorage && { "dom.quotaManager.temporaryStorage.fixedLimit": 10 * 1024 }),
  };
  const lines = Object.entries(preferences).map(
    ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});`,
  );
  const portFile = join(profile, "MarionetteActivePort");
  mkdirSync(profile, { recursive: true });
  rmSync(portFile, { force: true });
  writeFileSync(join(profile, "user.js"), lines.join("\n"));

  const path = findFirefox();
  if (!path) throw new Error("Firefox was not found. `npm test` installs it, or says how to.");
  const flags = ["--headless", "--no-remote", "--marionette", "--remote-allow-system-access"];
  const env = { ...process.env, MOZ_HEADLESS_WIDTH: "1500", MOZ_HEADLESS_HEIGHT: "950" };
  const firefox = spawn(path, [...flags, "--profile", profile], { stdio: "ignore", env });
  const exited = once(firefox, "exit");
  const kill = () => firefox.kill();
  process.once("exit", kill);

  const port = await until("Firefox to start", () => Number(readFileSync(portFile, "utf8")));
  return {
    port,
    async stop(signal: NodeJS.Signals) {
      process.off("exit", kill);
      firefox.kill(signal);
      await exited;
    },
  };
}
