import { pascalCase, uniqueName, words } from "../../analysis/names.ts";
import type { SampleFile } from "../../analysis/uploads.ts";
import { wordSet } from "../../html/word-set.ts";
import { escaped, quoted } from "../../libraries/javascript.ts";
import type { Plan, PlannedStep } from "../../plan/index.ts";
import { type RecordId, splitAtVariables } from "../../plan/record-ids.ts";
import { commentsOn } from "../../plan/results.ts";
import { isMasked } from "../../recording/secrets/placeholders.ts";
import type { Line } from "../exporter.ts";
import { type SessionCall, secretsUsedBy } from "../gestures/calls.ts";

export const WIDTH = 100;
/** A list or an object that is longer gets a line for each item. */
const LONGEST_INLINE = 80;
const RESERVED = wordSet(`
  session page test expect visit app baseUrl process scope row form item dialog settled case catch
  class const continue debugger default delete do else enum export extends false finally for function
  if import in instanceof new null return super switch this throw true try typeof var void while with
  await let static yield break implements interface package private protected public arguments eval
  undefined
`);

/** Source code that `literal` prints unchanged. */
export class Code {
  constructor(readonly text: string) {}
}

/** One test, line by line, and the names of its variables. */
export class Source {
  readonly lines: Line[] = [];
  /** By placeholder. */
  readonly #names = new Map<string, string>();
  readonly #taken = new Set(RESERVED);

  constructor(private readonly plan: Plan<SessionCall<unknown>>) {
    for (const { placeholder, name } of plan.context.ids.used.values())
      this.#name(placeholder, name);
  }

  /** Adds code, indenting its later lines to match the first. */
  add(code: string, ...steps: number[]): void {
    const indent = /^ */.exec(code)?.[0];
    for (const text of code.replaceAll("\n", `\n${indent}`).split("\n"))
      this.lines.push({ text, steps });
  }

  /** Ends the statement that the last line of code belongs to. */
  endStatement(): void {
    const last = this.lines.findLast(({ text }) => !/^\s*\/\//.test(text));
    if (last) last.text += ";";
  }

  /** The person's comment on a step and its warnings, as lines with this indent. */
  comments(step: PlannedStep<unknown>, indent: string): string[] {
    const fitting = new RegExp(`\\S.{0,${WIDTH - indent.length - 4}}(?= |$)|\\S+`, "g");
    return commentsOn(step, this.plan.context.can, "Warning")
      .flatMap(
        (text) =>
          text
            .replace(/[\s\p{Cc}\p{Cf}]+/gu, " ")
            .trim()
            .match(fitting) ?? [],
      )
      .map((line) => `${indent}// ${line}`);
  }

  /** A constant for each secret that the calls use. */
  declareSecrets(): void {
    const secrets = secretsUsedBy(this.plan);
    for (const [placeholder, { name, env, madeUp }] of secrets) {
      const constant = this.#name(placeholder, name);
      this.add(`  const ${constant} = ${madeUp ? quoted(madeUp) : `process.env.${env}`};`);
      if (!madeUp) this.add(`  if (!${constant}) throw new Error("Set ${env} to run this test.");`);
    }
    if (secrets.size > 0) this.add("");
  }

  /** The statement that reads an id, given the code for the page's path. */
  readId({ id, segment }: { id: RecordId; segment: number }, path: string): string {
    return `const ${this.#names.get(id.placeholder)} = ${path}.split("/")[${segment}]`;
  }

  literal(value: unknown): string {
    if (typeof value === "string") return this.#string(value, (name) => name);
    if (value instanceof Code) return value.text;
    if (Array.isArray(value))
      return bracketed(
        "[",
        value.map((item) => this.literal(item)),
        "]",
      );
    if (typeof value !== "object" || value === null) return String(value);
    const entries = Object.entries(value).filter(([, item]) => item !== undefined);
    const pairs = entries.map(([key, item]) => `${keyOf(key)}: ${this.literal(item)}`);
    return pairs.length > 0 ? bracketed("{ ", pairs, " }") : "{}";
  }

  url(url: string): Code {
    return new Code(
      this.#string(url, (name, placeholder) =>
        isMasked(placeholder) ? `encodeURIComponent(${name})` : name,
      ),
    );
  }

  #string(text: string, expression: (name: string, placeholder: string) => string): string {
    const parts = splitAtVariables(text);
    if (!parts.some((part) => this.#names.has(part))) return quoted(text);
    if (this.#names.has(text)) return this.#names.get(text) as string;
    const written = parts.map((part) => {
      const name = this.#names.get(part);
      return name ? `\${${expression(name, part)}}` : escaped(part).replace(/[`$]/g, "\\$&");
    });
    return `\`${written.join("")}\``;
  }

  #name(placeholder: string, label: string): string {
    const [first = "value", ...rest] = words(label);
    const name = uniqueName(first.replace(/^\d/, "_$&") + pascalCase(rest), this.#taken);
    this.#names.set(placeholder, name);
    return name;
  }
}

/** A Buffer with a sample file's content. */
export function bufferFor({ image, padding, size }: SampleFile): Code {
  const filler = (length: number) => `Buffer.alloc(${length}, ${quoted(padding)})`;
  if (!image) return new Code(filler(size));
  const picture = `Buffer.from("${image.base64}", "base64")`;
  const rest = size - atob(image.base64).length;
  return new Code(
    rest > 0 ? `Buffer.concat(${bracketed("[", [picture, filler(rest)], "]")})` : picture,
  );
}

function bracketed(open: string, items: string[], close: string): string {
  const inline = open + items.join(", ") + close;
  if (inline.length <= LONGEST_INLINE && !inline.includes("\n")) return inline;
  const lines = items.map((item) => `  ${item.replaceAll("\n", "\n  ")},\n`);
  return `${open.trim()}\n${lines.join("")}${close.trim()}`;
}

function keyOf(key: string): string {
  if (key === "__proto__") return '["__proto__"]';
  return /^[a-z_]\w*$/i.test(key) ? key : quoted(key);
}
