import { textContent } from "../html/text.ts";
import { attribute, type Element, elementsIn, hasAttribute, rootOf } from "../html/tree.ts";
import { controlsOf, controlType, formOf, isControl, isDisabled, optionsOf } from "./controls.ts";
import { idIndex } from "./page.ts";
import { sanitize } from "./sanitize.ts";

export interface Upload {
  name: string;
  type: string;
  bytes: Uint8Array;
}

/** What was entered into one field. The markup decides whatever is absent. */
export interface Entered {
  value?: string;
  checked?: boolean;
  /** A select's options. */
  selected?: Element[];
  files?: Upload[];
}

/** The state of a page's fields. As in a browser it lies beside the markup, which never changes. */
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

  /** As the DOM's `value` property gives it. */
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

/** All the groups on the page that holds `node`: radio buttons of one form and one name. */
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
