import type { Element } from "../../../html/tree.ts";
import { defaultButton, fieldKind, isSubmitButton } from "../../../page/controls.ts";
import { passwordFields, wasRejected } from "../../evidence/accounts.ts";
import {
  agree,
  isEvent,
  type Message,
  realDifferences,
  sameHandler,
} from "../../evidence/messages.ts";
import type { TestPage } from "../../evidence/pages.ts";
import { isEdit, type Scene, sameForm } from "../../evidence/scenes.ts";
import { allElements, only } from "../../select.ts";
import { triggeredForm } from "../live-view-test/model.ts";
import { type Candidate, type Context, clickCandidates, submitCandidate } from "./calls.ts";
import { editCandidate } from "./edits.ts";
import { triggeredSubmit } from "./forms.ts";

/** Natural calls, in order, and how many of the recorded messages they send. */
export interface Plan {
  calls: { scene: Scene; candidate: Candidate }[];
  count: number;
}

/** The element on this page that a step edited on an earlier render of it. */
function editedField({ element, page: then }: Scene, page: TestPage): Element | undefined {
  if (!element || then?.root === page.root) return element;
  const { id, name, type, value } = element.attribs;
  const isChoice = type === "checkbox" || type === "radio";
  const same = allElements(page.root).filter(
    ({ attribs }) =>
      attribs.name === name && attribs.type === type && (!isChoice || attribs.value === value),
  );
  return only(same) ?? same.find(({ attribs }) => id && attribs.id === id);
}

/** The calls for edits that have sent nothing so far. An edit that no call can make is left out. */
export function planEdits(context: Context, edits: Scene[]): Plan["calls"] {
  const calls: Plan["calls"] = [];
  for (const scene of edits) {
    const field = editedField(scene, context.page);
    const active = calls.at(-1)?.candidate.active ?? context.active;
    const candidate = field && editCandidate({ ...context, active }, field, scene);
    if (candidate) calls.push({ scene, candidate });
  }
  return calls;
}

/**
 * The step in PhoenixTest's own words, if they send what the browser sent. The library remembers
 * one form at a time, so a form's waiting edits come just before the call that sends them.
 */
export function planStep(context: Context, scene: Scene, messages: Message[]): Plan | undefined {
  const { form } = scene;
  const inForm = (edit: Scene) => form && edit.form && sameForm(edit.form, form);
  const waiting = context.script.unsent.filter(inForm);
  const [first] = messages;
  const ownEvent = isEdit(scene) && (isEvent(first, "change") || isEvent(first, "click"));
  const edits = planEdits(context, ownEvent ? waiting.filter((each) => each !== scene) : waiting);
  if (!ownEvent)
    return (
      planAction(context, scene, messages, edits) ??
      planAction(context, scene, messages, inPageOrder(context, waiting))
    );

  const active = edits.at(-1)?.candidate.active ?? context.active;
  const candidate = scene.element && editCandidate({ ...context, active }, scene.element, scene);
  if (!candidate) return undefined;
  const calls = [...edits, { scene, candidate }];
  if (scene.step.type === "upload") return { calls, count: 1 };
  const sent = withTrigger(candidate, scene, messages, context.page);
  return sent?.length && agree(sent, messages) ? { calls, count: sent.length } : undefined;
}

/** A browser sends a list's values in the page's order, and the library in the order of the calls. */
function inPageOrder(context: Context, edits: Scene[]): Plan["calls"] {
  const all = allElements(context.page.root);
  const place = (edit: Scene) => all.indexOf(editedField(edit, context.page) as Element);
  return planEdits(
    context,
    edits.toSorted((one, other) => place(one) - place(other)),
  );
}

function planAction(
  context: Context,
  scene: Scene,
  messages: Message[],
  edits: Plan["calls"],
  mayBlank = true,
): Plan | undefined {
  const now = { ...context, active: edits.at(-1)?.candidate.active ?? context.active };
  for (const candidate of actions(now, scene)) {
    const sent = withTrigger(candidate, scene, messages, context.page);
    if (!sent?.every((each, index) => messages[index] && sameHandler(each, messages[index])))
      continue;
    const count = sent.length;
    const plan = { calls: [...edits, { scene, candidate }], count };
    if (!agree(sent.slice(0, -1), messages)) continue;
    const [simulated, recorded] = [sent[count - 1], messages[count - 1]] as [Message, Message];
    const names = realDifferences(simulated, recorded);
    if (names.every((name) => isHarmless(name, simulated, recorded, scene))) return plan;
    const blanks = mayBlank && blankEdits(now, scene, names, recorded);
    const retried = blanks && planAction(context, scene, messages, [...edits, ...blanks], false);
    if (retried) return retried;
  }
  return undefined;
}

function* actions(context: Context, { step, element, form }: Scene): Generator<Candidate> {
  if (step.type === "click" && element) yield* clickCandidates(context, element);
  if (!form || (step.type === "click" && element && !isSubmitButton(element))) return;
  const submit = submitCandidate(context, form);
  if (submit) yield submit;
  const button = step.type === "submit" && defaultButton(form);
  if (button) yield* clickCandidates(context, button);
}

/** The library follows `phx-trigger-action` on its own, whatever the event was. */
function withTrigger(
  { sent, active }: Candidate,
  scene: Scene,
  messages: Message[],
  page: TestPage,
) {
  const form = sent.length > 0 && triggeredForm(messages.slice(sent.length - 1), page, scene.form);
  if (!form) return sent;
  const request = triggeredSubmit(form, page, active);
  return request && [...sent, ...request];
}

/**
 * The library leaves out an empty field that was not touched. A changeset that accepts the form
 * cannot tell. One that refuses it can, as can a handler that matches on the key, such as a login's.
 */
function isHarmless(name: string, simulated: Message, recorded: Message, scene: Scene): boolean {
  if (simulated.kind !== "request" || recorded.kind !== "request" || !scene.form) return false;
  if (simulated.values.has(name) || recorded.values.get(name) !== "") return false;
  const parent = /^(.+\[)[^[]+\]$/.exec(name)?.[1];
  const hasSibling =
    !!parent && [...simulated.values.keys()].some((each) => each.startsWith(parent));
  const accepted = !!recorded.recorded?.redirects.length && !wasRejected(scene);
  return (
    hasSibling && accepted && recorded.method !== "GET" && passwordFields(scene.form).length === 0
  );
}

/** `fill_in(label, with: "")` for each field that the browser sent empty and the library omits. */
function blankEdits(context: Context, scene: Scene, names: string[], recorded: Message) {
  const calls: Plan["calls"] = [];
  for (const name of names) {
    const field =
      scene.form && only(allElements(scene.form).filter(({ attribs }) => attribs.name === name));
    if (
      !field ||
      fieldKind(field) !== "text" ||
      !("values" in recorded) ||
      recorded.values.get(name) !== ""
    )
      return undefined;
    const active = calls.at(-1)?.candidate.active ?? context.active;
    const candidate = editCandidate({ ...context, active }, field);
    if (!candidate) return undefined;
    calls.push({ scene, candidate });
  }
  return calls;
}
