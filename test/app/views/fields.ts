import { attributes, type Html, html } from "../html.ts";
import { icon } from "./components.ts";

/** Other keys become attributes of the control. */
interface Field<Value> {
  name: string;
  label: string;
  value?: Value;
  id?: string;
  error?: string;
  [attribute: string]: unknown;
}

type Options = [value: string, label: string][];

/** "product[name]" has the id "product_name". */
function idFor(name: string) {
  return name.replaceAll("]", "").replaceAll("[", "_").replace(/_$/, "");
}

function labelled(id: string, label: string, error: string | undefined, control: Html) {
  return html`<div class="fieldset">
    <label for="${id}">
      <span class="label">${label}</span>
      ${control}
    </label>
    ${error && html`<p class="text-error">${icon("exclamation-circle")} ${error}</p>`}
  </div>`;
}

export function input({ name, id = idFor(name), label, error, ...rest }: Field<string>) {
  const classes = error ? "input input-error" : "input";
  const all = { type: "text", name, id, ...rest, value: rest.value || undefined, class: classes };
  return labelled(id, label, error, html`<input${attributes(all)}>`);
}

export function textarea({ name, id = idFor(name), label, error, value, ...rest }: Field<string>) {
  const all = attributes({ id, name, ...rest, class: "textarea" });
  return labelled(id, label, error, html`<textarea${all}>\n${value}</textarea>`);
}

export function select(field: Field<string | string[]>, options: Options) {
  const { name, id = idFor(name), label, error, value, ...rest } = field;
  const selected = [value].flat().filter(Boolean);
  const control = html`<select${attributes({ id, name, ...rest, class: "select" })}>
    ${options.map(
      ([value, text]) =>
        html`<option${attributes({ selected: selected.includes(value), value })}>${text}</option>`,
    )}
  </select>`;
  return labelled(id, label, error, control);
}

export function checkbox({ name, id = idFor(name), label, value }: Field<boolean>) {
  const all = { type: "checkbox", id, name, value: "true", checked: value, class: "checkbox" };
  return html`<div class="fieldset">
    <label for="${id}">
      <input type="hidden" name="${name}" value="false">
      <span class="label choice">
        <input${attributes(all)}>${label}
      </span>
    </label>
  </div>`;
}

/** Radio buttons, or checkboxes when the name ends in "[]". */
export function choices({ name, label, value }: Field<string | string[]>, options: Options) {
  const type = name.endsWith("[]") ? "checkbox" : "radio";
  const chosen = [value].flat();
  return html`<fieldset class="fieldset">
    <legend class="label">${label}</legend>
    ${type === "checkbox" && html`<input type="hidden" name="${name}" value="">`}
    ${options.map(([value, text]) => {
      const id = `${idFor(name)}_${value}`;
      return html`<div class="choice">
        <input${attributes({ type, id, name, value, checked: chosen.includes(value) })}>
        <label for="${id}">${text}</label>
      </div>`;
    })}
  </fieldset>`;
}
