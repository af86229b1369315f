import { MODIFIERS, type Modifier } from "../../../recording/modifiers.ts";

export const IS_FIREFOX = navigator.userAgent.includes("Firefox");
export const BUBBLING = { bubbles: true, cancelable: true, composed: true };

export function modifierKeys(modifiers: Modifier[] = []): EventModifierInit {
  const [altKey, ctrlKey, metaKey, shiftKey] = MODIFIERS.map((key) => modifiers.includes(key));
  return { ...BUBBLING, altKey, ctrlKey, metaKey, shiftKey };
}

export function focus(element: HTMLElement): void {
  const previous = document.activeElement;
  if (previous === element) return;
  if (previous instanceof HTMLElement) previous.blur();
  element.focus();
  // While devtools have the focus, the browser moves the page's focus but fires no events.
  if (document.hasFocus()) return;
  const fire = (target: Element | null, type: string, bubbling: string) => {
    if (!target || target === document.body) return;
    target.dispatchEvent(new FocusEvent(type));
    target.dispatchEvent(new FocusEvent(bubbling, { bubbles: true, composed: true }));
  };
  fire(previous, "blur", "focusout");
  fire(document.activeElement, "focus", "focusin");
}
