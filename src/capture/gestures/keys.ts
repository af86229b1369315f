import {
  eventTarget,
  focusOf,
  isButton,
  isEditable,
  isField,
  modifiersOf,
} from "../elements/controls.ts";
import { afterEvent, isContentChange, onReaction } from "./changes.ts";
import type { DetectedGesture, GestureContext } from "./gesture.ts";

const IGNORED = new Set([
  "Shift",
  "Control",
  "Alt",
  "AltGraph",
  "Meta",
  "CapsLock",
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
    context.on("keyup", (event) => this.#confirmOnReaction(event));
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
    if (key === "Tab" || (typing && !COMMANDS_IN_FIELDS.has(key) && !isShortcut(event))) {
      if (key === "Tab" || hasNoDefaultAction(key, element))
        this.#reportIfSetsValue(event, element);
      return;
    }
    const inOneLine = element instanceof HTMLInputElement || element instanceof HTMLSelectElement;
    if (key === "Enter" && inOneLine && typing) this.#enterField = element;

    const { report, last } = this.#context;
    const option = key === "Enter" ? activeOption(element) : undefined;
    // Record a click on the option: it waits for the list to update, and a test's Enter would not.
    if (option) {
      report({ element: option, action: { type: "click" } });
      return;
    }
    const gesture: DetectedGesture = {
      element,
      action: { type: "press", key, modifiers: modifiersOf(event) },
      tentative: true,
    };
    report(gesture);
    // Space on a button is recorded as the click that follows.
    if (key === " " && (isButton(element) || element.localName === "summary")) return;
    afterEvent(element, (changes) => {
      if (changes.some(isContentChange) && last() === gesture)
        report({ ...gesture, tentative: false, revises: true });
    });
    this.#confirmOnReaction(event);
  }

  #confirmOnReaction(event: KeyboardEvent): void {
    const { report, last } = this.#context;
    const gesture = last();
    if (!gesture?.tentative || gesture.action.type !== "press") return;
    if (gesture.action.key !== event.key || event.key === " ") return;
    onReaction(event, gesture.element, ({ changedPage }) => {
      if (changedPage && last() === gesture)
        report({ ...gesture, tentative: false, revises: true });
    });
  }

  /** Reports a normally ignored key if the page acts on it, as when Backspace removes a tag. */
  #reportIfSetsValue(event: KeyboardEvent, element: Element): void {
    const action = { type: "press", key: event.key, modifiers: modifiersOf(event) } as const;
    const at = Date.now();
    onReaction(event, element, ({ setsValue, changes }) => {
      const isTaken = event.defaultPrevented && changes.some(({ type }) => type === "childList");
      if ((setsValue || isTaken) && element.isConnected)
        this.#context.report({ element, action, at });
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

/** Whether this is a key such as Backspace or an arrow in an empty field, where it does nothing. */
function hasNoDefaultAction(key: string, field: Element): boolean {
  return key.length > 1 && field instanceof HTMLInputElement && field.value === "";
}

/** The option that is highlighted in the open list of a field with suggestions. */
function activeOption(field: Element): Element | undefined {
  const id = isField(field) && field.getAttribute("aria-activedescendant");
  const option = id ? document.getElementById(id) : undefined;
  return option?.checkVisibility() ? option : undefined;
}

/** Control+Alt is not a shortcut: some keyboards type characters with it, perhaps of a password. */
function isShortcut({ key, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  return (ctrlKey || metaKey) && !altKey && !EDITING_SHORTCUT.test(key);
}
