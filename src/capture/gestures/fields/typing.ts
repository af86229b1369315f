import type { ReportedAction } from "../../../recording/journal/entries.ts";
import { eventTarget, isCharacter } from "../../elements/controls.ts";
import type { SecretFields } from "../../elements/secret-fields.ts";
import { afterListeners, onReaction, watchValues } from "../changes.ts";
import type { DetectedGesture, GestureContext } from "../gesture.ts";

type TextField = HTMLInputElement | HTMLTextAreaElement;

/** The delays after a key at which to check whether the page has emptied the field. */
const RECHECK_MS = [0, 100];

/** The keys that make up one step. */
interface KeySequence {
  field: TextField;
  keys: "insert" | "replace";
  /** The last gesture before the first key. */
  previous?: DetectedGesture;
  /** The page reacts to key events, so setting the value is not enough. */
  needsKeys: boolean;
  /** Text that the page has removed from the field, as a tag input does at each comma. */
  taken: string;
  /** The field's text including the last key, in case the page empties the field. */
  pending?: string;
  /** The texts of the page's options before the first key. */
  options: string[];
  /** Whether another field's value has changed since the page handled the last key. */
  setsValueLate?(): boolean;
}

/** Tells whether a text field has to be typed in key by key. */
export class Typing {
  #context: GestureContext;
  #secrets: SecretFields;
  #run?: KeySequence;

  constructor(context: GestureContext, secrets: SecretFields) {
    this.#context = context;
    this.#secrets = secrets;
    context.on("pointerdown", () => {
      this.#endKey();
      this.#checkLateValue();
      this.#checkFiltered();
    });
    context.on("input", (event) => {
      const run = this.#runIn(eventTarget(event));
      if (!run || run.needsKeys) return;
      afterListeners(event, () => {
        run.setsValueLate = watchValues(run.field);
      });
    });
    context.on("keydown", (event) => this.#begin(event));
    for (const type of ["keydown", "keypress", "keyup"] as const)
      context.on(type, (event) => this.#watch(event));
  }

  /** Sets `typed` on a fill action if its value must be typed key by key. */
  describe(element: Element, action: ReportedAction): Pick<DetectedGesture, "action" | "keys"> {
    const run = this.#runIn(element);
    if (!run || action.type !== "fill") return { action };
    const { keys, needsKeys, taken } = run;
    const value = taken + action.value;
    // A test would type a line break as Enter, which may send the text.
    const typed = needsKeys && !value.includes("\n") ? keys : undefined;
    return { action: { ...action, value, typed }, keys };
  }

  #runIn(element: Element | undefined): KeySequence | undefined {
    const run = this.#run;
    if (!run || run.field !== element) return undefined;
    return this.#context.last() === run.previous || this.#lastFill(run.field) ? run : undefined;
  }

  #lastFill(field: TextField) {
    const last = this.#context.last();
    return last?.element === field && last.action.type === "fill" ? last.action : undefined;
  }

  /** Ends the last key. If the field is emptied later, that key was not the cause. */
  #endKey(): void {
    this.#checkTaken();
    if (this.#run) this.#run.pending = undefined;
  }

  #begin(event: KeyboardEvent): void {
    this.#endKey();
    const field = eventTarget(event);
    if (!editsText(event) || field !== this.#run?.field) this.#checkLateValue();
    if (!editsText(event)) this.#checkFiltered();
    if (!isTextField(field) || !editsText(event)) return;
    const run = this.#runIn(field) ?? {
      field,
      keys: field.value === "" && !this.#lastFill(field) ? "insert" : "replace",
      previous: this.#context.last(),
      // Assume that autocompletes need keys: suggestions often come too late to trace to a key.
      needsKeys: field.matches("[role=combobox], [aria-autocomplete]"),
      taken: "",
      options: optionTexts(),
    };
    this.#run = run;
    if (!isCharacter(event) || field.value === "" || this.#secrets.describe(field)) return;
    run.pending = field.value + event.key;
    for (const ms of RECHECK_MS) setTimeout(() => this.#checkTaken(), ms);
  }

  #watch(event: KeyboardEvent): void {
    const run = this.#runIn(eventTarget(event));
    if (!run || run.needsKeys || !editsText(event)) return;
    onReaction(event, run.field, ({ changedPage }) => {
      if (!(event.defaultPrevented || changedPage)) return;
      run.needsKeys = true;
      const fill = this.#lastFill(run.field);
      if (fill) this.#report(run, { ...fill, value: fill.value.slice(run.taken.length) });
    });
  }

  #checkTaken(): void {
    const run = this.#runIn(this.#run?.field);
    // A number field has no value while it holds half a number, such as "1e".
    if (!run?.pending || run.field.value !== "" || run.field.validity.badInput) return;
    run.taken += run.pending;
    run.pending = undefined;
    run.needsKeys = true;
    this.#report(run, { type: "fill", value: "" });
  }

  /** Detects text copied to another field after a debounce. Tests await that only after typing. */
  #checkLateValue(): void {
    const run = this.#run;
    const fill = run && !run.needsKeys && this.#lastFill(run.field);
    // Ignore a value that a LiveView's reply changed: the server already has the text.
    if (!fill || run.field.closest("[phx-change]") || !run.setsValueLate?.()) return;
    run.needsKeys = true;
    this.#report(run, fill);
  }

  /** Records an option that typing filtered out, so the test can wait for a slow list to update. */
  #checkFiltered(): void {
    const run = this.#run;
    const fill = run?.options.length && this.#lastFill(run.field);
    if (!run || !fill || fill.secret || run.taken) return;
    const left = optionTexts().join("\n").toLowerCase();
    const hides = run.options.find((text) => !left.includes(text.toLowerCase()));
    if (left && hides && hides !== fill.hides) this.#report(run, { ...fill, hides });
  }

  #report({ field }: KeySequence, action: ReportedAction): void {
    const revises = this.#lastFill(field) !== undefined;
    this.#context.report({ element: field, ...this.describe(field, action), revises });
  }
}

function isTextField(element: Element | undefined): element is TextField {
  const isField = element instanceof HTMLInputElement || element instanceof HTMLTextAreaElement;
  return isField && /^(text|textarea|search|tel|url|email|password|number)$/.test(element.type);
}

function optionTexts(): string[] {
  const options = [...document.querySelectorAll("[role=option]")];
  return options.map((option) => option.textContent.replace(/\s+/g, " ").trim());
}

function editsText(event: KeyboardEvent): boolean {
  return isCharacter(event) || event.key === "Backspace" || event.key === "Delete";
}
