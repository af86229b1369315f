import type { ElementReport } from "../../recording/journal/entries.ts";
import { read } from "../../selector/live-tree.ts";
import {
  controlOf,
  eventTarget,
  filesOf,
  isButton,
  isEditable,
  isField,
  leadsToInput,
  modifiersOf,
} from "../elements/controls.ts";
import { describeElement } from "../elements/describe.ts";
import { contains } from "./ancestors.ts";
import { afterEvent, changedNear, watchChanges } from "./changes.ts";
import type { DetectedGesture, GestureContext } from "./gesture.ts";

/** A pointer that moves less than this many pixels is clicking, not dragging. */
const DRAG_DISTANCE = 10;

/** The state kept while the main mouse button is down. */
interface Press {
  element: Element;
  described: ElementReport;
  at: number;
  x: number;
  y: number;
  changes: MutationRecord[];
  stop(): void;
  /** What the browser drags, which may be the item around a handle. */
  dragged?: Element;
  /** The last other element that the pointer passed over. */
  passed?: Element;
  /** The last gesture before the press. */
  previous?: DetectedGesture;
}

/** Detects clicks and drags. */
export class Pointer {
  #context: GestureContext;
  #press?: Press;
  /** The element under the pointer, and its classes before the pointer arrived. */
  #over?: { element: Element; classes: string[] };
  /** A drag has just ended, so the next click is not one of its own. */
  #dropped = false;
  #isImplicit: (button: HTMLButtonElement | HTMLInputElement) => boolean;

