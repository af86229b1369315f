import type { SecretFields } from "../../elements/secret-fields.ts";
import type { DetectedGesture } from "../gesture.ts";
import { actionForValue } from "./field-value.ts";

const FIELDS = "input, select, textarea, [contenteditable]";

/**
 * Tracks the fields that the user changes during one pause. The form will send their values, so a
 * test has to enter them too.
 */
export class PausedInput {
  #secrets: SecretFields;
  #valuesAtPause = new WeakMap<Element, string | undefined>();
  /** The last gesture on each changed field, oldest first. */
  #changed = new Map<Element, DetectedGesture>();

  constructor(secrets: SecretFields) {
    this.#secrets = secrets;
    for (const field of document.querySelectorAll(FIELDS))
      this.#valuesAtPause.set(field, this.#valueOf(field));
  }

  add(gesture: DetectedGesture): void {
    if (!/^(fill|select|check|choose|upload)$/.test(gesture.action.type)) return;
    this.#changed.delete(gesture.element);
    // Skip script input: `PageRecorder.announce` reports it again on resume.
    if (!gesture.unattended) this.#changed.set(gesture.element, gesture);
  }

  /** A gesture for each field that is still on the page and has a new value. */
  gestures(): DetectedGesture[] {
    return [...this.#changed].flatMap(([element, { other }]) => {
      const action = element.isConnected && actionForValue(element, this.#secrets);
      const value = this.#valueOf(element);
      const isNew = value !== undefined && value !== this.#valuesAtPause.get(element);
      return action && isNew ? [{ element, action, other }] : [];
    });
  }

  /** Undefined for an unchecked radio button, since no gesture unchecks one directly. */
  #valueOf(element: Element): string | undefined {
    const action = actionForValue(element, this.#secrets);
    if (action?.type === "choose" && !element.matches(":checked")) return undefined;
    return action?.type === "fill" ? action.value : JSON.stringify(action);
  }
}
