import { Drafts } from "./drafts.ts";
import type { Params } from "./format.ts";
import { isMasked, LOST_SECRET, secretPlaceholder, TOKEN } from "./placeholders.ts";
import { isDistinctive, isSecretName, isToken, maskTokens, spellings } from "./sensitive.ts";

/** Shorter values are masked only where a field holds them. */
const SHORTEST_SOUGHT = 4;

/** What may be kept about a secret: nothing here gives its value. */
export interface SecretRecord {
  /** The gesture that typed it. Each keystroke of that gesture replaces the record. */
  key: string;
  /** The name of its field. */
  field: string;
  /** That of an earlier secret with the same value, or else its `own`. */
  number: number;
  own: number;
  digest?: string;
}

/** Knows the secrets of one recording, in memory only, and masks them wherever they turn up. */
export class Vault {
  /** Mask only the server's tokens, and leave what the person typed. */
  keepSecrets = false;
  readonly records: SecretRecord[];
  readonly drafts = new Drafts();
  #values = new Map<string, { value: string; pattern?: RegExp }>();

  #highest: number;

  /** `highest` is the highest number in use. */
  constructor(records: SecretRecord[] = [], highest = 0) {
    this.records = records;
    this.#highest = Math.max(highest, ...records.map(({ own }) => own));
  }

  /**
   * Gives the placeholder for a secret, whose `value` may be lost. A `common` value is one that
   * the page showed before it was typed: masking it there would both reveal it and spoil the page.
   */
  add(secret: Omit<SecretRecord, "number" | "own"> & { value?: string; common?: boolean }): string {
    const { key, field, digest, value, common } = secret;
    const known = this.records.findIndex((record) => record.key === key);
    const index = known < 0 ? this.records.length : known;
    const twin = this.records.slice(0, index).find((record) => digest && record.digest === digest);
    const own = this.records[index]?.own ?? ++this.#highest;
    const number = twin?.number ?? own;
    this.records[index] = { key, field, number, own, digest };
    if (value !== undefined) {
      const sought = value.length >= SHORTEST_SOUGHT && !common;
      const earlier = this.#values.get(key);
      if (earlier?.pattern) this.drafts.add(key, earlier.value);
      this.#values.set(key, { value, pattern: sought ? patternOf(value) : undefined });
    }
    return secretPlaceholder(number);
  }

  /** The secrets that are sought in text, for another vault to `add`. */
  get sought(): { key: string; field: string; value: string }[] {
    return this.records.flatMap(({ key, field }) => {
      const { value, pattern } = this.#values.get(key) ?? {};
      return value && pattern ? [{ key, field, value }] : [];
    });
  }

  /** Masks the value of a field, header or attribute. `secret` tells that its type says so. */
  maskField(name: string, value: string, secret = false): string {
    const typed = this.records.filter(({ field }) => field === name);
    if (value === LOST_SECRET)
      return secretPlaceholder((typed.at(-1) ?? this.records.at(-1))?.number ?? 0);
    if (value === "" || isMasked(value)) return value;
    if (typed.length === 0 && isToken(name, value)) return TOKEN;
    const named = isSecretName(name) && !/^(true|false|on|off|0|1)$/.test(value);
    if (this.keepSecrets || (!secret && !named && typed.length === 0)) return this.maskText(value);

    const same = this.records.findLast(({ key }) => this.#values.get(key)?.value === value);
    // Without an equal value it is a half-typed one, or we have lost the value.
    const record = same ?? typed.at(-1);
    if (!record) return this.add({ key: `field ${name}`, field: name, value });
    if (!this.#values.has(record.key)) this.add({ ...record, value });
    return secretPlaceholder(record.number);
  }

  maskParams(params: Params): Params {
    return params.map(([name, value]) => [name, this.maskField(name, value)]);
  }

  /** `distinctiveOnly` is for markup, where a plain word may be a tag or a class. */
  maskText(text: string, distinctiveOnly = false): string {
    const sought = this.records
      .flatMap(({ key, number }) => {
        const { value, pattern } = this.#values.get(key) ?? {};
        return value && pattern ? [{ value, pattern, number }] : [];
      })
      .filter(({ value }) => !distinctiveOnly || isDistinctive(value))
      .sort((one, other) => other.value.length - one.value.length);
    let masked = text;
    for (const { pattern, number } of sought) {
      masked = masked.replace(pattern, secretPlaceholder(number));
    }
    if (!distinctiveOnly) masked = this.drafts.mask(masked, (key) => this.#placeholderOf(key));
    return maskTokens(masked);
  }

  /** Leaves the origin alone: a password may well be "localhost" or "4000". */
  maskUrl(url: string): string {
    const [, origin = "", rest = url] = /^(\w+:\/\/[^/?#]*)(.*)$/s.exec(url) ?? [];
    const masked = rest.replace(/(?<=[?&])([^=&#]+)=([^&#]*)/g, (whole, name: string) => {
      const [[field, value] = ["", ""]] = new URLSearchParams(whole);
      const hidden = this.maskField(field, value);
      return hidden === value ? whole : `${name}=${encodeURIComponent(hidden)}`;
    });
    return origin.replace(/\/\/.*@/, "//") + this.maskText(masked);
  }

  /** Masks every string in parsed JSON, by its key and by its value. */
  maskData(data: unknown, name = ""): unknown {
    if (typeof data === "string") return name ? this.maskField(name, data) : this.maskText(data);
    if (typeof data === "number" && isSecretName(name)) return this.maskField(name, String(data));
    if (Array.isArray(data)) return data.map((item) => this.maskData(item, name));
    if (typeof data !== "object" || data === null) return data;
    return Object.fromEntries(
      Object.entries(data).map(([key, value]) => [key, this.maskData(value, key)]),
    );
  }

  #placeholderOf(key: string): string {
    return secretPlaceholder(this.records.find((record) => record.key === key)?.number ?? 0);
  }
}

/** An element's name has its whitespace collapsed, and its trace has none. */
function patternOf(value: string): RegExp {
  const squeezed = [value.replace(/\s+/g, " ").trim(), value.replace(/\s/g, "")].filter(
    isDistinctive,
  );
  const sources = [...new Set([value, ...squeezed])].map((each) => spellings(each).source);
  return new RegExp(sources.join("|"), "gu");
}
