import {
  eventTarget,
  isCharacter,
  isEditable,
  isField,
  modifiersOf,
} from "../../elements/controls.ts";
import { selfAndAncestors } from "../ancestors.ts";
import type { DetectedGesture, GestureContext } from "../gesture.ts";

/** When to read the area again: at once, and after an editor's next render. */
const REREAD_MS = [0, 100];
const MOVES_CARET = /^(Arrow\w+|Home|End|Page\w+)$/;
const MODIFIER = /^(Shift|Control|Alt|AltGraph|Meta|CapsLock|Dead|Process)$/;
/** The `inputType`s that are already recorded, by this class or as a key press. */
const KEYED_INPUT =
  /^(insert(Text|Paragraph|LineBreak|\w*Composition|FromPaste)|delete(?!ByDrag)|format|history)/;
const LINE = "p, div, li, pre, blockquote, h1, h2, h3, h4, h5, h6, td";

/** Text that is typed in one go, which makes one step. */
interface TypedText {
  area: HTMLElement;
  text: string;
  keys: "insert" | "replace";
  /** Typing began in an empty area, or replaced all of its content. */
  isWhole: boolean;
  gesture?: DetectedGesture;
}

/**
 * Detects edits in rich-text areas. Their text alone would lose the formatting, so the steps say
 * what was selected, typed and pressed.
 */
export class RichText {
  #context: GestureContext;
  #run?: TypedText;
  /** The area in which the user has moved the selection since the last step. */
  #moved?: HTMLElement;
  /** The current key's edit is already reported, so `beforeinput` must not report it again. */
  #hasKey = false;

  constructor(context: GestureContext) {
    this.#context = context;
    const { on } = context;
    on("pointerdown", (event) => {
      const area = areaOf(event);
      this.#endRun();
      if (area !== this.#moved) this.#reportSelection();
      this.#moved = area;
    });
    on("keydown", (event) => this.#key(event));
    on("keyup", () => {
      this.#hasKey = false;
    });
    on("beforeinput", (event) => {
      if (event.inputType === "insertText" && !this.#hasKey) this.#add(event, event.data ?? "");
      // Not on `cut`, which a script's `execCommand` fires as a trusted event too.
      if (event.inputType === "deleteByCut" && !this.#hasKey) this.#delete(event, "Delete");
      this.#hasKey = false;
    });
    on("compositionstart", (event) => this.#add(event, ""));
    on("compositionend", (event) => this.#add(event, event.data));
    on("paste", (event) => this.#add(event, event.clipboardData?.getData("text/plain") ?? ""));
  }

  #key(event: KeyboardEvent): void {
    const { key, isComposing } = event;
    const area = areaOf(event);
    if (!area || isComposing || MODIFIER.test(key)) return;
    this.#hasKey = isCharacter(event);
    const shortcut = this.#hasKey ? "" : key.toLowerCase();
    if (this.#hasKey) this.#add(event, key);
    else if (key === "Backspace" || key === "Delete") this.#delete(event, key);
    else if (MOVES_CARET.test(key) || shortcut === "a") {
      this.#endRun();
      this.#moved = area;
    } else if (/^[zy]$/.test(shortcut)) this.#press(area, key, modifiersOf(event));
    else if (shortcut === "x") {
      this.#hasKey = true;
      if (rangeIn(area)?.collapsed === false) this.#delete(event, "Delete");
    } else if (!/^[cv]$/.test(shortcut)) {
      this.#endRun();
      this.#reportSelection();
    }
  }

  #add(event: Event, text: string): void {
    const area = areaOf(event);
    if (!area) return;
    const run = this.#runIn(area) ?? this.#beginRun(area);
    const isPlain = showsPlainly(run) || (run.isWhole && !run.gesture);
    run.text += text;
    this.#report(run, isPlain);
    for (const ms of REREAD_MS) setTimeout(() => this.#reread(), ms);
  }

  #delete(event: Event, key: string): void {
    const area = areaOf(event);
    if (!area) return;
    const run = this.#runIn(area);
    const isOwnKey = event instanceof KeyboardEvent && event.key === key;
    const modifiers = isOwnKey ? modifiersOf(event) : undefined;
    if (isAllSelected(area)) {
      this.#run = undefined;
      this.#add(event, "");
    } else if (key === "Backspace" && !modifiers && run?.text && textOf(area).includes(run.text)) {
      const isPlain = showsPlainly(run);
      run.text = [...new Intl.Segmenter().segment(run.text)]
        .slice(0, -1)
        .map(({ segment }) => segment)
        .join("");
      this.#report(run, isPlain);
    } else this.#press(area, key, modifiers);
  }

  #press(element: HTMLElement, key: string, modifiers: ReturnType<typeof modifiersOf>): void {
    this.#endRun();
    this.#reportSelection();
    this.#context.report({ element, action: { type: "press", key, modifiers } });
  }

  #runIn(area: HTMLElement | undefined): TypedText | undefined {
    const run = this.#run;
    return run?.area === area && run?.gesture === this.#context.last() ? run : undefined;
  }

  #beginRun(area: HTMLElement): TypedText {
    const replaces = isAllSelected(area);
    if (replaces) this.#moved = undefined;
    this.#reportSelection();
    const isWhole = replaces || textOf(area).trim() === "";
    this.#run = { area, text: "", keys: replaces ? "replace" : "insert", isWhole };
    return this.#run;
  }

  #endRun(): void {
    this.#reread();
    this.#run = undefined;
  }

  #reread(): void {
    const run = this.#runIn(this.#run?.area);
    const action = run?.gesture?.action;
    if (run && action?.type === "fill" && showsPlainly(run) === !!action.typed)
      this.#report(run, !!action.typed);
  }

  #report(run: TypedText, isPlain: boolean): void {
    const { area: element, text: value, keys, gesture } = run;
    const action = { type: "fill", value, typed: isPlain ? undefined : keys } as const;
    run.gesture = { element, action, keys, revises: gesture !== undefined };
    this.#context.report(run.gesture);
  }

