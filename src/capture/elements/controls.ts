import { read } from "../../selector/live-tree.ts";

const MAX_NAME_LENGTH = 100;

const CONTROL = [
  "a[href], area[href], button, input, select, textarea, label, summary",
  "[role=button], [role=link], [role=tab], [role=option], [role=switch], [role=checkbox]",
  "[role=radio], [role^=menuitem], [phx-click], [data-method], [onclick]",
].join(", ");

export type Field = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

/** The event's target, even inside an open shadow root. */
export function eventTarget(event: Event): Element | undefined {
  return event.composedPath().find((one) => one instanceof Element);
}

/** The element that receives a key, even inside a closed shadow root. */
export function focusOf(event: KeyboardEvent): Element | undefined {
  const within = (host: Element): Element => {
    const inner = !isField(host) && shadowRootOf(host)?.activeElement;
    return inner ? within(inner) : host;
  };
  const target = eventTarget(event);
  return target && within(target);
}

/** The host's shadow root, even if closed. Firefox and Chromium have different APIs for this. */
export function shadowRootOf(host: Element): ShadowRoot | null {
  if ("openOrClosedShadowRoot" in host) return host.openOrClosedShadowRoot as ShadowRoot | null;
  return host instanceof HTMLElement ? chrome.dom.openOrClosedShadowRoot(host) : null;
}

/** The control that a click belongs to: the button, say, and not the icon inside it. */
export function controlOf(event: Event): Element | undefined {
  return event
    .composedPath()
    .filter((one) => one instanceof Element)
    .find((one) => Element.prototype.matches.call(one, CONTROL));
}

export function isButton(element: Element): element is HTMLButtonElement | HTMLInputElement {
  if (element instanceof HTMLButtonElement) return true;
  return element instanceof HTMLInputElement && /^(submit|button|reset|image)$/.test(element.type);
}

export function isToggle(element: Element): element is HTMLInputElement {
  return element instanceof HTMLInputElement && /^(checkbox|radio)$/.test(element.type);
}

export function isField(element: Element): element is Field {
  return Element.prototype.matches.call(element, "input, select, textarea") && !isButton(element);
}

export function isEditable(element: Element): element is HTMLElement {
  return element instanceof HTMLElement && element.isContentEditable;
}

/** Whether a click here is recorded through the `input` event that follows it. */
export function leadsToInput(element: Element): boolean {
  const isLabel = element instanceof HTMLLabelElement && element.control !== null;
  return isLabel || isField(element) || isEditable(element);
}

/** Whether the key types a character. Some keyboards type with Control+Alt. */
export function isCharacter({ key = "", ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  return [...key].length === 1 && (!(ctrlKey || metaKey) || altKey);
}

/** The encoding in which the element's form is sent. */
export function charsetOf(element: Element): string {
  const form = isField(element) || isButton(element) ? element.form : null;
  const accepted = form ? read(form, "acceptCharset").split(/[\s,]+/) : [];
  return accepted.find(isEncoding) ?? document.characterSet;
}

function isEncoding(label: string): boolean {
  try {
    return Boolean(new TextDecoder(label));
  } catch {
    return false;
  }
}

/** The modifier keys held. Shift is left out if it only changed the character. */
export function modifiersOf(event: MouseEvent | KeyboardEvent) {
  const held = (["Control", "Alt", "Meta", "Shift"] as const).filter((key) =>
    event.getModifierState(key),
  );
  const isShifted = "key" in event && event.key.length === 1 && held[0] === "Shift";
  return held.length === 0 || isShifted ? undefined : held;
}

/** The element's label or text, for the list of steps. */
export function nameOf(element: Element): string {
  const label = isField(element) ? element.labels?.[0] : undefined;
  const names = [
    label && textOf(label),
    !isField(element) && !isEditable(element) && textOf(element),
    isButton(element) && element instanceof HTMLInputElement && element.value,
    ...["aria-label", "placeholder", "title", "alt"].map((name) => element.getAttribute(name)),
    element.querySelector("img[alt]")?.getAttribute("alt"),
    element.getAttribute("name"),
  ];
  const words = names.map((name) => (name || "").replace(/\s+/g, " ").trim()).find(Boolean);
  return [...(words ?? "")].slice(0, MAX_NAME_LENGTH).join("");
}

function textOf(element: Element): string {
  const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  let words = "";
  while (words.trim().length < 4 * MAX_NAME_LENGTH && walker.nextNode()) {
    const { parentElement, nodeValue } = walker.currentNode;
    if (!parentElement?.closest("select, textarea, script, style")) words += nodeValue;
  }
  return words;
}
