import type { Action, Gesture } from "../recording/journal.ts";
import { controlOf, isButton, isEditable, isField, isToggle, originOf } from "./controls.ts";
import { isTrusted } from "./replayed.ts";
import type { SecretFields } from "./secret-fields.ts";

export interface Seen extends Pick<Gesture, "action" | "tentative" | "repeat"> {
  element: Element;
  /** It is more of the gesture reported last, or what that gesture turned out to be. */
  revises?: boolean;
}

interface Surroundings {
  signal: AbortSignal;
  secrets: SecretFields;
  isFromPerson(event: Event): boolean;
}

const MODIFIERS = new Set(["Shift", "Control", "Alt", "AltGraph", "Meta", "CapsLock", "Tab"]);
/** In a field, other keys only edit its text. */
const COMMANDS_IN_FIELDS = new Set(["Enter", "Escape", "ArrowUp", "ArrowDown"]);

/** Turns the person's events into gestures, before the page reacts and without touching them. */
export class Gestures {
  #report: (seen: Seen) => void;
  #secrets: SecretFields;
  #last?: Seen;
  /** The field in which Enter is down. The browser may answer with a click and a submit. */
  #entered?: HTMLInputElement | HTMLSelectElement;
  /** A checkbox or radio that a script has clicked. Its `input` event claims to be trusted. */
  #scripted?: Element;

  constructor(report: (seen: Seen) => void, { signal, secrets, isFromPerson }: Surroundings) {
    this.#report = (seen) => {
      this.#last = seen;
      report(seen);
    };
    this.#secrets = secrets;
    const options = { capture: true, passive: true, signal };
    const leaveField = () => {
      this.#entered = undefined;
    };
    addEventListener("click", (event) => this.#click(event), options);
    addEventListener("input", (event) => isFromPerson(event) && this.#input(event), options);
    addEventListener("keydown", (event) => isTrusted(event) && this.#key(event), options);
    addEventListener("submit", (event) => this.#submit(event), options);
    addEventListener("keyup", leaveField, options);
    addEventListener("pointerdown", leaveField, options);
  }

  #click(event: MouseEvent): void {
    const control = controlOf(event);
    const element = control ?? originOf(event);
    this.#scripted = isTrusted(event) ? undefined : element;
    if (!element || !isTrusted(event)) return;
    if (isButton(element) && element.form && element.form === this.#entered?.form) return;

    // A click into a field, or on its label, only starts what the `input` event will tell.
    const leadsToInput =
      isField(element) || (element instanceof HTMLLabelElement && element.control !== null);
    const inert = control ? leadsToInput : getComputedStyle(element).cursor !== "pointer";
    const action = { type: "click" } as const;
    this.#report({ element, action, tentative: inert, repeat: event.detail > 1 });
  }

  #isLastClick(element: Element): boolean {
    return this.#last?.element === element && this.#last.action.type === "click";
  }

  #input(event: Event): void {
    const element = originOf(event);
    const action = element && this.#actionOn(element);
    if (!element || !action) return;
    if (isToggle(element) && element === this.#scripted) {
      this.#scripted = undefined;
      return;
    }
    const same = this.#last?.element === element && this.#last.action.type === action.type;
    const revises = isToggle(element) ? this.#isLastClick(element) : same && action.type === "fill";
    this.#report({ element, action, revises });
    if (action.type === "fill") this.#watchReformat(element, action.value);
  }

  /** An input mask rewrites the text in its own listener, which runs after ours. */
  #watchReformat(element: Element, typed: string): void {
    const reported = this.#last;
    setTimeout(() => {
      const action = this.#last === reported ? this.#actionOn(element) : undefined;
      if (action?.type !== "fill" || action.value === typed || action.value === "") return;
      this.#report({ element, action, revises: true });
    });
  }

  #actionOn(element: Element): Action | undefined {
    if (element instanceof HTMLSelectElement) {
      const options = [...element.selectedOptions].map(({ value, text }) => ({ value, text }));
      return { type: "select", options };
    }
    if (isEditable(element) && !isField(element)) {
      // biome-ignore lint/performance/useDomNodeTextContent: only innerText has the line breaks
      return { type: "fill", value: element.innerText };
    }
    if (!isField(element)) return undefined;
    if (element instanceof HTMLInputElement) {
      if (element.type === "checkbox") return { type: "check", checked: element.checked };
      if (element.type === "radio") return { type: "choose" };
      if (element.type === "file") {
        const files = [...(element.files ?? [])].map(({ name, type, size }) => ({
          name,
          type,
          size,
        }));
        return { type: "upload", files };
      }
    }
    return { type: "fill", value: element.value, secret: this.#secrets.describe(element) };
  }

  #key(event: KeyboardEvent): void {
    const { key, isComposing } = event;
    const element = originOf(event);
    this.#entered = undefined;
    if (!element || !key || isComposing || MODIFIERS.has(key)) return;
    const typing = isField(element) || isEditable(element);
    if (typing && !COMMANDS_IN_FIELDS.has(key)) return;
    const inOneLine = element instanceof HTMLInputElement || element instanceof HTMLSelectElement;
    if (key === "Enter" && inOneLine && typing) this.#entered = element;
    this.#report({ element, action: { type: "press", key }, tentative: true });
  }

  #submit({ target }: SubmitEvent): void {
    const element = this.#entered;
    if (!element || element.form !== target) return;
    this.#entered = undefined;
    this.#report({ element, action: { type: "submit" }, revises: this.#last?.element === element });
  }
}