  #reportSelection(): void {
    const area = this.#moved;
    this.#moved = undefined;
    const range = area && rangeIn(area);
    if (!area || !range || textOf(area).trim() === "") return;
    const start = textBefore(area, range).length;
    const { startContainer: node } = range;
    const line = (node instanceof Element ? node : node.parentElement)?.closest(LINE);
    // A text offset cannot tell the start of a line from the end of the previous line.
    if (range.collapsed && start > 0 && line && textBefore(line, range) === "")
      this.#context.miss("caret");
    const selection: [number, number] = [start, start + range.toString().length];
    this.#context.report({ element: area, action: { type: "click", selection } });
  }
}

/** The editable root around the event's target, which may be the paragraph with the caret. */
export function areaOf(event: Event): HTMLElement | undefined {
  const target = eventTarget(event);
  if (!target || isField(target) || !isEditable(target)) return undefined;
  return [...selfAndAncestors(target)].findLast(isEditable);
}

/** Whether `RichText` accounts for this `input` event. */
export function isRichTextEdit(event: Event): boolean {
  return event instanceof InputEvent && KEYED_INPUT.test(event.inputType) && !!areaOf(event);
}

/** Whether the area holds only the typed text, unformatted, so that `fill` reproduces it. */
function showsPlainly({ area, text, isWhole }: TypedText): boolean {
  return isWhole && textOf(area) === text && !area.querySelector(":not(p, div, br)");
}

function textOf(area: HTMLElement): string {
  return area.textContent.replaceAll("\u00a0", " ").replace(/[\u200b\ufeff]/g, "");
}

function rangeIn(area: HTMLElement): Range | undefined {
  const selection = getSelection();
  const range = selection?.rangeCount ? selection.getRangeAt(0) : undefined;
  return range && area.contains(range.commonAncestorContainer) ? range : undefined;
}

function isAllSelected(area: HTMLElement): boolean {
  const selected = rangeIn(area)?.toString().trim();
  return !!selected && selected === area.textContent.trim();
}

function textBefore(element: Element, { startContainer, startOffset }: Range): string {
  const before = new Range();
  before.setStart(element, 0);
  before.setEnd(startContainer, startOffset);
  return before.toString();
}
