import type { Listen } from "../listen.ts";
import { controlOf, type Field, focusOf, isField, leadsToInput } from "./controls.ts";

/** New text of this many words counts as a validation message. "Hide password" is shorter. */
const MESSAGE_WORDS = 3;

/** A secret that has been typed but not yet submitted. */
interface Unfinished {
  field: Field;
  /** The report keys of its first and latest fills. */
  firstKey: string;
  lastKey: string;
  /** The text of its form when typing began. */
  formTexts: Set<string>;
  /** Button clicks since the latest fill, not counting those that showed or hid the password. */
  otherClicks: number;
}

/**
 * Detects a fill that continues the same secret, as after "Show password". After a submit or a
 * validation message the fill is a new secret, since a test must then type both values.
 */
export class SecretTyping {
  #unfinished?: Unfinished;
  #toggles = new MutationObserver((changes) => {
    for (const { target, oldValue } of changes) {
      const isToggled = oldValue !== (target as Element).getAttribute("type");
      if (isToggled && this.#unfinished?.otherClicks) this.#unfinished.otherClicks--;
    }
  });

  constructor(listen: Listen) {
    const finish = () => {
      this.#unfinished = undefined;
    };
    listen("submit", finish);
    listen("invalid", finish);
    listen("keydown", (event) => {
      if (event.key === "Enter" && focusOf(event) instanceof HTMLInputElement) finish();
    });
    listen("click", (event) => {
      const control = controlOf(event);
      if (this.#unfinished && control && !leadsToInput(control)) this.#unfinished.otherClicks++;
    });
  }

  /** Call this for each fill of a secret. Returns the key of the fill that it continues, if any. */
  continues(element: Element, key: string): string | undefined {
    if (!isField(element)) return undefined;
    const earlier = this.#unfinished;
    const isSame = earlier && (earlier.lastKey === key || isContinuedIn(element, earlier));
    const { firstKey, formTexts } = isSame
      ? earlier
      : { firstKey: key, formTexts: messagesAround(element) };
    this.#unfinished = { field: element, firstKey, lastKey: key, formTexts, otherClicks: 0 };
    this.#toggles.disconnect();
    this.#toggles.observe(element, { attributeFilter: ["type"], attributeOldValue: true });
    return firstKey === key ? undefined : firstKey;
  }
}

function isContinuedIn(element: Field, { field, formTexts, otherClicks }: Unfinished): boolean {
  // Some pages show a password by putting another field in its place.
  const isReplacement =
    element.type !== field.type &&
    (element.name || element.id) === (field.name || field.id) &&
    !field.checkVisibility();
  if (element === field ? otherClicks > 0 : !isReplacement || otherClicks > 1) return false;
  return [...messagesAround(element)].every((text) => formTexts.has(text));
}

function messagesAround(field: Field): Set<string> {
  const texts = new Set<string>();
  const around = field.form ?? field.parentElement ?? field;
  const walker = document.createTreeWalker(around, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const { nodeValue, parentElement } = walker.currentNode;
    const text = nodeValue?.trim() ?? "";
    if (
      text.split(/\s+/).length >= MESSAGE_WORDS &&
      parentElement?.checkVisibility() &&
      !parentElement.closest("button")
    )
      texts.add(text);
  }
  return texts;
}
