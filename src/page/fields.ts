import { textContent } from "../html/text.ts";
import { attribute, type Element, elementsIn, hasAttribute, rootOf } from "../html/tree.ts";
import { controlsOf, controlType, formOf, isControl, isDisabled, optionsOf } from "./controls.ts";
import { idIndex } from "./lookup.ts";
import { sanitize } from "./sanitize.ts";

export interface Upload {
  name: string;
  type: string;
  bytes: Uint8Array;
}

/** What was entered in one field. Properties that are absent come from the markup. */
export interface Entered {
  value?: string;
  /** How a browser is to enter `value`: these keys, after clearing the field or at its caret. */
  typed?: { text: string; clear: boolean };
  checked?: boolean;
  /** The selected options of a select. */
  selected?: Element[];
  files?: Upload[];
}

/**
 * The current state of a page's fields. As in a browser, entering a value leaves the markup alone.
 */
export class Fields {
  readonly entered = new Map<Element, Entered>();
  readonly #radioGroups = new Map<Element, Element[]>();

  enter(field: Element, entered: Entered): void {
    if (entered.checked && controlType(field) === "radio") {
      for (const radio of this.#radioGroup(field)) this.entered.set(radio, { checked: false });
    }
    this.entered.set(field, entered);
  }

  reset(form: Element): void {
    for (const control of controlsOf(form)) this.entered.delete(control);
  }

  /** The same as the DOM's `value` property. */
  value(field: Element): string {
    const type = controlType(field);
    if (type === "select") return this.selected(field).map(optionValue)[0] ?? "";
    if (type === "option") return optionValue(field);
    if (type === "file") return this.files(field)[0]?.name ?? "";
    const holdsText = type === "textarea" || hasAttribute(field, "contenteditable");
    const written = holdsText ? textContent(field) : attribute(field, "value");
    const fallback = type === "checkbox" || type === "radio" ? "on" : "";
    return sanitize(field, this.entered.get(field)?.value ?? written ?? fallback);
  }

  checked(field: Element): boolean {
    const entered = this.entered.get(field)?.checked;
    if (entered !== undefined) return entered;
    if (!hasAttribute(field, "checked")) return false;
    if (controlType(field) !== "radio") return true;
    return this.#radioGroup(field).findLast((radio) => hasAttribute(radio, "checked")) === field;
  }

  selected(select: Element): Element[] {
    const options = optionsOf(select);
    const entered = this.entered.get(select)?.selected;
    if (entered) return options.filter((option) => entered.includes(option));
    const marked = options.filter((option) => hasAttribute(option, "selected"));
    if (hasAttribute(select, "multiple")) return marked;
    const isListBox = Number.parseInt(attribute(select, "size") ?? "", 10) > 1;
    if (marked.length > 0 || isListBox) return marked.slice(-1);
    return options.filter((option) => !isDisabled(option)).slice(0, 1);
  }

  files(field: Element): Upload[] {
    return this.entered.get(field)?.files ?? [];
  }

  #radioGroup(radio: Element): Element[] {
    if (!this.#radioGroups.has(radio)) {
      for (const group of radioGroups(radio)) {
        for (const member of group) this.#radioGroups.set(member, group);
      }
    }
    return this.#radioGroups.get(radio) ?? [radio];
  }
}

export function optionValue(option: Element): string {
  return (
    attribute(option, "value") ??
    textContent(option)
      .split(/[ \t\n\r\f]+/)
      .filter(Boolean)
      .join(" ")
  );
}

/** The radio groups on the page of `node`. Buttons with the same form and name make a group. */
function radioGroups(node: Element): Element[][] {
  const byId = idIndex(node);
  const forms = new Map<Element | undefined, Map<string | Element, Element[]>>();
  for (const radio of elementsIn(rootOf(node), (e) => isControl(e) && controlType(e) === "radio")) {
    const form = formOf(radio, byId);
    const groups = forms.get(form) ?? new Map<string | Element, Element[]>();
    const name = attribute(radio, "name") || radio;
    const group = groups.get(name) ?? [];
    group.push(radio);
    forms.set(form, groups.set(name, group));
  }
  return [...forms.values()].flatMap((groups) => [...groups.values()]);
}
