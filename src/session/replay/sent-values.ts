import {
  decode,
  differences,
  parseJson,
  type Values,
  valuesOfJson,
} from "../../analysis/messages/values.ts";
import { ID_PARAM } from "../../analysis/records/attributes.ts";
import type { Diagnostic } from "../../plan/diagnostics.ts";
import type { Step } from "../../recording/format.ts";
import { isMasked } from "../../recording/secrets/placeholders.ts";
import { looksRandom } from "../../selector/parts/stability.ts";
import type { SentData } from "../driver.ts";

/**
 * Compares what the browser just sent with what the step sent when it was recorded. They differ if
 * a widget needed an interaction that no step replays.
 */
export function compareSent({ effect, unproven }: Step, sent: SentData[]): Diagnostic | undefined {
  const recorded = effect.requests.filter(({ method }) => method !== "GET");
  const [then, now] = [recorded, sent].map((all) => valuesOfRequest(all.at(-1)));
  if (unproven || recorded.length !== sent.length || !then?.size || !now?.size) return undefined;
  const names = differences(then, now).filter((name) => {
    const texts = [then, now].map((values) => JSON.stringify(values.get(name) ?? ""));
    const [wasEmpty, isEmpty] = texts.map((text) => text === '""');
    if (wasEmpty || isEmpty) return wasEmpty !== isEmpty;
    return !ID_PARAM.test(name) && !texts.some((text) => isMasked(text) || looksRandom(text));
  });
  return names.length > 0 ? { kind: "replay-differs", names } : undefined;
}

function valuesOfRequest({ params, body }: SentData = {}): Values {
  return params ? decode(params) : valuesOfJson(parseJson(body ?? ""));
}
