import { Chain, holdingProcess, perform } from "./chain.ts";
import { callTo, stepError } from "./errors/failure.ts";
import { openScope } from "./open.ts";
import { type SessionOptions, settingsFor } from "./options.ts";
import type { Scope } from "./scope.ts";

export { baseUrl } from "./base-url.ts";
export type { Chain, Session } from "./chain.ts";
export type { SessionOptions } from "./options.ts";
export type { HasOptions } from "./steps/elements.ts";
export type { FormValues } from "./steps/forms.ts";
export type { ElementLocator, Locator } from "./steps/locate.ts";
export type { RequestOptions } from "./steps/requests.ts";

/** Starts a session with no cookies, and loads a URL. */
export function visit(url: string | URL, options: SessionOptions = {}): Chain {
  const href = String(url);
  const call = callTo(visit, "visit", href);

  async function begin(): Promise<Scope> {
    let scope: Scope;
    try {
      scope = await holdingProcess(() => openScope(settingsFor(href, options)));
    } catch (error) {
      throw stepError(error, call);
    }
    await perform(scope, call, async ({ driver }) => {
      try {
        await driver.visit(new URL(href).href);
      } catch (error) {
        await driver.close();
        throw error;
      }
    });
    return scope;
  }
  return new Chain(begin());
}
