// What phoenix_integration 0.9 finds and sends. Where it would raise, these return nothing.

import { memoize } from "../analysis/memo.ts";
import { decode, type Values } from "../analysis/messages/values.ts";
import { select } from "../analysis/pages/select.ts";
import type { TestPage } from "../analysis/pages/test-page.ts";
import { type Element, hasAttribute } from "../html/tree.ts";
import { flokiText, ownText } from "./floki/tree.ts";

/** The elements that match by `#id`, by URL or by text. The library uses the first. */
export function named({ root }: TestPage, tag: string, identifier: string, address: string) {
  return select(root, tag).filter((each) => {
    if (identifier.startsWith("#")) return each.attribs.id === identifier.slice(1);
    if (/^(\/|http)/.test(identifier)) return each.attribs[address] === identifier;
    const shallow = each.children.map((node) =>
      "attribs" in node ? ownText(node) : "data" in node ? node.data : "",
    );
    return flokiText(each).includes(identifier) || shallow.join("").includes(identifier);
  });
}

export const isVerb = (method = "") => /^(get|post|put|patch|delete)$/.test(method);

/** A form without a method is posted. */
export function methodOf(form: Element): string | undefined {
  if (form.attribs.method === "get") return "get";
  const overrides = select(form, 'input[name="_method"]');
  const method = overrides[0] ? overrides[0].attribs.value : "post";
  return overrides.length < 2 && isVerb(method) ? method : undefined;
}

interface Field {
  name: string;
  type?: string;
  values: string[];
}

/** A form's rendered values, and the names of the fields that a test can set. */
export const formFields = memoize(
  (form: Element): { defaults: Values; names: Set<string> } | undefined => {
    const fields = new Map<string, Field>();
    for (const element of ["input", "textarea", "select"].flatMap((tag) => select(form, tag))) {
      const { name, type } = element.attribs;
      if (!name || /^(button|image|reset|submit)$/.test(type ?? "")) continue;
      // The library cannot express a list of maps.
      if (!/^[^[\]]+(\[[^[\]]+\])*(\[\])?$/.test(name)) return undefined;
      const key = name.replace(/\[\]$/, "");
      const earlier = fields.get(key);
      const field = { name, type, values: valuesOf(element) };
      fields.set(key, earlier ? combined(earlier, field) : field);
    }
    const all = [...fields.values()];
    const parents = new Set([...fields.keys()].map((key) => key.replace(/\[[^[]*$/, "\0")));
    const clashes = [...fields.keys()].some((key) => parents.has(`${key}\0`));
    if (clashes || all.some(({ name, values }) => values.length > 1 && !name.endsWith("[]")))
      return undefined;
    const pairs = all.flatMap(({ name, values }) => values.map((v): [string, string] => [name, v]));
    return { defaults: decode(pairs), names: new Set(all.map(({ name }) => name)) };
  },
);

function combined(earlier: Field, later: Field): Field {
  const isList = earlier.name.endsWith("[]");
  const pair = `${earlier.type} ${later.type}`;
  if (pair === "hidden checkbox" || (pair === "radio radio" && !isList))
    return later.values.length > 0 ? later : earlier;
  return isList ? { ...earlier, values: [...earlier.values, ...later.values] } : later;
}

/** A disabled field counts like any other. */
function valuesOf(field: Element): string[] {
  const { type = "", value } = field.attribs;
  if (field.name === "textarea") return [ownText(field)];
  if (field.name === "input" && !/^(checkbox|radio)$/.test(type)) return [value ?? ""];
  if (field.name === "input") return hasAttribute(field, "checked") ? [value ?? "on"] : [];
  const selected = select(field, "option[selected]");
  const byDefault = hasAttribute(field, "multiple") ? [] : select(field, "option").slice(0, 1);
  const options = selected.length > 0 ? selected : byDefault;
  const values = options.flatMap(({ attribs }) => attribs.value ?? []);
  return values.length > 0 || options.length === 0 ? values : [options.map(ownText).join("")];
}
