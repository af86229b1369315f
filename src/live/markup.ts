import type { Part, Rendered } from "./merge.ts";
import type { StreamChange } from "./stream.ts";

export const COMPONENT_ID = "data-phx-component";

/** Twice the page size limit, so that components that expand exponentially cause an error. */
const MAX_LENGTH = 20_000_000;
const FIRST_TAG = /^(?:\s|<!--(?:(?!-->)[\s\S])*-->)*<[^\s/>!]+/;

/**
 * Renders a part to HTML. A stream's rows are sent once and then stay in the page, so they are
 * rendered only if `claim` returns true for their `StreamChange`.
 */
export function markup(
  part: Part,
  components: Rendered["components"],
  claim: (change: StreamChange) => boolean,
): string {
  let length = 0;
  const open = new Set<number>();
  const write = (next: Part): string => {
    length += typeof next === "string" ? next.length + 1 : 1;
    if (length > MAX_LENGTH) throw new Error("the page is larger than 10 MB");
    if (typeof next === "string") return next;
    if (typeof next === "number") {
      const component = components.get(next);
      if (!component) throw new Error(`component ${next} was never rendered`);
      if (open.has(next)) throw new Error(`component ${next} contains itself`);
      open.add(next);
      const html = write(component);
      open.delete(next);
      return html.replace(FIRST_TAG, `$& ${COMPONENT_ID}="${next}"`);
    }
    if (next.stream && !claim(next.stream)) return "";
    let html = "";
    for (const row of next.rows) {
      for (const [index, text] of next.statics.entries()) {
        html += write(text) + write(row[index] ?? "");
      }
    }
    return html;
  };
  return write(part);
}
