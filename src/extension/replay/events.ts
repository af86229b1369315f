import { MODIFIERS, type Modifier } from "../../session/driver.ts";

export const BUBBLING = { bubbles: true, cancelable: true, composed: true };

export function held(modifiers: Modifier[] = []): EventModifierInit {
  const [altKey, ctrlKey, metaKey, shiftKey] = MODIFIERS.map((key) => modifiers.includes(key));
  return { ...BUBBLING, altKey, ctrlKey, metaKey, shiftKey };
}

export function focus(element: HTMLElement): void {
  const former = document.activeElement;
  if (former === element) return;
  if (former instanceof HTMLElement) former.blur();
  element.focus();
  // While devtools have the focus, the browser moves the page's but tells it nothing.
  if (document.hasFocus()) return;
  const tell = (target: Element | null, type: string, bubbling: string) => {
    if (!target || target === document.body) return;
    target.dispatchEvent(new FocusEvent(type));
    target.dispatchEvent(new FocusEvent(bubbling, { bubbles: true, composed: true }));
  };
  tell(former, "blur", "focusout");
  tell(document.activeElement, "focus", "focusin");
}