  /** `isImplicit` recognises the click that the browser fires when Enter submits a form. */
  constructor(
    context: GestureContext,
    isImplicit: (button: HTMLButtonElement | HTMLInputElement) => boolean,
  ) {
    this.#context = context;
    this.#isImplicit = isImplicit;
    const { on } = context;
    on("pointerdown", (event) => this.#down(event));
    on("pointerup", (event) => this.#up(event));
    on("click", (event) => this.#click(event));
    on("pointerover", (event) => {
      this.#arrive(event);
      this.#pass(event);
    });
    on("dragenter", (event) => this.#pass(event));
    on("dragstart", (event) => {
      if (this.#press) this.#press.dragged = eventTarget(event);
    });
    on("drop", (event) => this.#drop(event));
    on("dragend", () => this.#release());
    on("pointercancel", () => this.#press?.stop());
  }

  #arrive(event: PointerEvent): void {
    const element = controlOf(event) ?? eventTarget(event);
    if (element && element !== this.#over?.element)
      this.#over = { element, classes: classesOf(element) };
  }

  #down(event: PointerEvent): void {
    this.#release();
    const element = controlOf(event) ?? eventTarget(event);
    if (!element || event.button !== 0 || isOnScrollbar(event)) return;
    const changes: MutationRecord[] = [];
    const stop = watchChanges(element, (more) => {
      for (const change of more) changes.push(change);
    });
    const { clientX: x, clientY: y } = event;
    const before = this.#over?.element === element ? this.#over.classes : undefined;
    const hoverClasses = before && classesOf(element).filter((name) => !before.includes(name));
    this.#press = {
      element,
      described: describeElement(element, hoverClasses),
      at: Date.now(),
      x,
      y,
      changes,
      stop,
      previous: this.#context.last(),
    };
  }

  #release(): Press | undefined {
    const press = this.#press;
    press?.stop();
    this.#press = undefined;
    return press;
  }

  #up({ clientX: x, clientY: y, pointerType }: PointerEvent): void {
    const press = this.#press;
    if (!press) return;
    setTimeout(press.stop);
    if (isField(press.element) || isEditable(press.element)) return;
    const { element, described, changes, at } = press;
    if (Math.hypot(x - press.x, y - press.y) > DRAG_DISTANCE) {
      const under = document.elementsFromPoint(x, y).find((one) => !contains(element, one));
      // Moving within a button still counts as a click.
      const slipped =
        contains(element, document.elementFromPoint(x, y) ?? document) && isSameSpot(press);
      if (
        under &&
        !slipped &&
        changedNear(changes, element) &&
        getSelection()?.isCollapsed !== false
      )
        this.#drag(press, under);
      return;
    }
    // A menu that acts on pointerdown or pointerup may be gone before a click can fire.
    setTimeout(() => {
      if (this.#press !== press || pointerType === "touch") return;
      this.#release();
      if (changes.length === 0 || element.matches(":disabled")) return;
      this.#context.report({ element, described, at, action: { type: "click" } });
    });
  }

  #click(event: MouseEvent): void {
    const control = controlOf(event);
    const element = control ?? eventTarget(event);
    const { report, last } = this.#context;
    if (!element || (isButton(element) && this.#isImplicit(element))) return;
    const pressed = event.detail > 0 ? this.#press : undefined;
    // The page has covered or removed what was pressed, so the click fired on an ancestor.
    if (pressed && !control && pressed.element !== element && pressed.changes.length > 0) return;
    this.#release();
    const previous = last();
    const endsSliderDrag = pressed && previous !== pressed.previous && isField(element);
    if (this.#dropped || endsSliderDrag) return;

    const isPlain =
      leadsToInput(element) || (!control && getComputedStyle(element).cursor !== "pointer");
    const gesture: DetectedGesture = {
      element,
      described: pressed?.element === element ? pressed.described : undefined,
      action: { type: "click", modifiers: modifiersOf(event) },
      tentative: isPlain,
      repeat: event.detail > 1 && previous?.element === element,
    };
    report(gesture);
    if (!isPlain || leadsToInput(element)) return;
    afterEvent(element, (changes) => {
      if (last() === gesture && changedNear(changes, element))
        report({ ...gesture, tentative: false, revises: true });
    });
  }

  #pass(event: MouseEvent): void {
    const press = this.#press;
    const over = eventTarget(event);
    const moving = press?.dragged ?? press?.element;
    if (press && moving && over && !contains(moving, over) && !contains(over, moving))
      press.passed = over;
  }

  #drop(event: DragEvent): void {
    const element = eventTarget(event);
    const files = event.dataTransfer?.files;
    if (!element) return;
    if (this.#press?.dragged) this.#drag(this.#press, element);
    // A file input fires its own `input` event.
    else if (files?.length && !isField(element)) {
      const id = element.closest("[phx-drop-target]")?.getAttribute("phx-drop-target");
      const input = id ? document.getElementById(id) : undefined;
      this.#context.report({
        element: input ?? element,
        action: { type: "upload", files: filesOf(files) },
      });
    }
  }

  #drag(press: Press, under: Element): void {
    const { element, described, dragged = element, passed } = press;
    // A list that sorts as you drag has put the item itself under the pointer.
    const to = contains(dragged, under) || contains(under, dragged) ? (passed ?? under) : under;
    if (contains(dragged, to) || !to.isConnected) return;
    this.#release();
    this.#dropped = true;
    setTimeout(() => {
      this.#dropped = false;
    });
    this.#context.report({
      element,
      described,
      action: { type: "drag" },
      other: describeElement(to),
    });
  }
}

function classesOf(element: Element): string[] {
  return [...read(element, "classList")];
}

function isOnScrollbar(event: PointerEvent): boolean {
  const {
    clientWidth = 0,
    clientHeight = 0,
    scrollWidth = 0,
    scrollHeight = 0,
  } = eventTarget(event) ?? {};
  return (
    (scrollHeight > clientHeight && event.offsetX > clientWidth) ||
    (scrollWidth > clientWidth && event.offsetY > clientHeight)
  );
}

/** Whether the pressed element is still where it was pressed. */
function isSameSpot({ element, x, y }: Press): boolean {
  return contains(element, document.elementFromPoint(x, y) ?? document);
}
