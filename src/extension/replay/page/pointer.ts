import { contains, selfAndAncestors } from "../../../capture/gestures/ancestors.ts";
import { dispatchAsUser } from "../../../capture/replayed.ts";
import type { Position } from "../../../recording/format.ts";
import { dragPath, middleOf, type Point, pointsAlong } from "../../../session/drag-path.ts";
import type { Click } from "../../../session/driver.ts";
import { pause } from "../../../session/pause.ts";
import { focus, IS_FIREFOX, modifierKeys } from "./events.ts";

/** The real mouse's id. `setPointerCapture` throws for an unknown one. */
const POINTER_ID = IS_FIREFOX ? 0 : 1;

type Init = PointerEventInit & DragEventInit;

export function hover(element: Element): void {
  const at = centerOf(element);
  enter(element, undefined, at);
  for (const type of ["pointermove", "mousemove"]) fire(element, type, at);
}

export function click(element: HTMLElement, { double, modifiers, button, position }: Click): void {
  const { x, y } = element.getBoundingClientRect();
  const point = position
    ? { clientX: x + element.clientLeft + position.x, clientY: y + element.clientTop + position.y }
    : centerOf(element);
  const at = { ...modifierKeys(modifiers), ...point };
  if (button === "right") {
    for (const type of ["pointerdown", "mousedown", "contextmenu", "pointerup", "mouseup"])
      fire(element, type, { ...at, button: 2, buttons: type.endsWith("up") ? 0 : 2 });
    return;
  }
  const clicks = double ? 2 : 1;
  for (let detail = 1; detail <= clicks; detail++) {
    press(element, { ...at, detail });
    fire(element, "pointerup", at);
    for (const type of ["mouseup", "click"]) fire(element, type, { ...at, detail });
  }
  if (clicks === 2) fire(element, "dblclick", { ...at, detail: 2 });
}

/** Uses HTML drag and drop if the element is draggable, and otherwise pointer events. */
export async function drag(element: HTMLElement, target: Element): Promise<void> {
  const start = centerOf(element);
  hover(element);
  const mayDrag = press(element, { ...start, detail: 1 });
  await pause();
  // A library may have made it draggable just now.
  const dragged = [...selfAndAncestors(element)].find(
    (one) => one instanceof HTMLElement && one.draggable,
  );
  const init = { ...start, dataTransfer: new DataTransfer() };
  if (mayDrag && dragged && fire(dragged, "dragstart", init)) {
    fire(element, "pointercancel", start);
    await dragNatively(dragged, target, init);
  } else await dragByPointer(element, pathTo(target, start), target);
}

export async function dragAlong(element: HTMLElement, path: Position[]): Promise<void> {
  const points = pointsAlong(element.getBoundingClientRect(), path);
  const { value: start } = await points.next();
  enter(element, undefined, start);
  press(element, { ...start, detail: 1 });
  await dragByPointer(element, points, element);
}

async function dragNatively(dragged: Element, target: Element, start: Init & Point) {
  let [over, accepted, init] = [dragged, false, start];
  for await (const point of pathTo(target, start)) {
    init = { ...start, ...point };
    fire(dragged, "drag", init);
    const next = elementAtPoint(point) ?? target;
    if (next !== over) {
      fire(next, "dragenter", { ...init, relatedTarget: over });
      fire(over, "dragleave", { ...init, relatedTarget: next });
    }
    over = next;
    accepted = !fire(over, "dragover", init);
  }
  fire(over, accepted ? "drop" : "dragleave", init);
  fire(dragged, "dragend", init);
}

async function dragByPointer(element: Element, points: AsyncGenerator<Point>, target: Element) {
  let [over, end] = [element, centerOf(element)];
  const dispatch = (type: "move" | "up", init: Init) => {
    // Also send it to the element: it may have pointer capture, which scripted events bypass.
    if (!contains(element, over))
      element.dispatchEvent(eventOf(`pointer${type}`, { ...init, bubbles: false }));
    for (const kind of ["pointer", "mouse"]) fire(over, kind + type, init);
  };
  for await (const point of points) {
    const next = elementAtPoint(point) ?? target;
    if (next !== over) enter(next, over, { ...point, buttons: 1 });
    [over, end] = [next, point];
    dispatch("move", { ...point, buttons: 1 });
  }
  over = elementAtPoint(end) ?? target;
  dispatch("up", end);
}

function pathTo(target: Element, start: Point): AsyncGenerator<Point> {
  return dragPath(start, () => {
    target.scrollIntoView({ block: "nearest", inline: "nearest", behavior: "instant" });
    return centerOf(target);
  });
}

/** Returns false if the page has prevented the default action. */
function press(element: HTMLElement, init: Init): boolean {
  fire(element, "pointerdown", { ...init, buttons: 1, detail: 0 });
  const isAllowed = fire(element, "mousedown", { ...init, buttons: 1 });
  if (isAllowed) focus(element.closest<HTMLElement>("[contenteditable]:read-write") ?? element);
  return isAllowed;
}

function enter(element: Element, left: Element | undefined, init: Init): void {
  for (const type of ["pointerover", "mouseover"]) fire(element, type, init);
  const entered = [...selfAndAncestors(element)].filter((part) => !left || !contains(part, left));
  for (const part of entered.reverse())
    for (const type of ["pointerenter", "mouseenter"])
      fire(part, type, { ...init, bubbles: false });
}

function fire(element: Element, type: string, init: Init): boolean {
  return dispatchAsUser(element, eventOf(type, init));
}

function eventOf(type: string, given: Init): Event {
  const pointer = { pointerType: "mouse", pointerId: POINTER_ID, isPrimary: true };
  const init = { ...modifierKeys(), ...pointer, view: window, ...given };
  if (/^(drag|drop)/.test(type)) return new DragEvent(type, init);
  return new (/^(pointer|click)/.test(type) ? PointerEvent : MouseEvent)(type, init);
}

function centerOf(element: Element): Point {
  return middleOf(element.getBoundingClientRect());
}

function elementAtPoint({ clientX, clientY }: Point): Element | undefined {
  let found = document.elementFromPoint(clientX, clientY) ?? undefined;
  for (;;) {
    const inner = found?.shadowRoot?.elementFromPoint(clientX, clientY);
    if (!inner || inner === found) return found;
    found = inner;
  }
}
