import type { ReportedAction } from "../../../recording/journal/entries.ts";
import {
  controlOf,
  eventTarget,
  isEditable,
  isField,
  isToggle,
  shadowRootOf,
} from "../../elements/controls.ts";
import { describeElement } from "../../elements/describe.ts";
import type { SecretFields } from "../../elements/secret-fields.ts";
import { contains } from "../ancestors.ts";
import type { GestureContext } from "../gesture.ts";
import { actionForValue } from "./field-value.ts";
import type { InputSource } from "./input-source.ts";
import { areaOf, isRichTextEdit } from "./rich-text.ts";
import type { Typing } from "./typing.ts";

/** Detects input in fields, and the rich-text edits that `RichText` skips, such as a drop. */
export class FieldInput {
  #context: GestureContext;
  #secrets: SecretFields;
  #typing: Typing;
  /** The label that the pointer pressed last. */
  #label?: HTMLLabelElement;

  constructor(
    context: GestureContext,
    secrets: SecretFields,
    typing: Typing,
    sourceOf: (input: Event) => InputSource,
  ) {
    this.#typing = typing;
    this.#context = context;
    this.#secrets = secrets;
    const { onAny, on } = context;
    onAny("input", (event) => this.#input(event, sourceOf(event)));
    on("pointerdown", (event) => {
      const control = controlOf(event);
      this.#label = control instanceof HTMLLabelElement ? control : undefined;
    });
    // Input masks cancel these and write the text themselves, with no `input` event.
    for (const type of ["beforeinput", "paste", "cut"] as const)
      on(type, (event) => sourceOf(event) !== "page" && this.#rereadLater(event));
    for (const type of ["beforeinput", "input"] as const)
      on(type, (event) => sourceOf(event) === "user" && this.#reportClosedRoot(event));
    on("keydown", (event) => /^(.|Backspace|Delete)$/u.test(event.key) && this.#rereadLater(event));
  }

  #input(event: Event, source: InputSource): void {
    if (source === "page" || (source === "user" && isRichTextEdit(event))) return;
    const element = areaOf(event) ?? eventTarget(event);
    const action = element && actionForValue(element, this.#secrets);
    if (!element || !action) return;
    if (source === "unattended") this.#context.report({ element, action, unattended: true });
    else if (!isToggle(element)) {
      this.#reportValue(element, action);
      this.#rereadLater(event);
    } else {
      const last = this.#context.last();
      const revises = last?.element === element && last.action.type === "click";
      const label = labelToClick(element, this.#label);
      this.#context.report({ element, action, revises, other: label && describeElement(label) });
    }
  }

  /** Input whose target is not a field came from inside the target's closed shadow root. */
  #reportClosedRoot(event: Event): void {
    const element = eventTarget(event);
    if (!element || isField(element) || isEditable(element)) return;
    if (shadowRootOf(element)?.mode !== "closed") return;
    const report = () => {
      const last = this.#context.last();
      const revises = last?.element === element && last.action.type === "click";
      this.#context.report({ element, action: { type: "click", closedRoot: true }, revises });
    };
    if (navigator.userActivation.isActive) report();
    // A file or date picker may outlast the user activation. The browser's own event is still being
    // dispatched at the next microtask, while one that a script caused has finished by then.
    else queueMicrotask(() => event.eventPhase !== Event.NONE && report());
  }

  #reportValue(element: Element, action: ReportedAction): void {
    const last = this.#context.last();
    const revises =
      last?.element === element && last.action.type === "fill" && action.type === "fill";
    this.#context.report({ element, ...this.#typing.describe(element, action), revises });
  }

  /** Reads the value again after the page's own listeners, which may have rewritten it. */
  #rereadLater(event: Event): void {
    const element = eventTarget(event);
    const before = element && isField(element) ? actionForValue(element, this.#secrets) : undefined;
    if (!element || before?.type !== "fill") return;
    const earlier = this.#context.last();
    const reread = () => {
      const last = this.#context.last();
      const isOwn = last?.element === element && last.action.type === "fill";
      const known = isOwn ? last.action : before;
      const action = isOwn || last === earlier ? actionForValue(element, this.#secrets) : undefined;
      if (action?.type !== "fill" || known.type !== "fill" || action.value === known.value) return;
      // If the page empties the field, it has consumed the text, as a tag input does.
      if (action.value !== "" || isDeletion(event)) this.#reportValue(element, action);
    };
    setTimeout(reread);
  }
}

function isDeletion(event: Event): boolean {
  const { key = "", inputType = "" } = event as Partial<KeyboardEvent & InputEvent>;
  return event.type === "cut" || /^(Backspace|Delete)$/.test(key) || inputType.startsWith("delete");
}

/** The input's label, if styles hide or cover the input itself. */
function labelToClick(input: HTMLInputElement, pressed?: HTMLLabelElement): Element | undefined {
  const { left, top, width, height } = input.getBoundingClientRect();
  const root = input.getRootNode() as Document | ShadowRoot;
  const hit = width > 1 && root.elementFromPoint(left + width / 2, top + height / 2);
  // `elementFromPoint` returns null outside the viewport.
  if (hit === null ? left >= 0 : hit && contains(input, hit)) return undefined;
  return pressed?.control === input ? pressed : input.labels?.[0];
}
