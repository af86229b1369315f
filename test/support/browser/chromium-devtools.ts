// Chromium has no API that shows an extension's panel, so this file leans on devtools' own modules.
// They are named in strings because the test runner would rewrite a dynamic import.
import type { Frame, Page } from "playwright";
import { until } from "../until.ts";
import { PANEL_TITLE } from "./browser.ts";
import type { Surface } from "./view.ts";

// Without this, Playwright hides the devtools window and the popup. It must be set before a launch.
process.env.PW_CHROMIUM_ATTACH_TO_OTHER = "1";

const INSPECTOR_VIEW = `(await import("./ui/legacy/legacy.js")).InspectorView.InspectorView.instance()`;
const CLICK_TRIES = 5;

export function findDevtools(tab: Page): Page | undefined {
  const pages = tab.context().pages();
  return pages.find((page) => page.url().startsWith("devtools://"));
}

export async function openDevtools(tab: Page): Promise<Page> {
  if (!findDevtools(tab)) {
    const tabSession = await tab.context().newCDPSession(tab);
    const { targetInfo } = await tabSession.send("Target.getTargetInfo");
    await tabSession.detach();
    const session = await tab.context().browser().newBrowserCDPSession();
    await session.send("Target.openDevTools", { targetId: targetInfo.targetId });
    await session.detach();
  }
  const devtools = await until("devtools to open", () => findDevtools(tab));
  // Asking for the inspector view before devtools have made it would break their start.
  await devtools.locator(".main-tabbed-pane").waitFor({ state: "attached" });
  return devtools;
}

export function showPanel(devtools: Page): Promise<Frame> {
  return show(
    devtools,
    "panel",
    `const view = ${INSPECTOR_VIEW};
    const id = view.tabbedPane.tabIds().find((id) => id.endsWith("${PANEL_TITLE}"));
    await view.showPanel(id);`,
  );
}

export function showSidebar(devtools: Page): Promise<Frame> {
  return show(
    devtools,
    "sidebar",
    `await (${INSPECTOR_VIEW}).showPanel("elements");
    const { ElementsPanel } = await import("./panels/elements/elements.js");
    const pane = ElementsPanel.ElementsPanel.instance().sidebarPaneView.tabbedPane();
    pane.selectTab(pane.tabs.find(({ view }) => view.view?.setPage).id);`,
  );
}

/** `script` throws until the extension has added its view. */
function show(devtools: Page, name: string, script: string) {
  return until(`the extension's ${name}`, async () => {
    await devtools.evaluate(`(async () => { ${script} })()`);
    for (const frame of devtools.mainFrame().childFrames()) {
      const isOurs = frame.url().startsWith("chrome-extension://");
      if (isOurs && (await (await frame.frameElement()).isVisible())) return frame;
    }
  });
}

/**
 * Devtools move a pane while they lay themselves out, so a click may land beside its frame.
 * Playwright aims again if it hit the wrong element, but takes a click that hit none for done.
 */
export function withSureClicks(pane: Surface): Surface {
  return {
    ...pane,
    async click(element) {
      await pane.evaluate(`window.wasClicked = false;
        addEventListener("click", () => { wasClicked = true }, { capture: true, once: true })`);
      for (let tries = 0; tries < CLICK_TRIES; tries++) {
        await pane.click(element);
        // A pane that has reloaded or closed since has lost the flag, and did get its click.
        if ((await pane.evaluate("window.wasClicked").catch(() => {})) !== false) return;
      }
      throw new Error(`${CLICK_TRIES} clicks missed the devtools pane`);
    },
  };
}

export async function setTheme(devtools: Page, theme: "light" | "dark") {
  await devtools.evaluate(`import("./core/common/common.js").then(({ Settings }) =>
    Settings.Settings.instance().moduleSetting("ui-theme").set("${theme === "dark" ? "dark" : "default"}"))`);
}
