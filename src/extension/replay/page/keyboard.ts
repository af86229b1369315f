// A scripted key event has no default action, so the ones that matter to a test are emulated.

import { isButton, isEditable, isField } from "../../../capture/elements/controls.ts";
import { dispatchAsUser } from "../../../capture/replayed.ts";
import type { Modifier } from "../../../recording/modifiers.ts";
import { pause } from "../../../session/pause.ts";
import { BUBBLING, focus, IS_FIREFOX, modifierKeys } from "./events.ts";

/** Older scripts still read `keyCode`. */
const KEY_CODES: Record<string, number> = {
  Backspace: 8,
  Tab: 9,
  Enter: 13,
  Escape: 27,
  ArrowLeft: 37,
  ArrowUp: 38,
  ArrowRight: 39,
  ArrowDown: 40,
  Delete: 46,
  ",": 188,
  "-": 189,
  ".": 190,
};

type Edit = [inputType: string, command: string];

const INSERT_TEXT: Edit = ["insertText", "insertText"];
const DELETE: Edit = ["deleteContentBackward", "delete"];
/** The edit for each key in rich text. "Control" also covers Command. */
const EDITS: Record<string, Edit> = {
  Enter: ["insertParagraph", "insertParagraph"],
  "Shift+Enter": ["insertLineBreak", "insertLineBreak"],
  Backspace: DELETE,
  Delete: ["deleteContentForward", "forwardDelete"],
  "Control+b": ["formatBold", "bold"],
  "Control+i": ["formatItalic", "italic"],
  "Control+u": ["formatUnderline", "underline"],
  "Control+z": ["historyUndo", "undo"],
  "Control+y": ["historyRedo", "redo"],
};
const TABBABLE = "a[href], button, input, select, textarea, [tabindex], [contenteditable]";

export function press(element: HTMLElement, key: string, modifiers: Modifier[]): void {
  focus(element);
  const init = keyInit(key, modifiers);
  if (dispatchAsUser(element, new KeyboardEvent("keydown", init))) {
    const clicks = isButton(element) || element.matches(key === " " ? "summary" : "a, summary");
    const change =
      isEditable(element) && EDITS[[...modifiers, key].join("+").replace("Meta", "Control")];
    if (change) edit(element, change);
    else if (clicks && (key === "Enter" || key === " "))
      dispatchAsUser(element, new MouseEvent("click", BUBBLING));
    else if (key === "Enter" && element instanceof HTMLInputElement) submit(element.form);
    else if (key === "Tab") focus(nextTabStop(element));
    else if (key === "Escape") element.closest<HTMLDialogElement>("dialog:modal")?.close();
  }
  dispatchAsUser(element, new KeyboardEvent("keyup", init));
}

/** Types into the focused element. The page may move the focus on, as a row of code boxes does. */
export async function type(element: HTMLElement, text: string, clear: boolean): Promise<void> {
  if (clear) await replaceText(element, "");
  for (const key of text) {
    const target = (element.getRootNode() as Document | ShadowRoot).activeElement ?? element;
    if (key === "\n") press(target as HTMLElement, "Enter", []);
    else {
      const init = keyInit(key, []);
      const charCode = key.codePointAt(0);
      if (
        dispatchAsUser(target, new KeyboardEvent("keydown", init)) &&
        dispatchAsUser(
          target,
          new KeyboardEvent("keypress", { ...init, keyCode: charCode, charCode }),
        )
      )
        edit(target, INSERT_TEXT, key);
      await pause();
      dispatchAsUser(target, new KeyboardEvent("keyup", init));
    }
    await pause();
  }
}

/** Edits through `execCommand`, so that a rich-text editor updates its own model. */
export async function replaceText(element: HTMLElement, text: string): Promise<void> {
  if (isField(element)) (element as HTMLInputElement).select();
  else getSelection()?.selectAllChildren(element);
  // Let the selection event fire, so that editors see the new selection.
  await pause();
  edit(element, text ? INSERT_TEXT : DELETE, text || undefined);
}

function edit(element: Element, [inputType, command]: Edit, data?: string): void {
  // While devtools have the focus, Firefox does not move the caret into a newly focused area.
  if (!isField(element) && !element.contains(getSelection()?.anchorNode ?? null))
    getSelection()?.collapse(element, element.childNodes.length);
  const event = new InputEvent("beforeinput", { ...BUBBLING, inputType, data });
  // Firefox fires `beforeinput` itself when an extension calls `execCommand`.
  if (IS_FIREFOX || dispatchAsUser(element, event)) document.execCommand(command, false, data);
}

function keyInit(key: string, modifiers: Modifier[]): KeyboardEventInit {
  const keyCode = KEY_CODES[key] ?? key.toUpperCase().charCodeAt(0);
  return { ...modifierKeys(modifiers), key, keyCode };
}

function nextTabStop(element: HTMLElement): HTMLElement {
  const isNext = (other: HTMLElement) =>
    element.compareDocumentPosition(other) & Node.DOCUMENT_POSITION_FOLLOWING &&
    (other.tabIndex >= 0 || other.isContentEditable) &&
    !other.matches(":disabled") &&
    other.checkVisibility();
  return [...document.querySelectorAll<HTMLElement>(TABBABLE)].find(isNext) ?? document.body;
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
