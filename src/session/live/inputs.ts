import { textContent } from "../../html/text.ts";
import { attribute, type Document, type Element, elementsIn } from "../../html/tree.ts";
import type { Payload } from "../../live/frame.ts";
import { UNUSED } from "../../live/socket-events.ts";
import { controlsOf, controlType, formOf, isControl, optionsOf } from "../../page/controls.ts";
import { formEntries } from "../../page/entries.ts";
import { Fields, optionValue } from "../../page/fields.ts";
import { idIndex, type Page } from "../../page/page.ts";
import { isOlder } from "../../project/libraries.ts";

/** What the LiveView client tracks about a page's controls, besides their values. */
export class Inputs {
  /** The fields that were changed or submitted. The server shows errors only for these. */
  used = new Set<Element>();
  focused: Element | undefined;
  /** The button of the last submit, which `phx-trigger-action` sends along. */
  submitter: Element | undefined;

  /**
   * Moves the state to a new render. An entered value stays unless the server changed that field.
   */
  carryOver(page: Page, tree: Document): Page {
    const fresh = new Map([...keysOf(tree)].map(([control, key]) => [key, control]));
    const keys = keysOf(page.tree);
    const inNewTree = (control: Element | undefined) =>
      control && fresh.get(keys.get(control) ?? "");
    this.used = new Set([...this.used].flatMap((control) => inNewTree(control) ?? []));
    this.focused = inNewTree(this.focused);
    this.submitter = inNewTree(this.submitter);

    const [fields, before, after] = [new Fields(), new Fields(), new Fields()];
    for (const [old, entered] of page.fields.entered) {
      const field = inNewTree(old);
      if (!field) continue;
      // The client never overwrites the text that is being typed.
      const isTyped = field === this.focused && entered.value !== undefined;
      const rendered = renderedValue(after, field);
      // With `phx-trigger-action`, the form is posted before blanked fields such as a password are
      // cleared.
      const isPosted = !rendered && "phx-trigger-action" in (formOf(field)?.attribs ?? {});
      if (!isTyped && !isPosted && renderedValue(before, old) !== rendered) continue;
      const values = entered.selected?.map(optionValue);
      const selected =
        values && optionsOf(field).filter((one) => values.includes(optionValue(one)));
      if (selected?.length === values?.length) fields.entered.set(field, { ...entered, selected });
    }
    return { ...page, tree, fields };
  }

  /**
   * The form as the client sends it: without files, and with `_unused_` before untouched fields.
   */
  serialize(page: Page, form: Element, submitter: Element | undefined, only?: string): string {
    const controls = controlsOf(form);
    const names = (test: (control: Element) => boolean) =>
      new Set(controls.filter(test).map((control) => attribute(control, "name")));
    const unmarked = (element: Element) => "phx-no-unused-field" in element.attribs;
    const shown = names((control) => controlType(control) !== "hidden");
    const used = names((one) => this.used.has(one) || one === submitter || unmarked(one));
    const params = new URLSearchParams();
    for (const [name, value] of formEntries(page, form, submitter)) {
      if (typeof value !== "string" || (only !== undefined && name !== only)) continue;
      if (shown.has(name) && !used.has(name) && !unmarked(form)) {
        params.append(name.replace(/[^[\]]+\]?(\[\])?$/, "_unused_$&"), "");
      }
      params.append(name, value);
    }
    return params.toString();
  }
}

/** A form event for this LiveView version. `meta` and `_unused_` fields were added in 1.0. */
export function formPayload(version: string, fields: string, meta: Payload): Payload {
  if (!isOlder(version, "1.1")) return { type: "form", value: fields, meta };
  const pairs = [...new URLSearchParams(fields)].filter(
    ([name]) => !isOlder(version, "1.0") || !UNUSED.test(name),
  );
  // Early 1.0 releases still read `meta`'s keys from the form fields.
  for (const [name, value] of Object.entries(meta)) pairs.push([name, String(value)]);
  return { type: "form", value: new URLSearchParams(pairs).toString(), meta };
}

/** A key for each control that stays the same from one render to the next. */
function keysOf(tree: Document): Map<Element, string> {
  const byId = idIndex(tree);
  const counts = new Map<string, number>();
  const keys = new Map<Element, string>();
  for (const control of elementsIn(tree, isControl)) {
    const { id, name, value } = control.attribs;
    const choice = /^(checkbox|radio|submit)$/.test(controlType(control)) ? value : undefined;
    const traits = JSON.stringify([id || [formOf(control, byId)?.attribs.id, name, choice]]);
    const count = (counts.get(traits) ?? 0) + 1;
    counts.set(traits, count);
    keys.set(control, `${traits}${count}`);
  }
  return keys;
}

/** The field's value in the markup. `untouched` must be a `Fields` with nothing entered. */
function renderedValue(untouched: Fields, field: Element): string {
  const type = controlType(field);
  if (type === "select") return JSON.stringify(untouched.selected(field).map(optionValue));
  if (type === "checkbox" || type === "radio") return String(untouched.checked(field));
  return type === "textarea" ? textContent(field) : (attribute(field, "value") ?? "");
}
