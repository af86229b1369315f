import type { Driver } from "./driver.ts";
import { LiveDriver } from "./live/driver.ts";
import type { Settings } from "./options.ts";
import { Scope } from "./scope.ts";

/** Closes the tab or socket of a session once it is garbage collected. */
const finalizer = new FinalizationRegistry<Driver>((driver) => driver.close().catch(() => {}));

/** Opens a session with no cookies, on a blank page. */
export async function openScope(settings: Settings): Promise<Scope> {
  const driver = await openDriver(settings);
  const scope = Scope.of(settings, driver);
  finalizer.register(scope.tab, driver);
  return scope;
}

async function openDriver(settings: Settings): Promise<Driver> {
  if (settings.driver === "http") return new LiveDriver(settings);
  // Playwright takes longer to load than most tests take to run.
  const { BrowserDriver } = await import("./browser/driver.ts");
  return BrowserDriver.open(settings);
}
