import type { Position } from "../recording/format.ts";
import { pause } from "./pause.ts";

export interface Point {
  clientX: number;
  clientY: number;
}

/** Pages start a drag only once the pointer has moved a few pixels. */
const START_PX = 12;
const MOVES = 5;
/** The pause between moves. Drag-and-drop libraries work in timers and animation frames. */
const MOVE_MS = 25;
/** How long to stay on the target. These libraries ignore the pointer while items animate. */
const REST_MS = 300;

export function middleOf(box: Pick<DOMRect, "x" | "y" | "width" | "height">): Point {
  return { clientX: box.x + box.width / 2, clientY: box.y + box.height / 2 };
}

/** Yields the points of a recorded path, and some between them, at a user's pace. */
export async function* pointsAlong(
  box: { x: number; y: number },
  path: Position[],
): AsyncGenerator<Point> {
  for (const [index, [x, y]] of path.entries()) {
    const [fromX, fromY] = path[index - 1] ?? [x, y];
    for (const part of index === 0 ? [1] : [1 / 3, 2 / 3, 1]) {
      yield {
        clientX: box.x + fromX + (x - fromX) * part,
        clientY: box.y + fromY + (y - fromY) * part,
      };
      await pause(MOVE_MS);
    }
  }
}

/** Yields the points of a drag at a user's pace. The target may appear only after it starts. */
export async function* dragPath(
  start: Point,
  target: () => Point | Promise<Point>,
): AsyncGenerator<Point> {
  for (const part of [0.5, 1]) {
    yield { clientX: start.clientX + START_PX * part, clientY: start.clientY };
    await pause(MOVE_MS);
  }
  const end = await target();
  for (let move = 1; move <= MOVES + REST_MS / MOVE_MS; move++) {
    const along = (axis: keyof Point) =>
      start[axis] + (end[axis] - start[axis]) * Math.min(move / MOVES, 1);
    yield { clientX: along("clientX"), clientY: along("clientY") };
    await pause(MOVE_MS);
  }
}
