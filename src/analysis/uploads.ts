// A recording keeps a file's name, type and size, but not its content.

import type { Step } from "../recording/format.ts";
import { type AnalyzedStep, fieldName } from "./steps.ts";
import { submission } from "./submissions.ts";

export type RecordedFile = Extract<Step, { type: "upload" }>["files"][number];

/** An image of one pixel in each format, in base64. */
const IMAGES = {
  png: "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR42mNoAAAAggCB2kUIOwAAAABJRU5ErkJggg==",
  jpeg: "/9j/4AAQSkZJRgABAQAAAQABAAD/2wBDAAEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQH/wAALCAABAAEBAREA/8QAJgABAAAAAAAAAAAAAAAAAAAAABABAAAAAAAAAAAAAAAAAAAAAP/aAAgBAQAAPwA//9k=",
  gif: "R0lGODlhAQABAIAAAICAgAAAACwAAAAAAQABAAACAkQBADs=",
  svg: btoa('<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>'),
};

/** The substitute that a test uploads. It keeps the recorded size, which the app may limit. */
export interface SampleFile extends RecordedFile {
  /** Its first bytes, if it is an image. */
  image?: { format: string; base64: string };
  /** The character that pads it to that size. */
  padding: string;
}

export function sampleFor({ name, type, size }: RecordedFile): SampleFile {
  const format = /^image\/(png|jpeg|gif|svg)(\+xml)?$/.exec(type)?.[1] as keyof typeof IMAGES;
  return {
    name,
    type: type || "application/octet-stream",
    size: Math.max(0, Math.round(size)),
    image: format && { format, base64: IMAGES[format] },
    padding: format === "svg" ? " " : "x",
  };
}

/** Returns a function that finds a file among those chosen since the last submission. */
export function uploadsIn(steps: AnalyzedStep[]) {
  let chosen = new Map<string, RecordedFile>();
  const byStep = steps.map((step) => {
    if (step.type === "upload") {
      const own = step.files.map((file) => [`${fieldName(step)} ${file.name}`, file] as const);
      chosen = new Map([...chosen, ...own]);
    }
    const sent = chosen;
    if (submission(step)) chosen = new Map();
    return sent;
  });
  return ({ index }: AnalyzedStep, param: string, fileName: string) =>
    byStep[index]?.get(`${param} ${fileName}`);
}
