import type { Element } from "../../html/tree.ts";

export const ID = String.raw`[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|\d+`;
export const WHOLE_ID = new RegExp(`^(?:${ID})$`, "i");
const PUSHED_ID = new RegExp(`"(\\w+)":"?(${ID})["},]`, "gi");

/** An id param's name: `id`, `post[tag_ids][]` or `todoId`. A group captures the record's kind. */
export const ID_PARAM = /(?:\b(\w+)_|^|[[-])ids?\]?(?:\[\])?$|\b(\w+)Ids?$/;

/** The attributes that `urlsIn` and `paramsIn` read, and `id`. */
export const MAY_HOLD_ID = /^(id|href|action|data-to|value|phx-click)$|^phx-value-|^data-(.*-)?id$/;

export function urlsIn({ name: tag, attribs }: Element, attribute: string): string[] {
  const value = attribs[attribute] ?? "";
  if (/^(href|action|data-to)$/.test(attribute)) return tag === "link" ? [] : [value];
  const links = attribute === "phx-click" ? [...value.matchAll(/"href":"([^"]*)"/g)] : [];
  return links.map(([, href = ""]) => href);
}

/** The names and values that an attribute gives to a form, an event or a script. */
export function paramsIn({ attribs }: Element, attribute: string): [string, string][] {
  const value = attribs[attribute] ?? "";
  if (attribute === "phx-click")
    return [...value.matchAll(PUSHED_ID)].map(([, name = "", id = ""]) => [name, id]);
  if (attribute === "value") return /\d/.test(value) ? [[attribs.name ?? "", value]] : [];
  const [, name] = /^(?:phx-value-|data-(?!phx)(?=(?:.*-)?id$))(.+)/.exec(attribute) ?? [];
  return name ? [[name, value]] : [];
}

/** The event that `JS.push` sends on a click. */
export function pushedEventOf({ attribs }: Element): string | undefined {
  return /"event":"([\w:-]+)"/.exec(attribs["phx-click"] ?? "")?.[1];
}
