import type { Gesture } from "../../recording/journal/entries.ts";
import { read } from "../../selector/live-tree.ts";
import {
  controlOf,
  eventTarget,
  isButton,
  isEditable,
  isField,
  leadsToInput,
  modifiersOf,
} from "../elements/controls.ts";
import { describeElement } from "../elements/describe.ts";
import { filesOf } from "../files.ts";
import { contains } from "./ancestors.ts";
import { afterEvent, afterListeners, changedNear, onReaction } from "./changes.ts";
import type { DetectedGesture, GestureContext } from "./gesture.ts";
import { isOnScrollbar } from "./positions.ts";
import { isCanvas, Press } from "./press.ts";

/** Detects clicks and drags. */
export class Pointer {
  #context: GestureContext;
  #press?: Press;
  /** Unlike `#press`, this stays while the page handles the click. */
  #lastPress?: Press;
  /** The element under the pointer, and its classes before the pointer arrived. */
  #over?: { element: Element; classes: string[] };
  /** A drag has just ended, so ignore the click that follows it. */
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
    on("pointermove", (event) => this.#press?.move(event));
    on("pointerup", (event) => this.#up(event));
    on("click", (event) => this.#click(event));
    on("contextmenu", (event) => this.#rightClick(event));
    on("pointerover", (event) => {
      this.#arrive(event);
      this.#pass(event);
    });
    on("dragenter", (event) => this.#pass(event));
    on("dragstart", (event) => {
      if (this.#press) this.#press.dragged = eventTarget(event);
    });
    on("drop", (event) => this.#drop(event));
    on("dragend", () => this.#endNativeDrag());
    on("pointercancel", () => this.#press?.stop());
  }

  /** Called when the page's script reads a mouse event's coordinates. */
  onPositionRead(): void {
    if (this.#lastPress) this.#lastPress.isPositionRead = true;
  }

  #arrive(event: PointerEvent): void {
    const element = controlOf(event) ?? eventTarget(event);
    if (element && element !== this.#over?.element)
      this.#over = { element, classes: classesOf(element) };
  }

  #down(event: PointerEvent): void {
    this.#release();
    this.#dropped = false;
    const element = controlOf(event) ?? eventTarget(event);
    if (!element || event.button !== 0 || isOnScrollbar(event)) return;
    const before = this.#over?.element === element ? this.#over.classes : undefined;
    const hoverClasses = before && classesOf(element).filter((name) => !before.includes(name));
    this.#press = this.#lastPress = new Press(element, event, hoverClasses, this.#context.last());
  }

  #release(): void {
    this.#press?.stop();
    this.#press = undefined;
  }

  #up(event: PointerEvent): void {
    const press = this.#press;
    if (!press) return;
    setTimeout(press.stop);
    if (isField(press.element) || isEditable(press.element)) {
      // A date picker may slide over its field as it opens, and the field then gets no click.
      const { element, described } = press;
      if (
        press.changes.length > 0 &&
        !contains(element, eventTarget(event) ?? element) &&
        this.#context.last() === press.previous
      )
        this.#context.report({ element, described, action: { type: "click" }, tentative: true });
      return;
    }
    const { element, described, changes, at } = press;
    press.move(event);
    if (press.hasMoved) {
      const drag = press.dragEndingAt(event);
      if (drag) this.#reportDrag(drag);
      if (drag?.tentative) this.#confirmOnReaction(drag, press);
      return;
    }
    if (press.wasHeld(event)) this.#context.miss("hold");
    // A menu that acts on pointerdown or pointerup may be gone before a click can fire.
    setTimeout(() => {
      if (this.#press !== press || event.pointerType === "touch") return;
      this.#release();
      if (changes.length === 0 || element.matches(":disabled")) return;
      const action = { type: "click", position: press.position } as const;
      this.#context.report({ element, described, at, action });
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
    if (this.#dropped || (endsSliderDrag && previous?.element === element)) return;

    const own = pressed?.element === element ? pressed : undefined;
    const looksInert =
      !control && !isCanvas(element) && getComputedStyle(element).cursor !== "pointer";
    const action = { type: "click", modifiers: modifiersOf(event) } as const;
    let gesture: DetectedGesture = {
      element,
      described: own?.described,
      action,
      tentative: leadsToInput(element) || looksInert,
      repeat: event.detail > 1 && previous?.element === element,
    };
    report(gesture);
    if (leadsToInput(element)) return;
    const revise = (changed: Partial<DetectedGesture>) => {
      if (last() !== gesture) return;
      gesture = { ...gesture, ...changed, revises: true };
      report(gesture);
    };
    afterListeners(event, () => {
      const position = own?.position;
      const download = event.defaultPrevented ? undefined : downloadOf(element);
      if (position || download) revise({ action: { ...action, position }, download });
      const reacted =
        own && (own.valuesChanged() || (position && changedNear(own.changes, element)));
      if (gesture.tentative && reacted) revise({ tentative: false });
    });
    if (!looksInert) return;
    afterEvent(element, (changes) => {
      if (gesture.tentative && changedNear(changes, element)) revise({ tentative: false });
    });
  }

  /** A right-click becomes a step only if the page shows its own menu or otherwise reacts. */
  #rightClick(event: MouseEvent): void {
    const element = controlOf(event) ?? eventTarget(event);
    if (!element) return;
    this.#release();
    const [described, at] = [describeElement(element), Date.now()];
    const { x, y } = Element.prototype.getBoundingClientRect.call(element);
    const position: [number, number] | undefined = isCanvas(element)
      ? [
          Math.round(event.clientX - x - element.clientLeft),
          Math.round(event.clientY - y - element.clientTop),
        ]
      : undefined;
    const action = { type: "click", button: "right", position } as const;
    const gesture = { element, described, at, action, tentative: true };
    this.#context.report(gesture);
    onReaction(event, element, ({ changedPage }) => {
      if (this.#context.last() === gesture && (event.defaultPrevented || changedPage))
        this.#context.report({ ...gesture, tentative: false, revises: true });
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
    if (this.#press?.dragged) this.#reportDrag(this.#press.dropOn(element)?.gesture);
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

  /** A list that sorts as you drag keeps its new order even if nothing accepts the drop. */
  #endNativeDrag(): void {
    const press = this.#press;
    if (press?.passed && press.hasMovedInPage)
      this.#reportDrag(press.dropOn(press.passed)?.gesture);
    this.#release();
  }

  #reportDrag(drag: DetectedGesture | undefined): void {
    if (!drag) return;
    this.#release();
    this.#dropped = true;
    setTimeout(() => {
      this.#dropped = false;
    });
    this.#context.report(drag);
  }

  /** Confirms a tentative drag if the page reacts only on release, as with a swipe. */
  #confirmOnReaction(drag: DetectedGesture, press: Press): void {
    const { report, last } = this.#context;
    afterEvent(drag.element, (changes) => {
      const reacted =
        press.valuesChanged() || (press.isPositionRead && changedNear(changes, drag.element));
      if (reacted && last() === drag) report({ ...drag, tentative: false, revises: true });
    });
  }
}

function classesOf(element: Element): string[] {
  return [...read(element, "classList")];
}

/** Browsers ignore `download` on a link to another origin. */
function downloadOf(link: Element): Gesture["download"] {
  if (!(link instanceof HTMLAnchorElement) || !link.hasAttribute("download")) return undefined;
  if (!link.href.startsWith(`${location.origin}/`)) return undefined;
  const name = link.download || link.pathname.split("/").at(-1) || "download";
  return { url: link.origin + link.pathname + link.search, name };
}
