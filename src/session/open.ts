import type { Driver } from "./driver.ts";
import { LiveDriver } from "./live/driver.ts";
import type { Settings } from "./options.ts";
import { Scope, type Tab } from "./scope.ts";

/** Closes the tab or the socket of a session that nothing refers to any more. */
const forgotten = new FinalizationRegistry<Driver>((driver) => driver.close().catch(() => {}));

/** A new user, on a blank page. */
export async function openScope(settings: Settings): Promise<Scope> {
  const driver = await openDriver(settings);
  const tab: Tab = { settings, driver, closed: false, receivedMail: new Set(), warned: new Set() };
  forgotten.register(tab, driver);
  return new Scope(tab);
}

async function openDriver(settings: Settings): Promise<Driver> {
  if (settings.driver === "http") return new LiveDriver(settings);
  // Playwright takes longer to load than most tests take to run.
  const { BrowserDriver } = await import("./browser/driver.ts");
  return BrowserDriver.open(settings);
}
