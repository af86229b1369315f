import { Element } from "domhandler";
import { spellings } from "../../recording/secrets/rules.ts";
import type { Driver } from "../driver.ts";

/**
 * Keeps the user's secrets on the app's origin. A recording may be someone else's, and it chooses
 * which page a secret is typed into, and so where the app's forms and redirects take it.
 */
export class SecretGuard {
  /** What was kept back and has not been reported yet. */
  readonly refusals = new Set<string>();
  readonly #origin: string;
  readonly #patterns: [variable: string, pattern: RegExp][];

  /** `secrets` are by the name of their environment variable. */
  constructor(origin: string, secrets: Map<string, string>) {
    this.#origin = origin;
    // In a host's name, a secret is put in lower case.
    this.#patterns = [...secrets].map(([name, value]) => [
      name,
      new RegExp(spellings(value, true), "iu"),
    ]);
  }

  /** Why this content may not go to `url`, if it may not. That is added to `refusals`. */
  refusal(url: string, content: string): string | undefined {
    const { origin } = new URL(url.replace(/^ws/, "http"));
    if (origin === this.#origin) return undefined;
    // A short secret may be a part of the app's own address, which browsers pass on.
    const sent = content.replaceAll(this.#origin, "");
    const [name, pattern] = this.#patterns.find(([, each]) => each.test(sent)) ?? [];
    if (!pattern) return undefined;
    const place = pattern.test(origin) ? "another site" : origin;
    const refusal = `${name} was kept from ${place}: with --base-url, secrets go only to ${this.#origin}.`;
    this.refusals.add(refusal);
    return refusal;
  }

  check(url: string, content: string): void {
    const refusal = this.refusal(url, content);
    if (refusal) throw new Error(refusal);
  }

  /** The same driver, but no gesture gives a secret to another site, whose scripts could disguise it. */
  around(driver: Driver): Driver {
    const get = (_: Driver, key: keyof Driver) => {
      const member = driver[key];
      if (typeof member !== "function") return member;
      return (...args: unknown[]) => {
        if (args[0] instanceof Element) this.check(driver.page.url, JSON.stringify(args, asText));
        return Reflect.apply(member, driver, args);
      };
    };
    return new Proxy(driver, { get });
  }
}

function asText(_: string, value: unknown): unknown {
  return value instanceof Element || value instanceof Uint8Array ? undefined : value;
}
