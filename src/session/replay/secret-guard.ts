import { Element } from "domhandler";
import { spellings } from "../../recording/secrets/spellings.ts";
import type { Driver } from "../driver.ts";

/**
 * Stops the user's secrets from leaving the app's origin. Someone else's recording could otherwise
 * type a secret into a page whose form or redirect sends it to another site.
 */
export class SecretGuard {
  /** Messages about blocked requests that have not been reported yet. */
  readonly refusals = new Set<string>();
  readonly #origin: string;
  readonly #patterns: [variable: string, pattern: RegExp][];

  /** `secrets` maps environment variable names to values. */
  constructor(origin: string, secrets: Map<string, string>) {
    this.#origin = origin;
    // Ignore case: a secret inside a host name is lower-cased.
    this.#patterns = [...secrets].map(([name, value]) => [
      name,
      new RegExp(spellings(value, true), "iu"),
    ]);
  }

  /** If `content` holds a secret and `url` is on another origin, returns and notes a message. */
  refusal(url: string, content: string): string | undefined {
    const { origin } = new URL(url.replace(/^ws/, "http"));
    if (origin === this.#origin) return undefined;
    // A short secret may occur in the app's own origin, which browsers send as a header.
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

  /** Wraps a driver so that it types no secret on another site, whose scripts could encode it. */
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
