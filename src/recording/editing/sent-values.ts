import { controlsOf, formOf } from "../../page/controls.ts";
import { textPairs } from "../../page/encode.ts";
import { formEntries } from "../../page/entries.ts";
import { Fields } from "../../page/fields.ts";
import type { Params, Recording, Step, StepTarget } from "../format.ts";
import { elementOf, treesOf } from "../pages/snapshot.ts";
import { enteredBy, isFieldStep, loadsPage, valueLifetime } from "./field-values.ts";

// Export checks each step against what the browser sent. So when a field's step is edited, the
// requests that carried its value must change too, or export would restore the old value.

/** How a step changes the values that its form sends under one name. */
export interface ValueChange {
  target: StepTarget;
  name: string;
  removed: string[];
  added: string[];
  /** The names of all the form's fields. They identify the form's requests. */
  formNames: string[];
}

export function reversed(change: ValueChange): ValueChange {
  return { ...change, removed: change.added, added: change.removed };
}

/**
 * The change that `step` makes after the `earlier` steps, or compared with the step that it
 * `replaces`. Undefined if it is not on a form's field.
 */
export function valueChange(
  recording: Recording,
  earlier: Step[],
  step: Step,
  replaces?: Step,
): ValueChange | undefined {
  if (!isFieldStep(step)) return undefined;
  const { before, target } = step;
  const trees = treesOf(recording, before);
  const field = elementOf(trees, target);
  const form = field && formOf(field);
  const name = field?.attribs.name;
  if (!form || !name) return undefined;

  const fields = new Fields();
  const page = { url: before.url, tree: trees.page, encoding: "utf-8", fields };
  const sent = () => valuesNamed(name, textPairs(formEntries(page, form)));
  const sinceLoad = earlier.slice(earlier.findLastIndex(loadsPage) + 1).filter(isFieldStep);
  for (const each of sinceLoad.filter((each) => each.before.view === before.view)) {
    const element = elementOf(trees, each.target);
    if (element) fields.enter(element, enteredBy(each, element));
  }
  if (replaces) fields.enter(field, enteredBy(replaces, field));
  const old = sent();
  fields.enter(field, enteredBy(step, field));
  const now = sent();
  const formNames = controlsOf(form).flatMap(({ attribs }) => attribs.name ?? []);
  return { target, name, removed: without(old, now), added: without(now, old), formNames };
}

/** Applies a change to the requests and events of the steps during which the field holds the value. */
export function withValueChange(
  steps: Step[],
  change: ValueChange | undefined,
  lifetime = change && valueLifetime(steps, change.target),
): Step[] {
  if (!change) return steps;
  const urls = new Map<string, string>();
  const inUrl = (href: string): string => {
    const url = new URL(href);
    const params = [...url.searchParams];
    const changed = inParams(params, change);
    if (changed === params) return href;
    url.search = String(new URLSearchParams(changed));
    urls.set(href, url.href);
    return url.href;
  };
  const inMessage = <Message extends object>(message: Message): Message =>
    "params" in message && message.params
      ? { ...message, params: inParams(message.params as Params, change) }
      : message;

  return steps.map((step, index) => {
    if (!lifetime?.[index]?.maySend) return withUrls(step, urls);
    const { effect } = step;
    const requests = effect.requests.map((each) => inMessage({ ...each, url: inUrl(each.url) }));
    const events = effect.events.map(inMessage);
    return withUrls({ ...step, effect: { ...effect, requests, events } }, urls);
  });
}

function inParams(params: Params, { name, removed, added, formNames }: ValueChange): Params {
  const values = valuesNamed(name, params);
  const ofThisForm = params.some(([each]) => each !== "_csrf_token" && formNames.includes(each));
  if (!ofThisForm || without(removed, values).length > 0) return params;
  const pairs = [...without(values, removed), ...added].map((value): Params[0] => [name, value]);
  const at = params.findIndex(([each]) => each === name);
  return params.filter(([each]) => each !== name).toSpliced(at < 0 ? Infinity : at, 0, ...pairs);
}

function valuesNamed(name: string, params: Params): string[] {
  return params.flatMap(([each, value]) => (each === name ? [value] : []));
}

/** A GET form puts its values in the URL, which later snapshots repeat. */
function withUrls(step: Step, urls: Map<string, string>): Step {
  if (urls.size === 0) return step;
  const swap = (key: string, value: string) => (key === "url" && urls.get(value)) || value;
  return JSON.parse(JSON.stringify(step), swap);
}

/** Removes one occurrence of each of `taken`. */
function without(values: string[], taken: string[]): string[] {
  const left = [...values];
  for (const value of taken) if (left.includes(value)) left.splice(left.indexOf(value), 1);
  return left;
}
