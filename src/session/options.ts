import type { SecretGuard } from "./replay/secret-guard.ts";
import { BOOLEAN, COUNT, checkOptions, OBJECT, STRING } from "./validate.ts";

export interface SessionOptions {
  /** `http` needs no browser and speaks LiveView; `browser` runs Chromium. Default: `http`. */
  driver?: "http" | "browser";
  /** How long the server may take to answer, in milliseconds. Default: 10,000. */
  timeout?: number;
  /** How long a step waits for late content or mail, in milliseconds. Default: 3,000. */
  wait?: number;
  /** Set to false to stop at each redirect. */
  followRedirects?: boolean;
  /** Sent with every request to the origin first visited. */
  headers?: Record<string, string>;
  /** The URL of Swoosh's mailbox or of Mailpit. Default: `/dev/mailbox`. */
  mailbox?: string;
  /** The path of the app's LiveView socket, for the `http` driver. Default: `/live`. */
  liveSocket?: string;
  /** Receives warnings, such as of duplicate field names. Default: `console.warn`. */
  onWarning?: (message: string) => void;
  /** Set to false to watch the browser. */
  headless?: boolean;
  /** The `ws://` address of a Playwright server, to use in place of a local browser. */
  remote?: string;
}

export interface Settings extends Required<Omit<SessionOptions, "remote">> {
  remote?: string;
  /** The origin first visited. Paths are relative to it. */
  origin: string;
  /** For replay: the origin that was recorded. Requests to it go to `origin` instead. */
  formerOrigin?: string;
  /** For replay: checks that nothing sent to another origin contains a secret. */
  guard?: SecretGuard;
}

/** `setTimeout` fires at once if given more than this. */
const MAX_TIMER_MS = 2 ** 31 - 1;

export function settingsFor(url: string, options: SessionOptions): Settings {
  checkOptions(options, {
    driver: ['"http" or "browser"', (value) => value === "http" || value === "browser"],
    timeout: [
      `from 1 to ${MAX_TIMER_MS}`,
      (value) => COUNT[1](value) && Number(value) > 0 && Number(value) <= MAX_TIMER_MS,
    ],
    wait: COUNT,
    followRedirects: BOOLEAN,
    headers: OBJECT,
    mailbox: STRING,
    liveSocket: STRING,
    onWarning: ["a function", (value) => typeof value === "function"],
    headless: BOOLEAN,
    remote: STRING,
  });
  if (!/^https?:\/\//i.test(url) || !URL.canParse(url)) {
    throw new Error('The first visit needs a full URL, such as "http://localhost:4000/".');
  }
  if (options.remote && options.driver !== "browser") {
    throw new Error('The option "remote" needs { driver: "browser" }.');
  }
  return {
    driver: options.driver ?? "http",
    timeout: options.timeout ?? 10_000,
    wait: options.wait ?? 3_000,
    followRedirects: options.followRedirects ?? true,
    headers: { ...basicAuthorization(new URL(url)), ...lowerCaseKeys(options.headers) },
    mailbox: options.mailbox ?? "/dev/mailbox",
    liveSocket: options.liveSocket ?? "/live",
    onWarning: options.onWarning ?? ((message) => console.warn(`Pipewright: ${message}`)),
    headless: options.headless ?? true,
    remote: options.remote,
    origin: new URL(url).origin,
  };
}

/** Like a browser, keep sending the credentials of `http://name:password@host/`. */
function basicAuthorization({ username, password }: URL): Record<string, string> {
  if (!username && !password) return {};
  const bytes = `${username}:${password}`.replace(/%([\da-f]{2})/gi, (_, hex) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
  return { authorization: `Basic ${btoa(bytes)}` };
}

export function relocate(url: string, { formerOrigin, origin }: Settings): string {
  if (!formerOrigin) return url;
  const { origin: actual, pathname, search, hash } = new URL(url);
  return actual === formerOrigin ? origin + pathname + search + hash : url;
}

export function lowerCaseKeys(headers: Record<string, string> = {}): Record<string, string> {
  return Object.fromEntries(
    Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]),
  );
}
