import { quote, shorten } from "../errors/explain.ts";
import { bodyText, type HttpResponse, mediaType } from "../messages.ts";
import { BOOLEAN, checkOptions } from "../validate.ts";
import { isValue } from "./elements.ts";
import type { CheckResult } from "./responses.ts";

export function jsonOf(response: HttpResponse): unknown {
  const text = bodyText(response);
  try {
    return JSON.parse(text);
  } catch {
    throw new Error(
      `The response is not JSON. It is ${mediaType(response)}: ${quote(shorten(text, 200))}`,
    );
  }
}

export function hasJson(
  response: HttpResponse,
  wanted: unknown,
  options: { exact?: boolean },
): CheckResult {
  checkOptions(options, { exact: BOOLEAN });
  const actual = jsonOf(response);
  const difference = firstDifference(actual, wanted, options.exact ?? false, "$");
  const show = (value: unknown) => shorten(showJson(value), 400);
  return {
    holds: !difference,
    wanted: `the JSON ${show(wanted)}`,
    actual: `${difference ? `${difference}. In full, ` : ""}it is ${show(actual)}`,
  };
}

/** An object may have more keys than wanted, unless `exact`. A RegExp matches a string. */
function firstDifference(
  actual: unknown,
  wanted: unknown,
  exact: boolean,
  at: string,
): string | undefined {
  const differs = () => `${at} is ${shorten(showJson(actual))}, not ${shorten(showJson(wanted))}`;
  if (wanted instanceof RegExp)
    return typeof actual === "string" && isValue(actual, wanted) ? undefined : differs();
  if (!isObject(actual) || !isObject(wanted)) return actual === wanted ? undefined : differs();
  if (Array.isArray(actual) !== Array.isArray(wanted)) return differs();
  const keys = Object.keys(exact || Array.isArray(wanted) ? { ...wanted, ...actual } : wanted);
  for (const key of keys) {
    const difference = firstDifference(actual[key], wanted[key], exact, `${at}.${key}`);
    if (difference) return difference;
  }
  return undefined;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

function showJson(value: unknown): string {
  return (
    JSON.stringify(value, (_, part) => (part instanceof RegExp ? String(part) : part)) ?? "absent"
  );
}
