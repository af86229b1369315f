import type { Params } from "../format.ts";
import { Drafts, type Typing } from "./drafts.ts";
import { isMasked, LOST_SECRET, secretPlaceholder, TOKEN } from "./placeholders.ts";
import { isDistinctive, isSecretName, isToken, maskTokens, spellings } from "./rules.ts";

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

interface Value {
  value: string;
  /** It is masked in any text, not only in fields. */
  sought: boolean;
  /** The secret was typed on since, and that value was lost. */
  outdated?: boolean;
}

/** The values that a masker knows, by the key of their record. */
export interface Memory {
  values: [string, Value][];
  drafts: [string, Typing][];
}

/** Knows the secrets of one recording, in memory only, and masks them wherever they turn up. */
export class SecretMasker {
  /** Mask only the server's tokens, and leave what the person typed. */
  keepSecrets = false;
  readonly records: SecretRecord[];
  readonly drafts = new Drafts();
  #values = new Map<string, Value>();
  /** Of the values that are sought, the longest first. */
  #patterns?: { pattern: RegExp; distinctive: boolean; placeholder: string }[];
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
    this.#patterns = undefined;

    const earlier = this.#values.get(key);
    if (value !== undefined) {
      if (earlier?.sought) this.drafts.add(key, earlier.value);
      this.#values.set(key, { value, sought: value.length >= SHORTEST_SOUGHT && !common });
    } else if (earlier) earlier.outdated = true;
    return secretPlaceholder(number);
  }

  /** For a replay: records whose keys are placeholders. Being first, they give equal values their numbers. */
  reserve(records: SecretRecord[]): void {
    const typed = this.records.filter(({ key }) => !isMasked(key));
    this.records.splice(0, Infinity, ...records, ...typed);
    this.#patterns = undefined;
  }

  /** The secrets that are sought in text, for another masker to `add`. */
  get sought(): { key: string; field: string; value: string }[] {
    return this.records.flatMap(({ key, field }) => {
      const known = this.#values.get(key);
      return known?.sought ? [{ key, field, value: known.value }] : [];
    });
  }

  /** For a masker with the same records to `recall`. */
  get memory(): Memory {
    return { values: [...this.#values], drafts: this.drafts.memory };
  }

  recall({ values, drafts }: Memory): void {
    this.#values = new Map(values);
    this.#patterns = undefined;
    this.drafts.recall(drafts);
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
    const known = this.#values.get(record.key);
    if (!known || known.outdated) this.add({ ...record, value });
    return secretPlaceholder(record.number);
  }

  maskParams(params: Params): Params {
    return params.map(([name, value]) => [name, this.maskField(name, value)]);
  }

  /** `distinctiveOnly` is for markup, where a plain word may be a tag or a class. */
  maskText(text: string, distinctiveOnly = false): string {
    let masked = text;
    for (const { pattern, distinctive, placeholder } of this.#soughtPatterns()) {
      if (distinctive || !distinctiveOnly) masked = masked.replace(pattern, placeholder);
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

  #soughtPatterns() {
    // Of equal values, the first gives its number.
    this.#patterns ??= [...new Map(this.sought.reverse().map(({ value, key }) => [value, key]))]
      .sort(([one], [other]) => other.length - one.length)
      .map(([value, key]) => ({
        pattern: patternOf(value),
        distinctive: isDistinctive(value),
        placeholder: this.#placeholderOf(key),
      }));
    return this.#patterns;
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
