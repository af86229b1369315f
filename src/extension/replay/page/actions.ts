import { isButton, isEditable, isField } from "../../../capture/elements/controls.ts";
import { dispatchAsUser, setSecretField } from "../../../capture/replayed.ts";
import type { Modifier } from "../../../session/driver.ts";
import type { Action } from "../protocol.ts";
import { BUBBLING, focus, modifierKeys } from "./events.ts";
import { click, drag, hover } from "./pointer.ts";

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

/** Dispatches the events that a user's action would. `nodes` are those of the latest DOM copy. */
export async function perform(element: HTMLElement, action: Action, nodes: Node[]): Promise<void> {
  element.scrollIntoView({ block: "nearest", inline: "nearest", behavior: "instant" });
  if (action.type === "click") click(element, action.double ? 2 : 1, action.modifiers);
  else if (action.type === "toggle") click(element, 1);
  else if (action.type === "hover") hover(element);
  else if (action.type === "drag") await drag(element, nodes[action.to] as Element);
  else if (action.type === "press") press(element, action.key, action.modifiers);
  else if (action.type === "submit") HTMLFormElement.prototype.requestSubmit.call(element);
  else {
    focus(element);
    if (action.type === "fill" && action.secret) setSecretField(element);
    if (action.type === "fill") fill(element, action.value);
    if (action.type === "select") select(element as HTMLSelectElement, action.options);
    if (action.type === "upload") upload(element as HTMLInputElement, action.files);
    dispatchAsUser(element, new InputEvent("input", { bubbles: true, composed: true }));
    if (isField(element)) dispatchAsUser(element, new Event("change", { bubbles: true }));
  }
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

function upload(input: HTMLInputElement, files: (Action & { type: "upload" })["files"]): void {
  const transfer = new DataTransfer();
  for (const { name, type, bytes } of files)
    transfer.items.add(new File([new Uint8Array(bytes)], name, { type }));
  input.files = transfer.files;
}

/** A scripted key event has no default action, so the ones that can reach the server are emulated. */
function press(element: HTMLElement, key: string, modifiers: Modifier[]): void {
  focus(element);
  const init = {
    ...modifierKeys(modifiers),
    key,
    keyCode: KEY_CODES.get(key) ?? key.toUpperCase().charCodeAt(0),
  };
  if (dispatchAsUser(element, new KeyboardEvent("keydown", init))) {
    const clicks = isButton(element) || element.matches(key === " " ? "summary" : "a, summary");
    if (clicks && (key === "Enter" || key === " "))
      dispatchAsUser(element, new MouseEvent("click", BUBBLING));
    else if (key === "Enter" && element instanceof HTMLInputElement) submit(element.form);
    else if (key === "Tab") focus(document.body);
    else if (key === "Escape") element.closest<HTMLDialogElement>("dialog:modal")?.close();
  }
  dispatchAsUser(element, new KeyboardEvent("keyup", init));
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
