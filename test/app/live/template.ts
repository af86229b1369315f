import { html } from "../html.ts";

/** Markup whose fixed text is kept apart from its values, as HEEx keeps it. */
export class Template {
  statics: readonly string[];
  /** One row for a template; one per item for a list. */
  rows: { key: unknown; values: unknown[] }[];
  isList: boolean;
  stream?: unknown[];

  constructor(statics: Template["statics"], rows: Template["rows"], isList = false) {
    this.statics = statics;
    this.rows = rows;
    this.isList = isList;
  }
}

export function heex(statics: readonly string[], ...values: unknown[]): Template {
  return new Template(statics, [{ key: 0, values }]);
}

/** A keyed list. Every item must render the same template. */
export function each<Item>(
  items: Item[],
  key: (item: Item) => unknown,
  row: (item: Item) => Template,
) {
  const rendered = items.map(row);
  const rows = rendered.map((one, index) => ({ ...one.rows[0], key: key(items[index]) }));
  return new Template(rendered[0]?.statics ?? [""], rows, true);
}

/** Rows that the server forgets once it has sent them. */
export class Stream<Item extends { id: unknown }> {
  #name: string;
  #inserts: [Item, number][] = [];
  #deletes: string[] = [];
  #reset = false;

  constructor(name: string) {
    this.#name = name;
  }

  insert(item: Item, at = -1) {
    this.#inserts.push([item, at]);
  }

  delete(item: Item) {
    this.#deletes.push(this.#domId(item));
  }

  reset(items: Item[]) {
    this.#inserts = items.map((item) => [item, -1]);
    this.#reset = true;
  }

  rows(row: (domId: string, item: Item) => Template): Template {
    const inserts = this.#inserts.splice(0);
    const list = each(
      inserts,
      () => Symbol(),
      ([item]) => row(this.#domId(item), item),
    );
    const positions = inserts.map(([item, at]) => [this.#domId(item), at, null, false]);
    list.stream = [this.#name, positions.reverse(), this.#deletes.splice(0)];
    if (this.#reset) list.stream.push(true);
    this.#reset = false;
    return list;
  }

  #domId(item: Item) {
    return `${this.#name}-${item.id}`;
  }
}

export interface ComponentType {
  mount(): object;
  events: Record<string, (state, params) => void>;
  /** `myself` is the value for `phx-target`. */
  render(state, myself: number): Template;
}

/** A LiveComponent's place in a template. */
export class Component {
  type: ComponentType;
  id: string;
  props: object;

  constructor(type: ComponentType, id: string, props = {}) {
    this.type = type;
    this.id = id;
    this.props = props;
  }
}

/** The whole markup, as the HTTP response has it. */
export function toHtml(value: unknown): string {
  if (value instanceof Component) {
    return toHtml(value.type.render({ ...value.type.mount(), ...value.props, id: value.id }, 0));
  }
  if (!(value instanceof Template)) return html`${value}`.text;
  const fill = ({ values }) => String.raw({ raw: value.statics }, ...values.map(toHtml));
  return value.rows.map(fill).join("");
}
