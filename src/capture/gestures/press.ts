import type { Position } from "../../recording/format.ts";
import type { ElementReport } from "../../recording/journal/entries.ts";
import { describeElement } from "../elements/describe.ts";
import { contains, nearby } from "./ancestors.ts";
import { changedNear, watchChanges, watchValues } from "./changes.ts";
import type { DetectedGesture } from "./gesture.ts";
import { distance, isPlainControl, positionIn, simplified } from "./positions.ts";

/** A pointer that moves less than this many pixels is clicking, not dragging. */
const DRAG_DISTANCE = 10;
/** A DOM change this long after pointerdown may be a reaction to a long press. */
const HOLD_MS = 450;

/** What happens while the main mouse button is down. */
export class Press {
  readonly described: ElementReport;
  readonly at = Date.now();
  readonly changes: MutationRecord[] = [];
  readonly stop: () => void;
  readonly valuesChanged = watchValues();
  /** What the browser drags, which may be the item around a handle. */
  dragged?: Element;
  /** The last other element that the pointer passed over. */
  passed?: Element;
  /** The page's script has read a mouse event's coordinates. */
  isPositionRead = false;
  #box: DOMRect;
  #path: Position[];
  #down: PointerEvent;
  #changedLate = false;
  /** The element and its nearest ancestors, each with its next sibling at pointerdown. */
  #neighbours: [Element, Element | null][];

  constructor(
    readonly element: Element,
    down: PointerEvent,
    hoverClasses: string[] | undefined,
    /** The last gesture before the press. */
    readonly previous?: DetectedGesture,
  ) {
    this.described = describeElement(element, hoverClasses);
    this.#down = down;
    this.#neighbours = nearby(element).map((one) => [one, one.nextElementSibling]);
    this.#box = Element.prototype.getBoundingClientRect.call(element);
    this.#path = [positionIn(this.#box, down)];
    this.stop = watchChanges(element, (more) => {
      for (const change of more) this.changes.push(change);
      this.#changedLate ||= Date.now() - this.at > HOLD_MS && more.some(addsElement);
    });
  }

  move(event: PointerEvent): void {
    this.#path.push(positionIn(this.#box, event));
  }

  get hasMoved(): boolean {
    return this.#path.some((point) => distance(point, this.#path[0] as Position) > DRAG_DISTANCE);
  }

  /** Whether the dragged element has changed position among its siblings. */
  get hasMovedInPage(): boolean {
    return this.#neighbours.some(
      ([one, next]) => one === this.dragged && one.nextElementSibling !== next,
    );
  }

  /** Whether the page reacted to a long press, before the `up` event. */
  wasHeld(up: PointerEvent): boolean {
    const isLong = up.timeStamp - this.#down.timeStamp > HOLD_MS;
    return isLong && (this.#changedLate || (this.changes.length === 0 && this.valuesChanged()));
  }

  /** Where the button went down, inside the border, if the page may depend on that. */
  get position(): Position | undefined {
    const { element } = this;
    if (!isCanvas(element) && (!this.isPositionRead || isPlainControl(element))) return undefined;
    const [x, y] = this.#path[0] as Position;
    return [x - element.clientLeft, y - element.clientTop];
  }

  /** The drag that ends with this event. Undefined if the pointer only slipped during a click. */
  dragEndingAt({ clientX: x, clientY: y }: PointerEvent): DetectedGesture | undefined {
    const { element, described, at } = this;
    const isOver = (x: number, y: number) =>
      contains(element, document.elementFromPoint(x, y) ?? document);
    const stayed = isOver(x, y) && isOver(this.#down.clientX, this.#down.clientY);
    const selects = getSelection()?.isCollapsed === false;
    const reacted = changedNear(this.changes, element) || this.valuesChanged();
    if (
      stayed
        ? isPlainControl(element) || !(this.position || selects)
        : !reacted && isPlainControl(element)
    )
      return undefined;

    const under = document.elementsFromPoint(x, y).find((one) => !contains(element, one));
    const drop =
      under && reacted && !stayed && !selects && !isCanvas(element) && this.dropOn(under);
    if (drop && !isTrack(drop.to, element)) return drop.gesture;
    const action = { type: "drag", path: simplified(this.#path) } as const;
    const tentative = !isCanvas(element) && !(selects ? this.valuesChanged() : reacted);
    return { element, described, at, action, other: described, tentative };
  }

  /** The drag that ends over this element. */
  dropOn(under: Element): { to: Element; gesture: DetectedGesture } | undefined {
    const { element, described, dragged = element, passed } = this;
    // A list that sorts as you drag has put the item itself under the pointer.
    const to = contains(dragged, under) || contains(under, dragged) ? (passed ?? under) : under;
    if (contains(dragged, to) || !to.isConnected) return undefined;
    return {
      to,
      gesture: { element, described, action: { type: "drag" }, other: describeElement(to) },
    };
  }
}

export function isCanvas(element: Element): boolean {
  return element instanceof HTMLCanvasElement;
}

/** Whether a handle was moved along this element, as on a slider, and not dropped on it. */
function isTrack(to: Element, handle: Element): boolean {
  if (contains(to, handle) || handle.closest("[role=slider]")) return true;
  const isBlank = (element: Element) => element.textContent.trim() === "";
  return nearby(handle).some((around) => contains(around, to) && isBlank(around));
}

function addsElement({ addedNodes, attributeName }: MutationRecord): boolean {
  return addedNodes.length > 0 || /^(hidden|open|value)$/.test(attributeName ?? "");
}
