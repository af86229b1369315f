import type { Params } from "../format.ts";
import { Drafts, type Typing } from "./drafts.ts";
import { type EchoPattern, echoPatterns } from "./echoes.ts";
import { hasSecretLabel, isGenericName, isSecretName } from "./names.ts";
import { isMasked, LOST_SECRET, secretPlaceholder, TOKEN } from "./placeholders.ts";
import { isOAuthValue, isToken, looksRandom, maskTokens } from "./tokens.ts";

/** A shorter value is masked only in its own field. */
const SHORTEST_SEARCHED = 4;
const REMEMBERED_TOKENS = 20;
/** The values of checkboxes such as "show_password". */
const FLAG = /^(true|false|on|off|0|1)$/;

/** What may be stored about a secret. Its value cannot be derived from this. */
export interface SecretRecord {
  /** The key of the gesture that typed it. Each keystroke replaces the record. */
  key: string;
  /** The name of its field. */
  field: string;
  /** Its placeholder's number: that of an earlier secret with the same value, or else `own`. */
  number: number;
  own: number;
  digest?: string;
}

interface SecretValue {
  value: string;
  /** It is searched for in all text, not only masked in its field. */
  sought: boolean;
  /** More was typed since, and the report with that value was lost. */
  outdated?: boolean;
}

/** A masker's state besides its records. It holds secrets, so never store it unencrypted. */
export interface MaskerMemory {
  values: [key: string, SecretValue][];
  drafts: [key: string, Typing][];
  secretFields?: string[];
  tokens?: string[];
  customNames?: string[];
}

/** Keeps the secrets of one recording in memory, and masks them wherever they appear. */
export class SecretMasker {
  /** Mask only the server's tokens, and leave what the user typed. */
  keepSecrets = false;
  /** The "Secret fields" setting. */
  customNames: string[] = [];
  readonly records: SecretRecord[];
  readonly drafts = new Drafts();
  #values = new Map<string, SecretValue>();
  /** The names of fields that take a secret, whether or not one was typed while recording. */
  #secretFields = new Set<string>();
  /** Tokens that a page also showed without a name or format that identifies them. Oldest first. */
  #tokens: string[] = [];
  #patterns?: EchoPattern[];
  #highest: number;

  /** `highest` is the highest placeholder number in use. */
  constructor(records: SecretRecord[] = [], highest = 0) {
    this.records = records;
    this.#highest = Math.max(highest, ...records.map(({ own }) => own));
  }

