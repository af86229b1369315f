import { attribute, type Document, type Element, rootOf } from "../../html/tree.ts";
import { formOf } from "../../page/controls.ts";
import type { GestureStep, Recording, Step } from "../../recording/format.ts";
import { elementAt } from "../../recording/pages/address.ts";
import { perQuestion } from "../memo.ts";
import { inputsOfType } from "../select.ts";
import { pollsIn } from "./background.ts";
import { isMailbox } from "./content.ts";
import { clearsFlash, lateMoveOf, sentBy } from "./effects.ts";
import { anyLeaves, isEvent, isFetch, isGet, type Message, request } from "./messages.ts";
import { pageReader, type Reading, type TestPage } from "./pages.ts";

/** A step with its evidence parsed. */
export interface Scene {
  index: number;
  step: Step;
  /** Where a gesture was made, even if the test can never be there. */
  from?: URL;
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
  /** The step that leaves its page: this one, or a later one. */
  exit?: Scene;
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
export function isSubmittedLater({ form, exit }: Scene): boolean {
  const sent = exit?.sent.find(({ leaves }) => leaves);
  const hasValues = !!sent && "values" in sent && sent.values.size > 0;
  return hasValues && !!form && !!exit?.form && sameForm(form, exit.form);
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

export function scenesOf(recording: Recording, reading?: Reading): Scene[] {
  const read = pageReader(recording, reading);
  const origin = originOf(recording);
  const isPoll = pollsIn(recording.steps);
  const isPrompted = (each: Message) =>
    !("recorded" in each && each.recorded && isPoll(each.recorded));
  const scenes: Scene[] = [];
  for (const [index, step] of recording.steps.entries()) {
    const isVisit = step.type === "visit";
    const seen = isVisit ? scenes.at(-1)?.after : read(step.before, step.selector);
    const from = isVisit ? undefined : (seen?.url ?? new URL(step.before.url));
    const away = !!from && isAway(from, origin);
    const page = away ? undefined : seen;
    const { element, form, flaw }: Partial<Scene> = isVisit || away ? {} : locate(step, page);
    scenes.push({
      index,
      step,
      from,
      page,
      element,
      form,
      flaw,
      sent: relevant(step, sentBy(step, page?.live ?? false).filter(isPrompted), origin),
      after: read(step.effect.after),
      beforeLate: read(step.effect.late?.first),
      exit: undefined,
    });
  }
  returnDebouncedChanges(scenes);
  scenes.forEach(dropEmptyFiles);
  for (const scene of scenes.toReversed())
    scene.exit = anyLeaves(scene.sent) ? scene : scenes[scene.index + 1]?.exit;
  // What a script looks up as a form is filled, such as whether a name is free, changes nothing.
  for (const scene of scenes.filter(isEdit)) {
    const looksUp =
      scene.sent.length > 0 && scene.sent.every((each) => isFetch(each) && isGet(each));
    if (looksUp && scene.after?.root === scene.page?.root && isSubmittedLater(scene))
      scene.sent = [];
  }
  return scenes;
}

/** Whether the test can never be on this page. */
function isAway(url: URL, origin: string): boolean {
  return url.origin !== origin || isMailbox(url.pathname);
}

function locate({ before, target, unproven }: GestureStep, page?: TestPage): Partial<Scene> {
  if (target.frame || unproven === "imported") return {};
  if (!page || (before.view && !page.view)) {
    return { flaw: `The recording lacks the page that this step was made on. ${AGAIN}` };
  }
  const [tree, address] = page.view ? [page.view, target.viewNode] : [page.document, target.node];
  const found: Partial<Scene> = tree && address ? foundAt(tree, address) : {};
  if (address && found.element?.name.toLowerCase() !== target.tag.toLowerCase()) {
    return { flaw: `The recorded page has no <${target.tag}> at ${address}. ${AGAIN}` };
  }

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

/** The element at an address, and its form. */
export const foundAt = perQuestion((tree: Document, address: string): Partial<Scene> => {
  const element = elementAt(tree, address);
  return { element, form: element && formOf(element) };
});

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
  for (const { attribs } of form ? inputsOfType(form, "file") : []) {
    for (const message of sent) {
      const name = attribs.name ?? "";
      if ("values" in message && String(message.values.get(name)) === "")
        message.values.delete(name);
    }
  }
}

/** Whether the page that a step leads to at first is a LiveView. Only one of those can move on later. */
export function landsLive({ step, after }: Scene): boolean {
  return !!lateMoveOf(step) || !!after?.live;
}
