import { outerHtml } from "../../html/serialize.ts";
import type { Tab } from "../scope.ts";
import { shorten } from "./explain.ts";

/** A step as the user wrote it. */
export interface Call {
  verb: string;
  /** Its first argument. The others stay out of messages, as they may be passwords. */
  subject: unknown;
  /** The stack trace of the user's call. */
  site: { stack?: string };
}

export class StepError extends Error {
  override name = "StepError";
}

export function callTo(
  method: (...args: never[]) => unknown,
  verb: string,
  subject: unknown,
): Call {
  const site = {};
  Error.captureStackTrace(site, method);
  return { verb, subject, site };
}

/** An error that names the step and the page, with a stack that points at the user's line. */
export function stepError(error: unknown, { verb, subject, site }: Call, tab?: Tab): StepError {
  const reason = error instanceof Error ? error.message : String(error);
  const cause = error instanceof Error ? error.cause : undefined;
  const failure = new StepError(
    `${verb}(${describeArgument(subject)}) failed${describePage(tab)}: ${reason}`,
    cause ? { cause } : undefined,
  );
  failure.stack = `${failure.name}: ${failure.message}${site.stack?.replace(/^.*/, "") ?? ""}`;
  // `pipewright export --run` listens here, to show the page that a failed test saw.
  const listener = Reflect.get(globalThis, Symbol.for("pipewright.failedOn"));
  if (tab) listener?.(outerHtml(tab.driver.page.tree));
  return failure;
}

function describeArgument(value: unknown): string {
  if (value === undefined) return "";
  return shorten(literal(value), 120);
}

/** Formats a value as a JavaScript literal. */
function literal(value: unknown, depth = 0): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "object" || value === null || value instanceof RegExp) return String(value);
  if (depth > 2) return "…";
  if (Array.isArray(value)) return `[${value.map((item) => literal(item, depth + 1)).join(", ")}]`;
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  const fields = entries.map(([key, item]) => `${key}: ${literal(item, depth + 1)}`);
  return fields.length > 0 ? `{ ${fields.join(", ")} }` : "{}";
}

function describePage(tab: Tab | undefined): string {
  if (!tab || tab.driver.page.url === "about:blank") return "";
  const { page, response } = tab.driver;
  return ` on ${new URL(page.url).pathname}${response.status >= 300 ? ` (status ${response.status})` : ""}`;
}
