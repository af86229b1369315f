import { attribute, type Element, rootOf } from "../../html/tree.ts";
import { controlType, formOf } from "../../page/controls.ts";
import { elementAt } from "../../recording/address.ts";
import type { GestureStep, Recording, Step } from "../../recording/format.ts";
import { pollsIn } from "./background.ts";
import { isMailbox } from "./content.ts";
import { isEvent, isFetch, isGet, type Message, request, sentBy } from "./messages.ts";
import { allElements, pageReader, type TestPage } from "./pages.ts";

/** A step with its evidence parsed. */
export interface Scene {
  index: number;
  step: Step;
  /** The page that the step was made on. */
  page?: TestPage;
  /** The target, if it is in the test's view of that page. */
  element?: Element;
  /** The target's form. */
  form?: Element;
  /** Why the evidence cannot be trusted. */
  flaw?: string;
  sent: Message[];
  after?: TestPage;
  /** The page before the server sent more on its own. */
  beforeLate?: TestPage;
}

const EDITS = ["fill", "select", "check", "choose", "upload"];
const AGAIN = "Record this step again.";

export function isEdit({ step }: Scene): boolean {
  return EDITS.includes(step.type);
}

export function fieldName({ element }: Scene): string | undefined {
  return element && attribute(element, "name");
}

/** Whether two renders of a page show the same form. */
export function sameForm(one: Element, other: Element): boolean {
  const keys = ["id", "action", "phx-submit", "phx-change"];
  if (rootOf(one) === rootOf(other)) return one === other;
  return keys.every((key) => attribute(one, key) === attribute(other, key));
}

/** Whether the step's page is left by submitting the step's form. */
export function isSubmittedLater({ form, index }: Scene, scenes: Scene[]): boolean {
  for (let at = index; form && at < scenes.length; at++) {
    const later = scenes[at] as Scene;
    const sent = later.sent.find(({ leaves }) => leaves);
    if (!sent) continue;
    return "values" in sent && sent.values.size > 0 && !!later.form && sameForm(form, later.form);
  }
  return false;
}

/** The origin of the app under test. */
export function originOf({ steps: [first] }: Recording): string {
  if (!first) return "";
  const url = first.type === "visit" ? first.url : first.before.url;
  const landed = first.effect.after?.url ?? url;
  // A move to https or to www is still the same app.
  const site = (href: string) => new URL(href).hostname.replace(/^www\./, "");
  return new URL(site(landed) === site(url) ? landed : url).origin;
}

export function scenesOf(recording: Recording, testId?: string): Scene[] {
  const read = pageReader(recording, testId);
  const origin = originOf(recording);
  const isPoll = pollsIn(recording.steps);
  const isPrompted = (each: Message) =>
    !("recorded" in each && each.recorded && isPoll(each.recorded));
  const scenes: Scene[] = [];
  for (const [index, step] of recording.steps.entries()) {
    const away = step.type !== "visit" && isAway(step.before.url, origin);
    const page =
      step.type === "visit" ? scenes.at(-1)?.after : away ? undefined : read(step.before);
    if (page && step.type !== "visit") page.chosen = step.selector;
    scenes.push({
      index,
      step,
      page,
      ...(step.type !== "visit" && !away && locate(step, page)),
      sent: relevant(step, sentBy(step, page?.live ?? false).filter(isPrompted), origin),
      after: read(step.effect.after),
      beforeLate: read(step.effect.late?.first),
    });
  }
  returnDebouncedChanges(scenes);
  scenes.forEach(dropEmptyFiles);
  // What a script looks up as a form is filled, such as whether a name is free, changes nothing.
  for (const scene of scenes.filter(isEdit)) {
    const looksUp =
      scene.sent.length > 0 && scene.sent.every((each) => isFetch(each) && isGet(each));
    if (looksUp && scene.after?.root === scene.page?.root && isSubmittedLater(scene, scenes))
      scene.sent = [];
  }
  return scenes;
}

/** Whether the test can never be on this page. */
function isAway(href: string, origin: string): boolean {
  const url = new URL(href);
  return url.origin !== origin || isMailbox(url.pathname);
}

function locate({ before, target, unproven }: GestureStep, page?: TestPage): Partial<Scene> {
  if (target.frame || unproven === "imported") return {};
  if (!page || (before.view && !page.view)) {
    return { flaw: `The recording lacks the page that this step was made on. ${AGAIN}` };
  }
  const [tree, address] = page.view ? [page.view, target.viewNode] : [page.document, target.node];
  const element = tree && address ? elementAt(tree, address) : undefined;
  if (address && element?.name.toLowerCase() !== target.tag.toLowerCase()) {
    return { flaw: `The recorded page has no <${target.tag}> at ${address}. ${AGAIN}` };
  }
  const found = { element, form: element && formOf(element) };
  if (page.live && !page.view) {
    return {
      ...found,
      flaw: `The LiveView was not seen to connect, so this is unproven. ${AGAIN}`,
    };
  }
  if (!before.fromDom) return found;
  const flaw = `The server's HTML was not captured, and may differ from the browser's. ${AGAIN}`;
  return { ...found, flaw };
}

/** LiveView handles this event itself, so the app never sees it. */
export function clearsFlash(event: { kind: string; event?: string }): boolean {
  return event.event === "lv:clear-flash";
}

/** Leaves out analytics, and what scripts read along the way. */
function relevant(step: Step, sent: Message[], origin: string): Message[] {
  const own = sent.filter((each) =>
    each.kind === "event" ? !clearsFlash(each) : !isFetch(each) || each.url.origin === origin,
  );
  const acts = own.filter((each) => !(isFetch(each) && isGet(each)));
  if (step.type !== "visit") return acts.length > 0 ? acts : own.slice(-1);
  // Back and forward may be answered from the browser's cache.
  const moved = acts.some((each) => each.kind !== "event" && !isFetch(each));
  return moved ? acts : [{ ...request("GET", new URL(step.url)), leaves: true }, ...acts];
}

/** A debounced change is sent during the next step, but belongs to the one that typed it. */
function returnDebouncedChanges(scenes: Scene[]): void {
  const typed = new Map<string | undefined, Scene>();
  for (const scene of scenes) {
    const name = fieldName(scene);
    if (isEdit(scene) && name) typed.set(name, scene);
    scene.sent = scene.sent.filter((message) => {
      const owner = isEvent(message, "change") && typed.get(message.field);
      if (!owner || owner === scene || owner.index < scene.index - 1) return true;
      owner.sent = [message, ...owner.sent.filter((each) => !isEvent(each, "change"))];
      return false;
    });
  }
}

/** Plug does not pass on a file input that was left empty. */
function dropEmptyFiles({ form, sent }: Scene): void {
  const files = form ? allElements(form).filter((each) => controlType(each) === "file") : [];
  for (const { attribs } of files) {
    for (const message of sent) {
      const name = attribs.name ?? "";
      if ("values" in message && String(message.values.get(name)) === "")
        message.values.delete(name);
    }
  }
}
