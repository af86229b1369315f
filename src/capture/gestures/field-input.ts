import type { Action } from "../../recording/journal/entries.ts";
import {
  controlOf,
  filesOf,
  isEditable,
  isField,
  isToggle,
  originOf,
  shadowRootOf,
} from "../elements/controls.ts";
import { describeElement } from "../elements/describe.ts";
import type { SecretFields } from "../elements/secret-fields.ts";
import { contains, selfAndAncestors } from "./ancestors.ts";
import type { Watch } from "./gesture.ts";
import type { Author } from "./input-source.ts";

/** When to read a text that a script may write: at once, and after an editor's next render. */
const REREAD_MS = [0, 100];

/** What the person enters in fields and rich-text areas. */
export class FieldInput {
  #watch: Watch;
  #secrets: SecretFields;
  /** The label that the pointer pressed last. */
  #label?: HTMLLabelElement;

  constructor(watch: Watch, secrets: SecretFields, authorOf: (input: Event) => Author) {
    this.#watch = watch;
    this.#secrets = secrets;
    const { hear, on } = watch;
    hear("input", (event) => this.#input(event, authorOf(event)));
    on("pointerdown", (event) => {
      const control = controlOf(event);
      this.#label = control instanceof HTMLLabelElement ? control : undefined;
    });
    // Editors and input masks cancel these and write the text themselves, with no `input` event.
    for (const type of ["beforeinput", "paste", "cut"] as const)
      on(type, (event) => authorOf(event) !== "page" && this.#expectText(event));
    for (const type of ["beforeinput", "input"] as const)
      on(type, (event) => authorOf(event) === "person" && this.#noteClosedRoot(event));
    on("keydown", (event) => /^(.|Backspace|Delete)$/u.test(event.key) && this.#expectText(event));
  }

  #input(event: Event, author: Author): void {
    const element = author === "page" ? undefined : fieldOf(event);
    const action = element && this.#actionOn(element);
    if (!element || !action) return;
    if (author === "unattended") this.#watch.report({ element, action, unattended: true });
    else if (!isToggle(element)) {
      this.#enter(element, action);
      this.#expectText(event);
    } else {
      const last = this.#watch.last();
      const revises = last?.element === element && last.action.type === "click";
      const label = standIn(element, this.#label);
      this.#watch.report({ element, action, revises, other: label && describeElement(label) });
    }
  }

  /** Input that seems to come from no field is from one that the element hides. */
  #noteClosedRoot(event: Event): void {
    const element = originOf(event);
    if (!element || isField(element) || isEditable(element)) return;
    if (shadowRootOf(element)?.mode !== "closed") return;
    const report = () => {
      const last = this.#watch.last();
      const revises = last?.element === element && last.action.type === "click";
      this.#watch.report({ element, action: { type: "click", closedRoot: true }, revises });
    };
    if (navigator.userActivation.isActive) report();
    // A picker may stay open for longer than the person counts as active. Its event is still under
    // way at the next microtask, while one that a script set off is over by then.
    else queueMicrotask(() => event.eventPhase !== Event.NONE && report());
  }

  #enter(element: Element, action: Action): void {
    const last = this.#watch.last();
    const revises =
      last?.element === element && last.action.type === "fill" && action.type === "fill";
    this.#watch.report({ element, action, revises });
  }

  /** Reports the text that the page writes in its own listener, which runs after ours. */
  #expectText(event: Event): void {
    const element = fieldOf(event);
    const before = element && this.#actionOn(element);
    if (!element || before?.type !== "fill") return;
    const earlier = this.#watch.last();
    const reread = () => {
      const last = this.#watch.last();
      const isOwn = last?.element === element && last.action.type === "fill";
      const known = isOwn ? last.action : before;
      const action = isOwn || last === earlier ? this.#actionOn(element) : undefined;
      if (action?.type !== "fill" || known.type !== "fill" || action.value === known.value) return;
      // A field that the page empties has handed its text on, as a list of tags does.
      if (action.value !== "" || isDeletion(event)) this.#enter(element, action);
    };
    for (const ms of isField(element) ? REREAD_MS.slice(0, 1) : REREAD_MS) setTimeout(reread, ms);
  }

  #actionOn(element: Element): Action | undefined {
    if (element instanceof HTMLSelectElement) {
      const options = [...element.selectedOptions].map(({ value, text }) => ({ value, text }));
      return { type: "select", options };
    }
    if (isEditable(element) && !isField(element)) {
      // biome-ignore lint/performance/useDomNodeTextContent: only innerText has the line breaks
      const text = element.innerText;
      return { type: "fill", value: text.replace(/\n$/, "").replaceAll("\u00a0", " ") };
    }
    if (!isField(element)) return undefined;
    if (element instanceof HTMLInputElement) {
      if (element.type === "checkbox") return { type: "check", checked: element.checked };
      if (element.type === "radio") return { type: "choose" };
      if (element.type === "file") return { type: "upload", files: filesOf(element.files) };
    }
    return { type: "fill", value: element.value, secret: this.#secrets.describe(element) };
  }
}

/** In a rich-text area, events may come from the paragraph that has the caret. */
function fieldOf(event: Event): Element | undefined {
  const origin = originOf(event);
  if (!origin || isField(origin) || !isEditable(origin)) return origin;
  return [...selfAndAncestors(origin)].findLast(isEditable);
}

function isDeletion(event: Event): boolean {
  const { key = "", inputType = "" } = event as Partial<KeyboardEvent & InputEvent>;
  return event.type === "cut" || /^(Backspace|Delete)$/.test(key) || inputType.startsWith("delete");
}

/** The label to click, if styles keep a pointer from reaching the input itself. */
function standIn(input: HTMLInputElement, pressed?: HTMLLabelElement): Element | undefined {
  const { left, top, width, height } = input.getBoundingClientRect();
  const root = input.getRootNode() as Document | ShadowRoot;
  const hit = width > 1 && root.elementFromPoint(left + width / 2, top + height / 2);
  // Nothing is hit outside the viewport.
  if (hit === null ? left >= 0 : hit && contains(input, hit)) return undefined;
  return pressed?.control === input ? pressed : input.labels?.[0];
}
