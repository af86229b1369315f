import { isField } from "../../../capture/elements/controls.ts";
import { setFiles } from "../../../capture/files.ts";
import { dispatchAsUser, setSecretField, swapChosenFiles } from "../../../capture/replayed.ts";
import { scrollBy, selectText } from "../../../session/dom/in-page.ts";
import type { PageAction } from "../protocol.ts";
import { focus } from "./events.ts";
import { press, replaceText, type } from "./keyboard.ts";
import { click, drag, dragAlong, hover } from "./pointer.ts";

/** Dispatches the events that a user's action would. `nodes` are those of the latest DOM copy. */
export async function perform(
  element: HTMLElement,
  action: PageAction,
  nodes: Node[],
): Promise<void> {
  swapChosenFiles(action.type === "click" ? action.files : undefined);
  if (action.type === "scroll") return scrollBy(element, action.by);
  element.scrollIntoView({ block: "nearest", inline: "nearest", behavior: "instant" });
  switch (action.type) {
    case "click":
      return click(element, action);
    case "toggle":
      return click(element, { type: "click" });
    case "hover":
      return hover(element);
    case "drag":
      return drag(element, nodes[action.to] as Element);
    case "dragAlong":
      return dragAlong(element, action.path);
    case "selectText":
      focus(element);
      return selectText(element, action.offsets);
    case "press":
      return press(element, action.key, action.modifiers);
    case "submit":
      return HTMLFormElement.prototype.requestSubmit.call(element);
    case "fill":
      focus(element);
      if (action.secret) setSecretField(element);
      if (action.typed) return type(element, action.typed.text, action.typed.clear);
      if (!isField(element)) return replaceText(element, action.value);
      element.value = action.value;
      return announceInput(element);
    case "select":
      focus(element);
      for (const option of (element as HTMLSelectElement).options)
        option.selected = action.options.includes(option.index);
      return announceInput(element);
    case "upload":
      focus(element);
      setFiles(element as HTMLInputElement, action.files);
      return announceInput(element);
  }
}

function announceInput(field: HTMLElement): void {
  dispatchAsUser(field, new InputEvent("input", { bubbles: true, composed: true }));
  dispatchAsUser(field, new Event("change", { bubbles: true }));
}
