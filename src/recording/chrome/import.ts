import { isWeb } from "../../page/request.ts";
import { parseUrl } from "../../page/url.ts";
import { RecordingError } from "../error.ts";
import { type Recording, type Step, type StepTarget, VERSION } from "../format.ts";
import type { ReportedAction } from "../journal/entries.ts";
import { LIMITS, OVER_LIMIT } from "../limits.ts";
import { MODIFIERS } from "../modifiers.ts";
import { maskSteps } from "./mask.ts";
import type { Flow, FlowStep } from "./schema.ts";
import { targetOf } from "./selectors.ts";

type FlowStepOf<Type> = FlowStep & { type: Type };

const BODY: StepTarget = { tag: "body", name: "", selectors: ["body"] };
const IN_ANOTHER_TAB = "In Chrome, this was in another tab.";
const MOST_LISTED = 10;
/** The keys that matter in a field. Others only edit the text, which a `change` step has. */
const COMMAND_KEYS = ["Enter", "Escape", "ArrowUp", "ArrowDown"];
const SILENT_KEYS = ["Tab", "AltGraph", "CapsLock", ...MODIFIERS];

const UNNEEDED = {
  setViewport: "a test sets its own window size",
  scroll: "a test scrolls by itself",
  emulateNetworkConditions: "a test does not slow the network",
  close: "a test closes its own tabs",
};
const UNSUPPORTED = {
  waitForExpression: "Pipewright never runs a recording's text as code",
  customStep: "a custom step needs its own plug-in",
};

/** Converts a flow. `onNote` gets each reason why steps were left out. Throws if it is unusable. */
export function fromChrome({ title, steps }: Flow, onNote: (note: string) => void): Recording {
  const importer = new Importer(steps);
  for (const [index, step] of steps.entries()) {
    const needsPage = step.type !== "navigate" && step.type !== "keyUp" && !(step.type in UNNEEDED);
    if (needsPage && importer.steps.length === 0)
      throw new RecordingError(`step ${index + 1}: no "navigate" step before it opens a web page`);
    importer.add(step, index + 1);
  }
  if (importer.steps.length > LIMITS.steps) throw new RecordingError(OVER_LIMIT.steps);
  for (const [reason, numbers] of importer.leftOut) {
    const more = numbers.length > MOST_LISTED ? ` and ${numbers.length - MOST_LISTED} more` : "";
    const listed = numbers.slice(0, MOST_LISTED).join(", ") + more;
    onNote(`Left out Chrome's ${numbers.length > 1 ? "steps" : "step"} ${listed}: ${reason}.`);
  }
  return { version: VERSION, ...maskSteps(title, importer.finish()), pages: {} };
}

class Importer {
  readonly steps: Step[] = [];
  /** The numbers of the Chrome steps that were left out, by reason. */
  readonly leftOut = new Map<string, number[]>();
  /** The selectors of the elements that have a `change` step. */
  readonly #fields: Set<string>;
  #number = 0;
  #url = "";
  readonly #held = new Set<string>();
  /** The element that has the focus. Unknown after Tab. */
  #focus: StepTarget | undefined = BODY;
  /** Notes on what was left out. They become the next step's comment, so the test shows them. */
  #notes: string[] = [];

  constructor(flow: FlowStep[]) {
    const changes = flow.filter((step) => step.type === "change");
    this.#fields = new Set(changes.flatMap((step) => targetOf(step.selectors, false).selectors));
  }

  add(step: FlowStep, number: number): void {
    this.#number = number;
    this.#translate(step);
    const landed = step.assertedEvents?.findLast(({ url }) => url !== undefined)?.url;
    const url = parseUrl(landed ?? "");
    const last = this.steps.at(-1);
    if (!url || !isWeb(url) || !last) return;
    this.#url = url.href;
    this.#focus = BODY;
    last.effect.after = { url: url.href };
  }

  finish(): Step[] {
    const last = this.steps.at(-1);
    const after = this.#notes.map((note) => `After this step: ${note}`);
    if (last && after.length > 0) last.comment = [last.comment ?? [], after].flat().join(" ");
    return this.steps;
  }

