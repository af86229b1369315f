import {
  attribute,
  childElements,
  type Element,
  elementsIn,
  hasAttribute,
  isTag,
  rootOf,
} from "../html/tree.ts";
import { closest, idIndex } from "./lookup.ts";
import { visibleText } from "./text.ts";

const TEXT_TYPES = ["text", "search", "url", "tel", "email", "password", "number"];
const TIME_TYPES = ["date", "month", "week", "time", "datetime-local"];
const BUTTON_TYPES = ["submit", "image", "reset", "button"];
const FILLED_TYPES = new Set([...TEXT_TYPES, ...TIME_TYPES, "range", "color"]);
const INPUT_TYPES = new Set([
  ...FILLED_TYPES,
  ...BUTTON_TYPES,
  "checkbox",
  "radio",
  "file",
  "hidden",
]);
const CONTROLS = new Set(["input", "button", "select", "textarea"]);

export type FieldKind = "text" | "select" | "checkbox" | "radio" | "file";

export function isControl(element: Element): boolean {
  return CONTROLS.has(element.name);
}

/** The `type` of an input or button, as a browser reads it. For other elements, the tag name. */
export function controlType(element: Element): string {
  const type = attribute(element, "type")?.toLowerCase() ?? "";
  if (element.name === "input") return INPUT_TYPES.has(type) ? type : "text";
  if (element.name === "button") return type === "reset" || type === "button" ? type : "submit";
  return element.name;
}

/** The kind of input that the element takes, or undefined if it takes none. */
export function fieldKind(element: Element): FieldKind | undefined {
  if (!isControl(element)) return isEditable(element) ? "text" : undefined;
  const type = controlType(element);
  if (type === "textarea" || FILLED_TYPES.has(type)) return "text";
  if (type === "select" || type === "checkbox" || type === "radio" || type === "file") return type;
  return undefined;
}

function isEditable(element: Element): boolean {
  return (attribute(element, "contenteditable") ?? "false") !== "false";
}

export function isLink(element: Element): boolean {
  if (element.name === "area") return hasAttribute(element, "href");
  return element.name === "a" || attribute(element, "role") === "link";
}

export function isButton(element: Element): boolean {
  if (attribute(element, "role") === "button" || element.name === "summary") return true;
  return isControl(element) && BUTTON_TYPES.includes(controlType(element));
}

export function isSubmitButton(element: Element): boolean {
  return isControl(element) && ["submit", "image"].includes(controlType(element));
}

/** Whether it is disabled, by its own attribute or by an enclosing fieldset or optgroup. */
export function isDisabled(element: Element): boolean {
  if (element.name === "option") {
    return !!closest(
      element,
      (e) => /^opt(ion|group)$/.test(e.name) && hasAttribute(e, "disabled"),
    );
  }
  if (!isControl(element)) return false;
  return hasAttribute(element, "disabled") || !!closest(element, isDisabledByParent);
}

function isDisabledByParent(child: Element): boolean {
  const { parent } = child;
  if (!parent || !isTag(parent) || parent.name !== "fieldset") return false;
  if (!hasAttribute(parent, "disabled")) return false;
  return (
    child.name !== "legend" || child !== childElements(parent).find((e) => e.name === "legend")
  );
}

export function formOf(control: Element, byId = idIndex(control)): Element | undefined {
  const id = attribute(control, "form");
  const form = id === undefined ? closest(control, (e) => e.name === "form") : byId(id);
  if (id === undefined && !form) return formAroundRows(control);
  return form?.name === "form" ? form : undefined;
}

/** In `<table><form><tr>…` the parser leaves the form empty, but it still owns the controls. */
function formAroundRows(control: Element): Element | undefined {
  const isTablePart = (element: Element) => /^(table|tbody|thead|tfoot|tr)$/.test(element.name);
  for (let node = control; node.parent && isTag(node.parent); node = node.parent) {
    if (!isTablePart(node.parent)) continue;
    for (let before = node.prev; before; before = before.prev) {
      if (isTag(before) && before.name === "form") return before;
    }
  }
  return undefined;
}

/** The form's controls in document order, including those linked by a `form` attribute. */
export function controlsOf(form: Element): Element[] {
  const byId = idIndex(form);
  return elementsIn(
    rootOf(form),
    (element) => isControl(element) && formOf(element, byId) === form,
  );
}

/** The button that pressing Enter in one of the form's fields activates. */
export function defaultButton(form: Element): Element | undefined {
  return controlsOf(form).find(isSubmitButton);
}

export function labelledControl(label: Element, byId = idIndex(label)): Element | undefined {
  const id = attribute(label, "for");
  if (id !== undefined) return byId(id);
  return elementsIn(label, (element) => isControl(element) && controlType(element) !== "hidden")[0];
}

export function optionsOf(select: Element): Element[] {
  return elementsIn(select, (element) => element.name === "option");
}

export function optionText(option: Element): string {
  return attribute(option, "label") || visibleText(option);
}
