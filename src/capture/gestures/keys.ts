import {
  eventTarget,
  focusOf,
  isButton,
  isEditable,
  isField,
  modifiersOf,
} from "../elements/controls.ts";
import { afterEvent } from "./changes.ts";
import type { DetectedGesture, GestureContext } from "./gesture.ts";

const IGNORED = new Set([
  "Shift",
  "Control",
  "Alt",
  "AltGraph",
  "Meta",
  "CapsLock",
  "Tab",
  "Dead",
  "Process",
]);
/** In a field, other keys only edit its text, unless they are part of a shortcut. */
const COMMANDS_IN_FIELDS = new Set(["Enter", "Escape", "ArrowUp", "ArrowDown"]);
const EDITING_SHORTCUT = /^([acvxyz]|Arrow\w+|Backspace|Delete|Insert|Home|End)$/i;

/** Detects key presses other than typing: Enter, Escape, shortcuts and so on. */
export class Keys {
  #context: GestureContext;
  /** The field in which Enter is held down. The browser may follow it with a click and a submit. */
  #enterField?: HTMLInputElement | HTMLSelectElement;

  constructor(context: GestureContext) {
    this.#context = context;
    const forgetEnter = () => {
      this.#enterField = undefined;
    };
    context.on("keydown", (event) => this.#key(event));
    context.onAny("submit", (event) => this.#submit(event));
    context.on("keyup", forgetEnter);
    context.on("pointerdown", forgetEnter);
  }

  /** Whether Enter is submitting this form. */
  submits(form: HTMLFormElement | null): boolean {
    return form !== null && form === this.#enterField?.form;
  }

  #key(event: KeyboardEvent): void {
    const { key, isComposing } = event;
    const element = eventTarget(event);
    this.#enterField = undefined;
    if (!element || !key || isComposing || IGNORED.has(key)) return;
    const focused = focusOf(event) ?? element;
    const typing = isField(focused) || isEditable(focused);
    if (typing && !COMMANDS_IN_FIELDS.has(key) && !isShortcut(event)) return;
    const inOneLine = element instanceof HTMLInputElement || element instanceof HTMLSelectElement;
    if (key === "Enter" && inOneLine && typing) this.#enterField = element;

    const { report, last } = this.#context;
    const gesture: DetectedGesture = {
      element,
      action: { type: "press", key, modifiers: modifiersOf(event) },
      tentative: true,
    };
    report(gesture);
    // Space on a button is recorded as the click that follows.
    if (key === " " && (isButton(element) || element.localName === "summary")) return;
    afterEvent(element, (changes) => {
      // Ignore the class that many pages set on `html` or `body` when the keyboard is used.
      const reacted = changes.some(
        ({ target, type }) => type !== "attributes" || !/^(HTML|BODY)$/.test(target.nodeName),
      );
      if (reacted && last() === gesture) report({ ...gesture, tentative: false, revises: true });
    });
  }

  #submit({ target }: SubmitEvent): void {
    const element = this.#enterField;
    if (!element || element.form !== target) return;
    this.#enterField = undefined;
    const revises = this.#context.last()?.element === element;
    this.#context.report({ element, action: { type: "submit" }, revises });
  }
}

/** Control+Alt is not a shortcut: some keyboards type characters with it, perhaps of a password. */
function isShortcut({ key, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  return (ctrlKey || metaKey) && !altKey && !EDITING_SHORTCUT.test(key);
}
