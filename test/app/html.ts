/** Markup that is safe to write as it is. */
export class Html {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }

  toString() {
    return this.text;
  }
}

/** A template that escapes its values, as HEEx does. Lists are joined; false and null vanish. */
export function html(parts: TemplateStringsArray, ...values: unknown[]): Html {
  return new Html(String.raw({ raw: parts }, ...values.map(render)));
}

/** Attributes, each after a space. True gives a bare name; false and undefined give nothing. */
export function attributes(values: Record<string, unknown>): Html {
  const given = Object.entries(values).filter(([, value]) => value !== false && value != null);
  return html`${given.map(([name, value]) =>
    value === true ? html` ${name}` : html` ${name}="${value}"`,
  )}`;
}

const ENTITIES = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

function render(value: unknown): string {
  if (value instanceof Html) return value.text;
  if (Array.isArray(value)) return value.map(render).join("");
  if (value === false || value == null) return "";
  return String(value).replace(/[&<>"']/g, (character) => ENTITIES[character]);
}
