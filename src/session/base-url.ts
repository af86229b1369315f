import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";

/**
 * The URL in the environment variable `BASE_URL`, or else `fallback`. Vitest overwrites that
 * variable with Vite's base path, so there we read the value that the process started with.
 */
export function baseUrl(fallback: string): string {
  const isPath = (value?: string) => /^\.?\//.test(value ?? "");
  const { BASE_URL: current } = process.env;
  const given = isPath(current) ? valueAtStart() : current;
  if (!given || isPath(given)) return fallback;
  if (/^https?:\/\//i.test(given) && URL.canParse(given)) return given;
  throw new Error(`BASE_URL must be a full URL, such as "${fallback}", not "${given}".`);
}

function valueAtStart(): string | undefined {
  if (process.platform === "win32") {
    console.warn(
      "Pipewright: Vitest hides BASE_URL on Windows. To use it, add " +
        "`test: { env: { BASE_URL: process.env.BASE_URL } }` to Vitest's config.",
    );
    return undefined;
  }
  const variables =
    process.platform === "linux"
      ? readFileSync("/proc/self/environ", "utf8").split("\0")
      : execFileSync("ps", ["eww", "-o", "command=", "-p", String(process.pid)], {
          encoding: "utf8",
        }).split(/\s/);
  return variables.find((each) => each.startsWith("BASE_URL="))?.slice("BASE_URL=".length);
}
