import browser from "webextension-polyfill";
import type { TabError } from "../tab-error.ts";

/** Why the page at `url` cannot be recorded, if it cannot. */
export async function accessErrorFor(url: string | undefined): Promise<TabError | undefined> {
  const { protocol, hostname } = URL.parse(url ?? "") ?? {};
  if (protocol !== "http:" && protocol !== "https:") {
    const message =
      "This page cannot be recorded: Pipewright needs one that a server sent over HTTP. Open your app in this tab, such as http://localhost:4000.";
    return { message };
  }
  const origin = `${protocol}//${hostname}`;
  if (await browser.permissions.contains({ origins: [`${origin}/*`] })) return undefined;
  return { message: `Pipewright cannot record on ${hostname} until you allow it.`, origin };
}

/** Opens a window that requests the permission, since Firefox's panels cannot request it. */
export async function askForAccess(origin: string): Promise<void> {
  const url = browser.runtime.getURL(`panels/access.html?${new URLSearchParams({ origin })}`);
  await browser.windows.create({ url, type: "popup", width: 520, height: 320 });
}
