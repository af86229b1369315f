import { lineOf } from "../../capture/changes.ts";
import { isButton, isEditable, isField } from "../../capture/controls.ts";
import { dispatchAsPerson, setSecretField } from "../../capture/replayed.ts";
import type { Act } from "./protocol.ts";

const BUBBLING = { bubbles: true, cancelable: true, composed: true };
/** Older scripts still read `keyCode`. */
const KEY_CODES = new Map([
  ["Enter", 13],
  ["Escape", 27],
  [" ", 32],
  ["ArrowLeft", 37],
  ["ArrowUp", 38],
  ["ArrowRight", 39],
  ["ArrowDown", 40],
]);

/** Makes the events that a person's gesture would. */
export function perform(element: HTMLElement, act: Act): void {
  element.scrollIntoView({ block: "nearest" });
  if (act.type === "click") point(element, act.double ? 2 : 1, act.modifiers);
  else if (act.type === "toggle") point(element, 1);
  else if (act.type === "hover") point(element, 0);
  else if (act.type === "press") press(element, act.key, act.modifiers);
  else if (act.type === "submit") HTMLFormElement.prototype.requestSubmit.call(element);
  else {
    focus(element);
    if (act.type === "fill" && act.secret) setSecretField(element);
    if (act.type === "fill") fill(element, act.value);
    if (act.type === "select") select(element as HTMLSelectElement, act.options);
    if (act.type === "upload") upload(element as HTMLInputElement, act.files);
    dispatchAsPerson(element, new InputEvent("input", { bubbles: true, composed: true }));
    if (isField(element)) dispatchAsPerson(element, new Event("change", { bubbles: true }));
  }
}

/** Moves the pointer onto the element, and clicks so many times. */
function point(element: HTMLElement, clicks: number, modifiers?: string[]): void {
  const { x, y, width, height } = element.getBoundingClientRect();
  const spot = { ...held(modifiers), clientX: x + width / 2, clientY: y + height / 2 };
  const fire = (type: string, detail = 0, on: Element = element) => {
    const Kind = /^(pointer|click)/.test(type) ? PointerEvent : MouseEvent;
    const init = { ...spot, detail, bubbles: !type.endsWith("enter"), pointerType: "mouse" };
    return dispatchAsPerson(on, new Kind(type, init));
  };
  if (clicks === 0) {
    for (const type of ["pointerover", "mouseover", "pointermove", "mousemove"]) fire(type);
    for (const part of [...lineOf(element)].reverse())
      for (const type of ["pointerenter", "mouseenter"]) fire(type, 0, part);
  }
  for (let count = 1; count <= clicks; count++) {
    fire("pointerdown");
    if (fire("mousedown", count)) focus(element);
    fire("pointerup");
    fire("mouseup", count);
    fire("click", count);
  }
  if (clicks === 2) fire("dblclick", 2);
}

function held(modifiers: string[] = []): EventModifierInit {
  const [altKey, ctrlKey, metaKey, shiftKey] = ["Alt", "Control", "Meta", "Shift"].map((key) =>
    modifiers.includes(key),
  );
  return { ...BUBBLING, altKey, ctrlKey, metaKey, shiftKey };
}

function focus(element: HTMLElement): void {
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

function fill(element: HTMLElement, value: string): void {
  if (isField(element)) element.value = value;
  else if (isEditable(element)) element.replaceChildren(...linesOf(value));
}

function linesOf(text: string): (string | Node)[] {
  return text.split("\n").flatMap((line, i) => (i ? [document.createElement("br"), line] : line));
}

function select({ options }: HTMLSelectElement, wanted: number[]): void {
  for (const option of options) option.selected = wanted.includes(option.index);
}

function upload(input: HTMLInputElement, files: (Act & { type: "upload" })["files"]): void {
  const transfer = new DataTransfer();
  for (const { name, type, bytes } of files)
    transfer.items.add(new File([new Uint8Array(bytes)], name, { type }));
  input.files = transfer.files;
}

/** A made-up key has no default action, so those that lead to the server are made here. */
function press(element: HTMLElement, key: string, modifiers?: string[]): void {
  focus(element);
  const init = {
    ...held(modifiers),
    key,
    keyCode: KEY_CODES.get(key) ?? key.toUpperCase().charCodeAt(0),
  };
  if (dispatchAsPerson(element, new KeyboardEvent("keydown", init))) {
    const clicks = isButton(element) || element.matches(key === " " ? "summary" : "a, summary");
    if (clicks && (key === "Enter" || key === " "))
      dispatchAsPerson(element, new MouseEvent("click", BUBBLING));
    else if (key === "Enter" && element instanceof HTMLInputElement) submit(element.form);
    else if (key === "Tab") focus(document.body);
    else if (key === "Escape") element.closest<HTMLDialogElement>("dialog:modal")?.close();
  }
  dispatchAsPerson(element, new KeyboardEvent("keyup", init));
}

function submit(form: HTMLFormElement | null): void {
  if (!form) return;
  const root = form.getRootNode() as ParentNode;
  const button = [...root.querySelectorAll<HTMLButtonElement>("button, input")].find(
    (each) => each.form === form && /^(submit|image)$/.test(each.type),
  );
  if (button) button.click();
  else HTMLFormElement.prototype.requestSubmit.call(form);
}
