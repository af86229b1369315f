import { holds, lineOf } from "../../capture/ancestors.ts";
import { dispatchAsPerson } from "../../capture/replayed.ts";
import type { Modifier } from "../../session/driver.ts";
import { pause } from "../../session/pause.ts";
import { focus, held } from "./events.ts";

/** Pages take a press for a drag only once the pointer has moved by some pixels. */
const DRAG_START_PX = 12;
const DRAG_MOVES = 5;
/** Between two moves. Libraries that sort lists do their work in timers and animation frames. */
const MOVE_MS = 25;
/** The mouse's, which a page can capture. */
const POINTER_ID = navigator.userAgent.includes("Firefox") ? 0 : 1;

type Init = PointerEventInit & DragEventInit;
type Point = { clientX: number; clientY: number };

export function hover(element: Element): void {
  const at = middleOf(element);
  arrive(element, undefined, at);
  for (const type of ["pointermove", "mousemove"]) fire(element, type, at);
}

export function click(element: HTMLElement, clicks: number, modifiers?: Modifier[]): void {
  const at = { ...held(modifiers), ...middleOf(element) };
  for (let detail = 1; detail <= clicks; detail++) {
    press(element, { ...at, detail });
    fire(element, "pointerup", at);
    for (const type of ["mouseup", "click"]) fire(element, type, { ...at, detail });
  }
  if (clicks === 2) fire(element, "dblclick", { ...at, detail: 2 });
}

/** As the browser does it if the element is draggable, and otherwise by the pointer's own events. */
export async function drag(element: HTMLElement, target: Element): Promise<void> {
  const start = middleOf(element);
  hover(element);
  const mayDrag = press(element, { ...start, detail: 1 });
  await pause(MOVE_MS);
  // A library may have made it draggable just now.
  const dragged = [...lineOf(element)].find((one) => one instanceof HTMLElement && one.draggable);
  const init = { ...start, dataTransfer: new DataTransfer() };
  if (mayDrag && dragged && fire(dragged, "dragstart", init)) {
    fire(element, "pointercancel", start);
    await dragNatively(dragged, target, init);
  } else await dragByPointer(element, target, start);
}

async function dragNatively(dragged: Element, target: Element, start: Init & Point) {
  let [over, accepted, init] = [dragged, false, start];
  for await (const point of wayTo(target, start)) {
    init = { ...start, ...point };
    fire(dragged, "drag", init);
    const next = under(point) ?? target;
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

async function dragByPointer(element: Element, target: Element, start: Point) {
  let [over, end] = [element, start];
  const tell = (type: "move" | "up", init: Init) => {
    // It may have captured the pointer, which a made-up event takes no notice of.
    if (!holds(element, over))
      element.dispatchEvent(eventOf(`pointer${type}`, { ...init, bubbles: false }));
    for (const kind of ["pointer", "mouse"]) fire(over, kind + type, init);
  };
  for await (const point of wayTo(target, start)) {
    const next = under(point) ?? target;
    if (next !== over) arrive(next, over, { ...point, buttons: 1 });
    [over, end] = [next, point];
    tell("move", { ...point, buttons: 1 });
  }
  over = under(end) ?? target;
  tell("up", end);
}

/** The points that a drag passes. The page gets its time before each, and after the last. */
async function* wayTo(target: Element, start: Point): AsyncGenerator<Point> {
  for (const part of [0.5, 1]) {
    await pause(MOVE_MS);
    yield { clientX: start.clientX + DRAG_START_PX * part, clientY: start.clientY };
  }
  await pause(MOVE_MS);
  // A place to drop on may show only once the drag has begun.
  target.scrollIntoView({ block: "nearest", inline: "nearest", behavior: "instant" });
  const end = middleOf(target);
  for (let move = 1; move <= DRAG_MOVES; move++) {
    const along = (axis: keyof Point) =>
      start[axis] + ((end[axis] - start[axis]) * move) / DRAG_MOVES;
    yield { clientX: along("clientX"), clientY: along("clientY") };
    await pause(MOVE_MS);
  }
  yield end;
  await pause(MOVE_MS);
}

/** Tells whether the page has let the browser do its part. */
function press(element: HTMLElement, init: Init): boolean {
  fire(element, "pointerdown", { ...init, buttons: 1, detail: 0 });
  const isAllowed = fire(element, "mousedown", { ...init, buttons: 1 });
  if (isAllowed) focus(element);
  return isAllowed;
}

function arrive(element: Element, left: Element | undefined, init: Init): void {
  for (const type of ["pointerover", "mouseover"]) fire(element, type, init);
  const entered = [...lineOf(element)].filter((part) => !left || !holds(part, left));
  for (const part of entered.reverse())
    for (const type of ["pointerenter", "mouseenter"])
      fire(part, type, { ...init, bubbles: false });
}

function fire(element: Element, type: string, init: Init): boolean {
  return dispatchAsPerson(element, eventOf(type, init));
}

function eventOf(type: string, given: Init): Event {
  const pointer = { pointerType: "mouse", pointerId: POINTER_ID, isPrimary: true };
  const init = { ...held(), ...pointer, view: window, ...given };
  if (/^(drag|drop)/.test(type)) return new DragEvent(type, init);
  return new (/^(pointer|click)/.test(type) ? PointerEvent : MouseEvent)(type, init);
}

function middleOf(element: Element): Point {
  const { x, y, width, height } = element.getBoundingClientRect();
  return { clientX: x + width / 2, clientY: y + height / 2 };
}

function under({ clientX, clientY }: Point): Element | undefined {
  let found = document.elementFromPoint(clientX, clientY) ?? undefined;
  for (;;) {
    const inner = found?.shadowRoot?.elementFromPoint(clientX, clientY);
    if (!inner || inner === found) return found;
    found = inner;
  }
}
