import type { Position } from "../../recording/format.ts";
import { eventTarget } from "../elements/controls.ts";

/** A point that lies within this many pixels of a straight line adds nothing to a path. */
const TOLERANCE = 2;

/** Controls on which the position of a click does not matter. */
const PLAIN_CONTROL = [
  "a, button, input, select, textarea, label, summary, [role=button], [role=link], [role=tab]",
  "[role=option], [role=switch], [role=checkbox], [role=radio], [role^=menuitem]",
].join(", ");

export function isPlainControl(element: Element): boolean {
  return Element.prototype.matches.call(element, PLAIN_CONTROL);
}

export function isOnScrollbar(event: PointerEvent): boolean {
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

/** Where the pointer is, from the top left corner of a box. */
export function positionIn(box: DOMRect, { clientX, clientY }: MouseEvent): Position {
  return [Math.round(clientX - box.x), Math.round(clientY - box.y)];
}

export function distance([x1, y1]: Position, [x2, y2]: Position): number {
  return Math.hypot(x2 - x1, y2 - y1);
}

/** The corners of a path, by the Ramer-Douglas-Peucker algorithm. */
export function simplified(path: Position[]): Position[] {
  const [first, last] = [path[0], path.at(-1)];
  if (!first || !last || path.length < 3) return path;
  const gaps = path.map((point) => distanceToSegment(point, first, last));
  const widest = gaps.reduce((most, gap) => Math.max(most, gap));
  if (widest <= TOLERANCE) return [first, last];
  const corner = gaps.indexOf(widest);
  return [...simplified(path.slice(0, corner + 1)), ...simplified(path.slice(corner)).slice(1)];
}

function distanceToSegment(point: Position, [x1, y1]: Position, [x2, y2]: Position): number {
  const [dx, dy] = [x2 - x1, y2 - y1];
  const along = ((point[0] - x1) * dx + (point[1] - y1) * dy) / (dx * dx + dy * dy || 1);
  const part = Math.min(1, Math.max(0, along));
  return distance(point, [x1 + part * dx, y1 + part * dy]);
}
