import { pascalCase, uniqueName, words } from "../names.ts";
import type { Plan, PlannedStep } from "../plan/index.ts";
import { problemsOf } from "../plan/index.ts";
import { type RecordId, splitAtVariables } from "../plan/variables.ts";
import type { StepResult } from "../target.ts";

export const WIDTH = 100;
/** A list or an object that is longer gets a line for each item. */
const LONGEST_INLINE = 80;
const RESERVED =
  `session page test expect visit app baseUrl process scope row form item dialog settled case catch class const
  continue debugger default delete do else enum export extends false finally for function if import in instanceof
  new null return super switch this throw true try typeof var void while with await let static yield
  break implements interface package private protected public arguments eval undefined`.split(
    /\s+/,
  );

/** A string literal that shows every character, whatever the page had. */
export function quoted(text: string): string {
  const inner = escaped(text);
  if (!text.includes('"') || text.includes("'")) return `"${inner}"`;
  return `'${inner.replace(/\\./g, (pair) => (pair === '\\"' ? '"' : pair))}'`;
}

function escaped(text: string): string {
  return JSON.stringify(text)
    .slice(1, -1)
    .replace(
      /[\p{Cf}\p{Cc}\p{Zl}\p{Zp}\u00a0]/gu,
      (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`,
    );
}

/** One test, line by line. It knows which lines belong to which step. */
export class Source {
  readonly #lines: string[] = [];
  readonly #spans = new Map<number, [number, number]>();
  readonly #names = new Map<string, string>();
  readonly #taken = new Set(RESERVED);
  readonly #ids = new Map<number, RecordId[]>();
  readonly #plan: Plan<unknown>;

  constructor(plan: Plan<unknown>) {
    this.#plan = plan;
    for (const id of plan.ids) {
      this.#name(id.placeholder, `${id.kind || "record"} id`);
      this.#ids.set(id.step, [...(this.#ids.get(id.step) ?? []), id]);
    }
  }

  get origin(): string {
    return this.#plan.origin;
  }

  /** Lines after the first are indented from where the first begins. */
  add(code: string, ...steps: number[]): void {
    const indent = /^ */.exec(code)?.[0];
    for (const line of code.replaceAll("\n", `\n${indent}`).split("\n")) {
      const number = this.#lines.push(line);
      for (const step of steps)
        this.#spans.set(step, [this.#spans.get(step)?.[0] ?? number, number]);
    }
  }

  /** Ends the statement that the last line of code belongs to. */
  endStatement(): void {
    const last = this.#lines.findLastIndex((line) => !/^\s*\/\//.test(line));
    this.#lines[last] += ";";
  }

  /** The person's comment on a step, and its warnings. */
  explain(step: PlannedStep<unknown>, indent: string): void {
    const fitting = new RegExp(`\\S.{0,${WIDTH - indent.length - 4}}(?= |$)|\\S+`, "g");
    for (const paragraph of commentsOn(step)) {
      const lines =
        paragraph
          .replace(/[\s\p{Cc}\p{Cf}]+/gu, " ")
          .trim()
          .match(fitting) ?? [];
      for (const line of lines) this.add(`${indent}// ${line}`, step.scene.index);
    }
  }

  /** A constant for each secret that the calls use. */
  declareSecrets(): void {
    const { secrets } = this.#plan;
    for (const [placeholder, { name, env, madeUp }] of secrets) {
      const constant = this.#name(placeholder, name);
      this.add(`  const ${constant} = ${madeUp ? quoted(madeUp) : `process.env.${env}`};`);
      if (!madeUp) this.add(`  if (!${constant}) throw new Error("Set ${env} to run this test.");`);
    }
    if (secrets.size > 0) this.add("");
  }

  readsIds({ scene }: PlannedStep<unknown>): boolean {
    return this.#ids.has(scene.index);
  }

  /** The constants for the ids that are read after this step, given the code for the path. */
  declareIds({ scene }: PlannedStep<unknown>, path: string): void {
    for (const { placeholder, step, segment } of this.#ids.get(scene.index) ?? []) {
      this.add(`  const ${this.#names.get(placeholder)} = ${path}.split("/")[${segment}];`, step);
    }
  }

  literal(value: unknown): string {
    if (typeof value === "string") return this.#string(value, (name) => name);
    if (value instanceof Uint8Array)
      return `Buffer.from("${btoa(String.fromCharCode(...value))}", "base64")`;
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

  url(url: string): string {
    return this.#string(url, (name, placeholder) =>
      placeholder.startsWith("__ID") ? name : `encodeURIComponent(${name})`,
    );
  }

  code(): string {
    return `${this.#lines.join("\n")}\n`;
  }

  /** `offset` is the number of lines above the test. */
  results(offset: number): StepResult[] {
    return this.#plan.steps.map((step): StepResult => {
      const { scene, skipped, note, suggestions, checks } = step;
      const problems = problemsOf(step).join(" ");
      const span = this.#spans.get(scene.index);
      const reason = problems || skipped || note;
      return {
        state: problems ? "warning" : skipped ? "skipped" : "proven",
        ...(reason && { reason }),
        ...(span && { lines: [span[0] + offset, span[1] + offset] }),
        ...(suggestions && { suggestions }),
        ...(checks && { checks }),
      };
    });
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

export function commentsOn(step: PlannedStep<unknown>): string[] {
  const problems = problemsOf(step).join(" ");
  return [
    ...(step.scene.step.comment?.split("\n") ?? []),
    ...(problems ? [`Warning: ${problems}`] : []),
  ];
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