  #translate(step: FlowStep): unknown {
    switch (step.type) {
      case "navigate":
        return this.#visit(step.url);
      case "click":
      case "doubleClick":
      case "hover":
        return this.#addPointerStep(step);
      case "change":
        return this.#change(step);
      case "keyDown":
        this.#held.add(step.key);
        return this.#press(step);
      case "keyUp":
        this.#held.delete(step.key);
        return this.#omit("releasing a key is part of pressing it");
      case "waitForElement":
        return this.#addCheck(step);
      case "waitForExpression":
      case "customStep":
        return this.#omitWithNote(UNSUPPORTED[step.type]);
      default:
        return this.#omit(UNNEEDED[step.type]);
    }
  }

  #visit(address: string): unknown {
    const parsed = parseUrl(address);
    if (!parsed || !isWeb(parsed)) return this.#omit("only http and https pages can be visited");
    const url = parsed.href;
    this.#url = url;
    this.#focus = BODY;
    const effect = { requests: [], events: [], dialogs: [], after: { url } };
    return this.#push({ type: "visit", url, cause: "address", effect });
  }

  #addPointerStep(step: FlowStepOf<"click" | "doubleClick" | "hover">): unknown {
    if ((step.button ?? "primary") !== "primary")
      return this.#omitWithNote("only the main mouse button can be replayed");
    const isField = targetOf(step.selectors, false).selectors.some((one) => this.#fields.has(one));
    const target = targetOf(step.selectors, !isField);
    if (step.type !== "doubleClick") return this.#addAction(step, target, { type: step.type });
    // Chrome also records the two clicks of a double click.
    for (let clicks = 0; clicks < 2 && this.#lastIs(target, ["click"]); clicks++)
      this.#removeLast();
    return this.#addAction(step, target, { type: "click", double: true });
  }

  #change(step: FlowStepOf<"change">): void {
    const { value, selectors } = step;
    const found = targetOf(selectors, false);
    const target = found.tag === "element" ? { ...found, tag: "input" } : found;
    // The click into the field, and each earlier value, are part of this one step.
    while (this.#lastIs(target, ["click", "fill", "select"])) this.#removeLast();
    const name = /^C:\\fakepath\\(.+)/s.exec(value)?.[1];
    if (name)
      this.#addAction(step, target, { type: "upload", files: [{ name, type: "", size: 0 }] });
    else if (target.tag !== "select") this.#addAction(step, target, { type: "fill", value });
    else this.#addAction(step, target, { type: "select", options: [{ value, text: value }] });
  }

  #press(step: FlowStepOf<"keyDown" | "keyUp">): unknown {
    const { key } = step;
    const focus = this.#focus;
    if (key === "Tab") this.#focus = undefined;
    if (SILENT_KEYS.includes(key)) return this.#omit("the key does nothing alone");
    const inField = focus?.selectors.some((one) => this.#fields.has(one)) ?? true;
    if (inField && !COMMAND_KEYS.includes(key) && (focus || key !== " "))
      return this.#omit("the key only edits a field's text");
    const last = this.steps.at(-1);
    // After Tab from a field, guess that Enter submitted that field's form.
    const guess = key === "Enter" && last?.type === "fill" ? last.target : undefined;
    const target = focus ?? guess ?? (key === "Escape" ? BODY : undefined);
    if (!target) return this.#omitWithNote("the file does not say which element Tab had moved to");
    if (!focus && guess)
      this.#notes.push("In Chrome, Enter went to where Tab had moved from here.");
    const modifiers = MODIFIERS.filter((one) => this.#held.has(one));
    return this.#addAction(step, target, {
      type: "press",
      key,
      ...(modifiers.length > 0 && { modifiers }),
    });
  }

  #addCheck(step: FlowStepOf<"waitForElement">): unknown {
    const { operator = ">=", count = 1, visible, properties, attributes } = step;
    const target = targetOf(step.selectors, true);
    const absent = count === 0 && operator !== ">=";
    const present = count === 1 && operator === ">=";
    const last = this.steps.at(-1);
    const isPlain = (absent || present) && visible !== false && !properties && !attributes;
    if (!last || !isPlain || target.selectors.length === 0 || step.frame?.length)
      return this.#omitWithNote(
        "only a wait for a CSS selector to be present or absent becomes a check",
      );
    last.checks ??= [];
    return last.checks.push({ kind: absent ? "absent" : "present", target });
  }

  #addAction(
    step: FlowStep,
    target: StepTarget,
    action: Exclude<ReportedAction, { type: "drag" }>,
  ): unknown {
    if (!target.name && target.selectors.length === 0)
      return this.#omitWithNote("none of the selectors can be read as CSS or as a name");
    // A step that was merged into this one may have noted this already.
    if ((step.target ?? "main") !== "main" && !this.#notes.join().includes(IN_ANOTHER_TAB))
      this.#notes.push(IN_ANOTHER_TAB);
    if (action.type !== "hover") this.#focus = target;
    const frame = step.frame?.length ? { frame: this.#url } : {};
    const effect = { requests: [], events: [], dialogs: [] };
    return this.#push({
      ...action,
      target: { ...target, ...frame },
      before: { url: this.#url },
      effect,
    });
  }

  #push(step: Step): void {
    const notes = this.#notes.splice(0);
    const comment = notes.length > 0 ? { comment: notes.join(" ") } : {};
    this.steps.push({ ...step, ...comment, unproven: "imported" });
  }

  #lastIs({ name, selectors }: StepTarget, types: Step["type"][]): boolean {
    const last = this.steps.at(-1);
    if (!last || last.type === "visit" || last.effect.after || last.checks) return false;
    const same = last.target.selectors[0] === selectors[0];
    return types.includes(last.type) && same && (selectors.length > 0 || last.target.name === name);
  }

  #removeLast(): void {
    const comment = this.steps.pop()?.comment;
    if (comment) this.#notes.unshift(comment);
  }

  #omit(reason: string): void {
    const numbers = this.leftOut.get(reason) ?? [];
    numbers.push(this.#number);
    this.leftOut.set(reason, numbers);
  }

  /** Leaves out a step that may have mattered, and says so in the next step's comment. */
  #omitWithNote(reason: string): void {
    this.#omit(reason);
    this.#notes.push(`Chrome's step ${this.#number} was left out: ${reason}.`);
  }
}
