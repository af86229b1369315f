import { splitAtSecrets } from "../../recording/secrets/placeholders.ts";
import type { Evidence } from "../evidence/index.ts";
import { inField, type Reference, referencesInUrl } from "../evidence/references.ts";
import type { Scene } from "../evidence/scenes.ts";
import type { Call } from "./calls.ts";

/** The id of a record that the flow creates, as read from the page's path after a step. */
export interface RecordId {
  placeholder: string;
  /** Such as "product". */
  kind: string;
  step: number;
  /** Its index in `path.split("/")`. */
  segment: number;
}

/** Splits text so that the odd parts are placeholders, for secrets or for ids. */
export function splitAtVariables(text: string): string[] {
  return splitAtSecrets(text).flatMap((part, index) =>
    index % 2 ? [part] : part.split(/(__ID_\d+__)/),
  );
}

/** The same data, with each string in it changed. */
export function mapStrings(
  value: unknown,
  change: (text: string, key: string) => string,
  key = "",
): unknown {
  if (typeof value === "string") return change(value, key);
  if (Array.isArray(value)) return value.map((item) => mapStrings(item, change, key));
  if (typeof value !== "object" || value === null || value instanceof Uint8Array) return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, item]) => [name, mapStrings(item, change, name)]),
  );
}

/** Puts placeholders for the ids of created records, which differ from one run to the next. */
export class RecordIds {
  readonly used = new Set<RecordId>();
  readonly #evidence: Evidence;
  readonly #known = new Map<object, RecordId>();

  constructor(evidence: Evidence) {
    this.#evidence = evidence;
  }

  /** Takes note of the ids in the path that a step led to. */
  learnFrom({ index, after }: Scene): void {
    for (const reference of after ? referencesInUrl(after.url.pathname) : []) {
      const created = this.#evidence.records.created(reference);
      const segment = after?.url.pathname.split("/").indexOf(reference.id) ?? -1;
      if (!created || this.#known.has(created)) continue;
      const placeholder = `__ID_${this.#known.size + 1}__`;
      this.#known.set(created, { placeholder, kind: reference.kind, step: index, segment });
    }
  }

  /** The created records in a call whose ids no path has shown. */
  unknownIn(call: Call<unknown>): Reference[] {
    const unknown: Reference[] = [];
    this.#rewrite(call, (text, reference, id) => {
      if (!id) unknown.push(reference);
      return text;
    });
    return unknown;
  }

  withPlaceholders<Place>(call: Call<Place>): Call<Place> {
    return this.#rewrite(call, (text, reference, id) => {
      const parts = text.split(/([/?&=#])/);
      const at = parts.indexOf(reference.id);
      if (!id || at < 0) return text;
      this.used.add(id);
      return parts.with(at, id.placeholder).join("");
    });
  }

  /** Changes each URL and field of a call that mentions a created record. */
  #rewrite<Place>(
    call: Call<Place>,
    change: (text: string, reference: Reference, id?: RecordId) => string,
  ): Call<Place> {
    if (!["visit", "request", "fillForm"].includes(call.verb)) return call;
    const args = mapStrings(call.args, (text, key) => {
      const references = key ? [inField(key, text) ?? []].flat() : referencesInUrl(text);
      return references.reduce((changed, reference) => {
        const created = this.#evidence.records.created(reference);
        return created ? change(changed, reference, this.#known.get(created)) : changed;
      }, text);
    });
    return { ...call, args: args as unknown[] };
  }
}
