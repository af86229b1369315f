import type { Element } from "../../html/tree.ts";
import { controlsOf, formOf, optionsOf } from "../../page/controls.ts";
import { textPairs } from "../../page/encode.ts";
import { formEntries } from "../../page/entries.ts";
import { type Entered, Fields, optionValue } from "../../page/fields.ts";
import type { Params, Recording, Step } from "../format.ts";
import { elementOf, treesOf } from "../pages/snapshot.ts";

// Export proves a step against what the browser sent. So when a field's step is edited, the
// requests that carried its value must change with it, or export would restore the old value.

/** What a step does to the values that its form sends under one name. */
export interface ValueChange {
  name: string;
  removed: string[];
  added: string[];
  /** All the form's names, by which its requests are known. */
  formNames: string[];
}

const FIELD_STEPS = ["fill", "select", "check", "choose", "upload"] as const;

export type FieldStep = Extract<Step, { type: (typeof FIELD_STEPS)[number] }>;

export function isFieldStep(step: Step): step is FieldStep {
  return FIELD_STEPS.some((type) => type === step.type);
}

export function reversed(change: ValueChange): ValueChange {
  return { ...change, removed: change.added, added: change.removed };
}

/** The change that `step` makes after the `earlier` steps. None if it is not on a form's field. */
export function valueChange(
  recording: Recording,
  earlier: Step[],
  step: Step,
): ValueChange | undefined {
  if (!isFieldStep(step)) return undefined;
  const trees = treesOf(recording, step.before);
  const field = elementOf(trees, step.target);
  const form = field && formOf(field);
  const name = field?.attribs.name;
  if (!form || !name) return undefined;

  const fields = new Fields();
  const page = { url: step.before.url, tree: trees.page, encoding: "utf-8", fields };
  const sent = () =>
    textPairs(formEntries(page, form)).flatMap(([each, value]) => (each === name ? [value] : []));
  const sinceLoad = earlier.slice(earlier.findLastIndex(loadsPage) + 1).filter(isFieldStep);
  for (const each of sinceLoad.filter(({ before }) => before.view === step.before.view)) {
    const element = elementOf(trees, each.target);
    if (element) fields.enter(element, enteredBy(each, element));
  }
  const old = sent();
  fields.enter(field, enteredBy(step, field));
  const now = sent();
  const formNames = controlsOf(form).flatMap(({ attribs }) => attribs.name ?? []);
  return { name, removed: without(old, now), added: without(now, old), formNames };
}

/** The steps as they would have gone, up to where the field is entered anew or its page is left. */
export function withValueChange(steps: Step[], change: ValueChange | undefined): Step[] {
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

  let carried = true;
  return steps.map((step) => {
    if (!carried) return urls.size > 0 ? withUrls(step, urls) : step;
    const { effect } = step;
    const requests = effect.requests.map((each) => inMessage({ ...each, url: inUrl(each.url) }));
    // A form that comes back with errors is sent again with the same values.
    const rejected = effect.requests.every((each) => each.params && each.redirects.length === 0);
    carried = (rejected || !loadsPage(step)) && !effect.events.some(({ kind }) => kind !== "event");
    const events = effect.events.map(inMessage);
    return withUrls({ ...step, effect: { ...effect, requests, events } }, urls);
  });
}

function inParams(params: Params, { name, removed, added, formNames }: ValueChange): Params {
  const values = params.flatMap(([each, value]) => (each === name ? [value] : []));
  const ofThisForm = params.some(([each]) => each !== "_csrf_token" && formNames.includes(each));
  if (!ofThisForm || without(removed, values).length > 0) return params;
  const pairs = [...without(values, removed), ...added].map((value): Params[0] => [name, value]);
  const at = params.findIndex(([each]) => each === name);
  return params.filter(([each]) => each !== name).toSpliced(at < 0 ? Infinity : at, 0, ...pairs);
}

function withUrls(step: Step, urls: Map<string, string>): Step {
  if (urls.size === 0) return step;
  const swap = (key: string, value: string) => (key === "url" && urls.get(value)) || value;
  return JSON.parse(JSON.stringify(step), swap);
}

function loadsPage({ type, effect }: Step): boolean {
  return type === "visit" || effect.requests.some(({ kind }) => kind === "document");
}

export function enteredBy(step: Step, field: Element): Entered {
  switch (step.type) {
    case "fill":
      return { value: step.value };
    case "select": {
      const values = step.options.map(({ value }) => value);
      return { selected: optionsOf(field).filter((each) => values.includes(optionValue(each))) };
    }
    case "upload":
      return { files: step.files.map((file) => ({ ...file, bytes: new Uint8Array() })) };
    default:
      return { checked: step.type !== "check" || step.checked };
  }
}

/** Takes each of `taken` out once. */
function without(values: string[], taken: string[]): string[] {
  const left = [...values];
  for (const value of taken) if (left.includes(value)) left.splice(left.indexOf(value), 1);
  return left;
}