  /**
   * Adds or updates a secret and returns its placeholder. `value` is absent if it was lost. A
   * `common` value is one that the page showed before it was typed, such as "password". It is
   * masked only in its field, since masking it in "Forgot your password?" would reveal it.
   */
  add(secret: Omit<SecretRecord, "number" | "own"> & { value?: string; common?: boolean }): string {
    const { key, field, digest, value, common } = secret;
    const known = this.records.findIndex((record) => record.key === key);
    const index = known < 0 ? this.records.length : known;
    const equal = this.records.slice(0, index).find((record) => digest && record.digest === digest);
    const own = this.records[index]?.own ?? ++this.#highest;
    const number = equal?.number ?? own;
    this.records[index] = { key, field, number, own, digest };
    this.#patterns = undefined;

    const earlier = this.#values.get(key);
    if (value !== undefined) {
      if (earlier?.sought) this.drafts.add(key, earlier.value);
      this.#values.set(key, { value, sought: value.length >= SHORTEST_SEARCHED && !common });
      // Give this number to equal values that were only read from a field, as after Pause.
      for (const record of this.records) {
        if (!record.digest && this.#values.get(record.key)?.value === value) record.number = number;
      }
    } else if (earlier) earlier.outdated = true;
    return secretPlaceholder(number);
  }

  /** New secrets will get higher placeholder numbers than this. */
  skipNumbersUpTo(number: number): void {
    this.#highest = Math.max(this.#highest, number);
  }

  /** Registers a page's secret field, and its value if the user was not seen typing it. */
  addField(name: string, value: string): void {
    if (this.keepSecrets) return;
    if (!isGenericName(name)) this.#secretFields.add(name);
    if (value === "" || isMasked(value) || this.#recordWith(value)) return;
    this.add({ key: `field ${name} ${this.records.length}`, field: name, value });
  }

  /** From now on, masks this token in any text, such as the name of an element that shows it. */
  addToken(token: string): void {
    if (!this.#tokens.includes(token))
      this.#tokens = [...this.#tokens, token].slice(-REMEMBERED_TOKENS);
  }

  /** Before a replay: puts its secrets first, so that retyping one gives the same placeholder. */
  reserve(records: SecretRecord[]): void {
    const typed = this.records.filter(({ key }) => !isMasked(key));
    this.records.splice(0, Infinity, ...records, ...typed);
    this.#patterns = undefined;
  }

  /** The secrets that are searched for in text, in the form that `add` takes. */
  get sought(): { key: string; field: string; value: string }[] {
    return this.records.flatMap(({ key, field }) => {
      const known = this.#values.get(key);
      return known?.sought ? [{ key, field, value: known.value }] : [];
    });
  }

  get memory(): MaskerMemory {
    return {
      values: [...this.#values],
      drafts: this.drafts.memory,
      secretFields: [...this.#secretFields],
      tokens: this.#tokens,
      customNames: this.customNames,
    };
  }

  /** Restores the `memory` of a masker that had the same records. */
  restore({ values, drafts, secretFields, tokens = [], customNames = [] }: MaskerMemory): void {
    this.#values = new Map(values);
    this.#secretFields = new Set(secretFields);
    this.#tokens = tokens;
    this.customNames = customNames;
    this.#patterns = undefined;
    this.drafts.restore(drafts);
  }

  /** Masks a named value. Pass `isSecret` if the field's type or label says that it is one. */
  maskField(name: string, value: string, isSecret = false): string {
    const latest = this.records.findLast(({ field }) => field === name);
    if (value === LOST_SECRET)
      return secretPlaceholder((latest ?? this.records.at(-1))?.number ?? 0);
    if (value === "" || isMasked(value)) return value;
    if (!latest && isToken(name, value) && !isSecretName(name)) {
      if (!this.drafts.isPlainInput(value)) return TOKEN;
    }
    if (this.keepSecrets || !(isSecret || this.#isSecret(name, value))) return this.maskText(value);

    // A value that matches no secret is half typed, or else its report was lost.
    const record = this.#recordWith(value) ?? latest;
    if (!record) return this.add({ key: `field ${name}`, field: name, value });
    const known = this.#values.get(record.key);
    if (!known || known.outdated) this.add({ ...record, value });
    return secretPlaceholder(record.number);
  }

  maskParams(params: Params): Params {
    const names = params.map(([name]) => name);
    const isOAuthPost = names.includes("code") && names.includes("state");
    return params.map(([name, value]) =>
      isOAuthPost && isOAuthValue(name, value, true) && !this.#wasTyped(value)
        ? [name, TOKEN]
        : [name, this.maskField(name, value)],
    );
  }

  /** Pass `isMarkup` for HTML source or a selector, where a plain word may be a tag or a class. */
  maskText(text: string, isMarkup = false): string {
    let masked = text;
    for (const { pattern, distinctive, replacement } of this.#echoPatterns()) {
      if (distinctive || !isMarkup) masked = masked.replace(pattern, replacement);
    }
    if (!isMarkup) masked = this.drafts.mask(masked, (key) => this.#placeholderOf(key));
    for (const token of this.#tokens)
      if (masked.includes(token)) masked = masked.replaceAll(token, TOKEN);
    return maskTokens(masked, (token) => !this.drafts.isPlainInput(token));
  }

  /** Leaves the host and port alone: a password may well be "localhost" or "4000". */
  maskUrl(url: string): string {
    const [, origin = "", rest = url] = /^(\w+:\/\/[^/?#]*)(.*)$/s.exec(url) ?? [];
    const masked = rest.replace(/(?<=[?&#])([^=?&#]+)=([^&#]*)/g, (whole, name: string) => {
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

  #isSecret(name: string, value: string): boolean {
    const records = this.records.filter(({ field }) => field === name);
    // A generic name needs a matching value: "code" may be a one-time code, then a product code.
    if (isGenericName(name)) return records.some(({ key }) => this.#mayBe(key, value));
    if (records.length > 0) return true;
    if (FLAG.test(value) || this.drafts.isPlainInput(value)) return false;
    if (isSecretName(name) || this.#secretFields.has(name)) return true;
    // Require a random-looking value, since a select of ordinary words may have such a name too.
    return looksRandom(value) && hasSecretLabel([name], this.customNames);
  }

  /** Whether `value` may be this secret, give or take the last few keystrokes. */
  #mayBe(key: string, value: string): boolean {
    const known = this.#values.get(key);
    if (!known || known.outdated) return true;
    return known.value.startsWith(value) || value.startsWith(known.value);
  }

  #wasTyped(value: string): boolean {
    return this.drafts.isPlainInput(value) || this.#recordWith(value) !== undefined;
  }

  #recordWith(value: string): SecretRecord | undefined {
    return this.records.findLast(({ key }) => this.#values.get(key)?.value === value);
  }

  /** Longest value first. Equal values take the number of the first. */
  #echoPatterns(): EchoPattern[] {
    this.#patterns ??= [...new Map(this.sought.reverse().map(({ value, key }) => [value, key]))]
      .sort(([one], [other]) => other.length - one.length)
      .flatMap(([value, key]) => echoPatterns(value, this.#placeholderOf(key)));
    return this.#patterns;
  }

  #placeholderOf(key: string): string {
    return secretPlaceholder(this.records.find((record) => record.key === key)?.number ?? 0);
  }
}
