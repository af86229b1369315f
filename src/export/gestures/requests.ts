import { isInBackground } from "../../analysis/messages/effects.ts";
import type { EventMessage, Message } from "../../analysis/messages/messages.ts";
import { parseJson } from "../../analysis/messages/values.ts";
import { pathAndQuery } from "../../analysis/pages/test-page.ts";
import type { AnalyzedStep } from "../../analysis/steps.ts";
import type { PlanContext } from "../../plan/context.ts";
import { TOKEN } from "../../recording/secrets/placeholders.ts";
import type { Request } from "../../recording/step-parts.ts";
import { mapStrings, type Navigation, type RequestData } from "./calls.ts";

/** A path on the app, or else the whole URL. */
export function relativeUrl(url: URL, origin: string): string {
  // A path that begins with two slashes would name a host.
  const path = pathAndQuery(url).replace(/^\/\//, "/.//") + url.hash;
  return url.origin === origin ? path : url.href;
}

/** The address for a call, with a placeholder for each id that differs in the test. */
export function addressFor(url: URL, step: AnalyzedStep, { ids, analysis }: PlanContext): string {
  return ids.inUrl(relativeUrl(url, analysis.origin), step);
}

/** Form or JSON values, with a placeholder for each id that differs in the test. */
export function withIds<Data>(data: Data, step: AnalyzedStep, { ids }: PlanContext): Data {
  return mapStrings(data, (text, key) => ids.inField(key, text, step) ?? text);
}

/** Recorded messages as direct calls. If one cannot be resent, reports why and returns nothing. */
export function directCalls(
  messages: Message[],
  step: AnalyzedStep,
  context: PlanContext,
): Navigation[] | undefined {
  const calls: Navigation[] = [];
  for (const message of messages) {
    if (message.kind === "event") {
      context.report(step, { kind: "script-event", event: message.event });
      return undefined;
    }
    const call = directCall(message, step, context);
    if (JSON.stringify(call).includes(TOKEN)) {
      context.report(step, { kind: "script-token" });
      return undefined;
    }
    calls.push(call);
  }
  if (calls.length > 0) context.report(step, { kind: "script-request" });
  return calls;
}

function directCall(
  message: Exclude<Message, EventMessage>,
  step: AnalyzedStep,
  context: PlanContext,
): Navigation {
  const url = addressFor(message.url, step, context);
  const recorded = message.kind === "request" ? message.recorded : undefined;
  const background = isInBackground(step, message) || undefined;
  if (!recorded || (recorded.method === "GET" && !background)) return { verb: "visit", url };
  const payload = withIds(payloadOf(recorded), step, context);
  return { verb: "request", method: recorded.method, url, options: { ...payload, background } };
}

/** The session sends its own CSRF token. */
function payloadOf({ params, body }: Request): RequestData {
  const json = body === undefined ? undefined : parseJson(body);
  if (json && typeof json === "object")
    return { json: Array.isArray(json) ? json : { ...json, _csrf_token: undefined } };
  const pairs = params?.filter(([name]) => name !== "_csrf_token");
  if (!pairs) return { body };
  const byName = Object.fromEntries(pairs);
  // An object would merge repeated names, and put numeric ones first.
  return {
    form: JSON.stringify(Object.entries(byName)) === JSON.stringify(pairs) ? byName : pairs,
  };
}
