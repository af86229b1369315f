import {
  focusOf,
  isButton,
  isEditable,
  isField,
  modifiersOf,
  originOf,
} from "../elements/controls.ts";
import { afterEvent } from "./changes.ts";
import type { DetectedGesture, Watch } from "./gesture.ts";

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

/** Keys that do more than write. */
export class Keys {
  #watch: Watch;
  /** The field in which Enter is down. The browser may answer with a click and a submit. */
  #entered?: HTMLInputElement | HTMLSelectElement;

  constructor(watch: Watch) {
    this.#watch = watch;
    const leaveField = () => {
      this.#entered = undefined;
    };
    watch.on("keydown", (event) => this.#key(event));
    watch.hear("submit", (event) => this.#submit(event));
    watch.on("keyup", leaveField);
    watch.on("pointerdown", leaveField);
  }

  /** Whether Enter is submitting this form. */
  submits(form: HTMLFormElement | null): boolean {
    return form !== null && form === this.#entered?.form;
  }

  #key(event: KeyboardEvent): void {
    const { key, isComposing } = event;
    const element = originOf(event);
    this.#entered = undefined;
    if (!element || !key || isComposing || IGNORED.has(key)) return;
    const focused = focusOf(event) ?? element;
    const typing = isField(focused) || isEditable(focused);
    if (typing && !COMMANDS_IN_FIELDS.has(key) && !isShortcut(event)) return;
    const inOneLine = element instanceof HTMLInputElement || element instanceof HTMLSelectElement;
    if (key === "Enter" && inOneLine && typing) this.#entered = element;

    const { report, last } = this.#watch;
    const seen: DetectedGesture = {
      element,
      action: { type: "press", key, modifiers: modifiersOf(event) },
      tentative: true,
    };
    report(seen);
    // The browser's click follows when Space comes up again.
    if (key === " " && (isButton(element) || element.localName === "summary")) return;
    afterEvent(element, (changes) => {
      // Pages note on their root that the keyboard is in use.
      const reacted = changes.some(
        ({ target, type }) => type !== "attributes" || !/^(HTML|BODY)$/.test(target.nodeName),
      );
      if (reacted && last() === seen) report({ ...seen, tentative: false, revises: true });
    });
  }

  #submit({ target }: SubmitEvent): void {
    const element = this.#entered;
    if (!element || element.form !== target) return;
    this.#entered = undefined;
    const revises = this.#watch.last()?.element === element;
    this.#watch.report({ element, action: { type: "submit" }, revises });
  }
}

/** Control with Alt is how some keyboards write characters, such as those of a password. */
function isShortcut({ key, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  return (ctrlKey || metaKey) && !altKey && !EDITING_SHORTCUT.test(key);
}
