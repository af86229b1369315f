import type { Driver } from "./driver.ts";
import { HttpDriver } from "./http/driver.ts";
import type { Settings } from "./options.ts";
import { Scope, type Tab } from "./scope.ts";

/** Closes the tab or the socket of a session that nothing refers to any more. */
const forgotten = new FinalizationRegistry<Driver>((driver) => driver.close().catch(() => {}));

/** A new user, on a blank page. */
export async function openScope(settings: Settings): Promise<Scope> {
  const driver = new HttpDriver(settings);
  const tab: Tab = { settings, driver, closed: false, receivedMail: new Set(), warned: new Set() };
  forgotten.register(tab, driver);
  return new Scope(tab);
}
