import type { Params, Recording, Step } from "../format.ts";
import { type FillStep, fieldOf, type Holding, isSameTarget } from "./field-values.ts";
import { type ValueChange, valueChange, withValueChange } from "./sent-values.ts";

/**
 * Returns the steps from `index` on, with `step` replaced by `changed`, and the new text in the
 * requests and events that sent the old text.
 */
export function withTextSent(
  recording: Recording,
  index: number,
  [step, changed]: [FillStep, FillStep],
  lifetime: Holding[],
): Step[] {
  const later = recording.steps.slice(index + 1);
  const holding = lifetime.map((each, at) =>
    step.sentByChance?.includes(at) ? { ...each, maySend: false } : each,
  );
  const senders = [step, ...later].filter((_, at) => holding[at]?.maySend);
  const name = fieldOf(recording, step)?.attribs.name ?? onlyNameWith(step.value, senders);
  const change = textChange(recording, index, [step, changed], name);

  // Note the steps that already sent the new text, so that the next edit leaves them alone.
  const sends = (each: Step, values: string[] = []) =>
    paramsOf(each).some((param) => param[0] === name && values.includes(param[1]));
  const byChance = [step, ...later].flatMap((each, at) => {
    const isOwn = holding[at]?.maySend && sends(each, change?.removed);
    return lifetime[at]?.maySend && !isOwn && sends(each, change?.added) ? at : [];
  });
  const own = { ...changed, sentByChance: byChance.length > 0 ? byChance : undefined };
  return withValueChange([own, ...later], change, holding).map((each, at) =>
    holding[at]?.maySend ? withTextInPayloads(each, step, changed.value, name) : each,
  );
}

function textChange(
  recording: Recording,
  index: number,
  [step, changed]: [FillStep, FillStep],
  name: string | undefined,
): ValueChange | undefined {
  // Prefer `valueChange`, which normalizes the text as a browser does.
  const change = valueChange(recording, recording.steps.slice(0, index), changed, step);
  if (change?.formNames.includes(change.name) || name === undefined) return change;
  const { target } = changed;
  return { target, name, removed: [step.value], added: [changed.value], formNames: [name] };
}

/** Finds the param by value, for a rich-text editor whose script fills a hidden field. */
function onlyNameWith(value: string, steps: Step[]): string | undefined {
  const params = steps.flatMap(paramsOf).filter((param) => param[1] === value);
  const [name, other] = new Set(params.map(([name]) => name));
  return other === undefined ? name : undefined;
}

function paramsOf({ effect: { requests, events } }: Step): Params {
  return [
    ...requests.flatMap(({ url, params = [] }) => [...new URL(url).searchParams, ...params]),
    ...events.flatMap((event) => (event.kind === "event" && event.params) || []),
  ];
}

/**
 * Changes the text that `typed` entered where it is sent without a form: as the `value` of the
 * field's own LiveView event, or under the field's `name` in a JSON body.
 */
function withTextInPayloads(step: Step, typed: FillStep, text: string, name?: string): Step {
  const swap = (wanted?: string) => (key: string, value: unknown) =>
    key === wanted && value === typed.value ? text : value;
  const isOnField = step.type !== "visit" && isSameTarget(step.target, typed.target);
  const events = step.effect.events.map((event) =>
    event.kind === "event" && event.value && isOnField
      ? { ...event, value: JSON.parse(JSON.stringify(event.value), swap("value")) }
      : event,
  );
  // "product[name]" is sent as { product: { name } }.
  const key = name?.match(/[^[\]]+(?=\]?$)/)?.[0];
  const requests = step.effect.requests.map((request) => {
    const { body } = request;
    if (!body?.includes(JSON.stringify(typed.value))) return request;
    try {
      return { ...request, body: JSON.stringify(JSON.parse(body, swap(key))) };
    } catch {
      return request;
    }
  });
  return { ...step, effect: { ...step.effect, events, requests } };
}
