// One choice in a live_select field sends a dozen events over several steps, mostly to render the
// list. This merges them into one message, on the step that completes the choice.

import type { Element } from "../../html/tree.ts";
import type { Step } from "../../recording/format.ts";
import { plainText } from "../pages/content.ts";
import { iterateSteps, pinElements } from "../pages/folding.ts";
import { liveSelectsIn, mayHaveLiveSelect, selectionIn } from "../pages/live-select.ts";
import { allElements, select } from "../pages/select.ts";
import type { TestPage } from "../pages/test-page.ts";
import type { EventMessage, LiveSelectAct, Message } from "./messages.ts";

type Draft = Step & {
  index: number;
  sent: Message[];
  page?: TestPage;
  after?: TestPage;
  element?: Element;
  partOfChoice?: boolean;
};

/** What has happened in a field since its last choice. */
interface Progress {
  search?: { step: Draft; message: EventMessage };
  /** How far down the list the arrow keys have gone. */
  position?: number;
}

export function gatherLiveSelects(steps: Draft[]): void {
  const progress = new Map<string, Progress>();
  for (const step of iterateSteps("Reading the fields", steps)) {
    const components = [step.page, step.after].flatMap(liveSelectsOn);
    if (components.length === 0) continue;
    for (const message of [...step.sent]) {
      if (message.kind !== "event" || message.liveSelect) continue;
      const component = components.find((each) => concerns(message, each));
      if (component) take(message, component, step, steps[step.index + 1], progress);
      else if (step.page) useRenderedTexts(message, step.page);
    }
  }
  for (const step of iterateSteps("Reading the fields", steps)) {
    const { element, page, sent } = step;
    const isInField = (each: Element) => !!element && allElements(each).includes(element);
    if (sent.length === 0 && liveSelectsOn(page).some(isInField)) step.partOfChoice = true;
  }
}

function liveSelectsOn(page?: TestPage): readonly Element[] {
  return page?.live && mayHaveLiveSelect(page) ? liveSelectsIn(page.root) : [];
}

/** Whether the event targets the component, requests its options, or is its field's change. */
function concerns({ component, event, values, field }: EventMessage, root: Element): boolean {
  if (String(component) === root.attribs["data-phx-component"]) return true;
  if (event === "live_select_change") return values.get("id") === root.attribs.id;
  return !!field && allElements(root).some(({ attribs }) => attribs.name === field);
}

/** Sends each text input as rendered: the hook sets it, and the real value is in the hidden one. */
function useRenderedTexts({ values }: EventMessage, { root }: TestPage): void {
  const inputs = liveSelectsIn(root).flatMap((each) => select(each, 'input[type="text"]'));
  for (const { attribs } of inputs)
    if (attribs.name && values.has(attribs.name)) values.set(attribs.name, attribs.value ?? "");
}

function take(
  message: EventMessage,
  component: Element,
  step: Draft,
  next: Draft | undefined,
  progress: Map<string, Progress>,
): void {
  const { event, values } = message;
  const field = component.attribs["data-field"] ?? "";
  const known = progress.get(field) ?? {};
  progress.set(field, known);
  const key = event === "keydown" ? values.get("key") : undefined;
  const isOwn = String(message.component) === component.attribs["data-phx-component"];

  if (event === "live_select_change") {
    drop(known.search);
    message.liveSelect = { field, type: String(values.get("text")) };
    known.search = { step, message };
    known.position = 0;
    return;
  }
  const isChoice = event === "option_click" || (key === "Enter" && !!known.position);
  const changesValue = isChoice || key === "Enter" || /^(option_remove|clear)$/.test(event);
  // If the server set the value itself, the form's change is the only message to keep.
  if (!isOwn && !step.sent.some((each) => each.kind === "event" && each.liveSelect)) return;
  drop({ step, message });
  const options = select(component, "li [data-idx]");
  if (key === "ArrowDown") known.position = Math.min((known.position ?? 0) + 1, options.length);
  if (key === "ArrowUp" && known.position) known.position = Math.max(known.position - 1, 1);
  if (!isOwn || !changesValue) return;

  // An option is chosen on mousedown, so the event precedes the click step that it belongs to.
  const owner = event === "option_click" && next?.type === "click" ? next : step;
  const act: LiveSelectAct = { field, type: known.search?.message.liveSelect?.type };
  const shown = liveSelectsIn(owner.after?.root ?? component).find(
    (each) => each.attribs["data-field"] === field,
  );
  const chosen = isChoice && shown ? selectionIn(shown).at(-1) : undefined;
  const active = isChoice ? options[(known.position ?? 0) - 1] : undefined;
  const seen =
    owner !== step && owner.type === "click" ? owner.target.name : active && plainText(active);
  // An option may show more than its label.
  const label = chosen && (!seen || seen.includes(chosen.label)) ? chosen.label : seen;
  pinElements(chosen?.input);
  if (label) Object.assign(act, { choose: label, input: chosen?.input });
  drop(known.search);
  progress.delete(field);
  const own = { ...message, type: "hook", liveSelect: { ...act, pushes: !label } };
  owner.sent = [own, ...owner.sent];
}

function drop(found?: { step: Draft; message: Message }): void {
  if (found) found.step.sent = found.step.sent.filter((each) => each !== found.message);
}
