import { TOKEN } from "../../recording/secrets/placeholders.ts";

/** Params by their full name, as Plug reads them: the last value wins, and `name[]` is a list. */
export type Values = Map<string, unknown>;

const INTERNAL_PARAM = /^(_csrf_token|_method|_target|_utf8)$|(^|\[)_unused_/;

export function decode(pairs: Iterable<[string, string]>): Values {
  const values: Values = new Map();
  for (const [name, text] of pairs) {
    if (INTERNAL_PARAM.test(name) || name === "") continue;
    const value = text.replace(/\r\n?/g, "\n");
    const known = values.get(name);
    if (!name.endsWith("[]")) values.set(name, value);
    else if (Array.isArray(known)) known.push(value);
    else values.set(name, [value]);
    // A hidden `tags=` represents an empty list, and `tags[]=a` replaces it.
    if (name.includes("[")) values.delete(name.slice(0, name.lastIndexOf("[")));
  }
  return values;
}

export function withoutInternals(values: Values): Values {
  return new Map([...values].filter(([name]) => !INTERNAL_PARAM.test(name)));
}

/** The names whose values differ, or that one side lacks. Any token equals any other. */
export function differences(one: Values, other: Values): string[] {
  return [...new Set([...one.keys(), ...other.keys()])].filter((name) => {
    const [left, right] = [one.get(name), other.get(name)];
    if (left === right) return false;
    if (left === undefined || right === undefined) return true;
    return left !== TOKEN && right !== TOKEN && JSON.stringify(left) !== JSON.stringify(right);
  });
}

/** Later values replace earlier ones. An empty list sends nothing. */
export function merged(...layers: Values[]): Values {
  const all: Values = new Map();
  for (const layer of layers) {
    for (const [name, value] of layer) {
      all.delete(name.endsWith("[]") ? name.slice(0, -2) : `${name}[]`);
      if (Array.isArray(value) && value.length === 0) all.delete(name);
      else all.set(name, value);
    }
  }
  return all;
}

export function valuesOfJson(payload: unknown): Values {
  if (Array.isArray(payload)) return new Map([["_json", payload]]);
  return new Map(payload && typeof payload === "object" ? Object.entries(payload) : []);
}

/** A hook that pushes an element's whole `dataset` sends LiveView's `data-phx-*` with it. */
export function withoutClientData(payload: unknown): unknown {
  if (Array.isArray(payload)) return payload.map(withoutClientData);
  if (!payload || typeof payload !== "object") return payload;
  const own = Object.entries(payload).filter(([key]) => !/^phx[A-Z]/.test(key));
  return Object.fromEntries(own.map(([key, value]) => [key, withoutClientData(value)]));
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** `post` for `post[tags][]`. */
export const topKeyOf = (name: string) => name.replace(/\[.*/s, "");
