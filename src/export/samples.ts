// A recording keeps a file's name, type and size, but not what was in it.
import type { Scene } from "./evidence/scenes.ts";
import type { Upload } from "./evidence/uploads.ts";

/** An image of one pixel in each format, in base64. */
const SAMPLES = {
  png: "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR42mNoAAAAggCB2kUIOwAAAABJRU5ErkJggg==",
  jpeg: "/9j/4AAQSkZJRgABAQAAAQABAAD/2wBDAAEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQH/wAALCAABAAEBAREA/8QAJgABAAAAAAAAAAAAAAAAAAAAABABAAAAAAAAAAAAAAAAAAAAAP/aAAgBAQAAPwA//9k=",
  gif: "R0lGODlhAQABAIAAAICAgAAAACwAAAAAAQABAAACAkQBADs=",
  svg: btoa('<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>'),
};

interface Sample {
  kind: string;
  base64: string;
  /** What may follow its end. */
  padding: string;
}

/** A valid file that can stand for this one. Any other is sent as filler. */
export function sampleFor({ type }: Upload): Sample | undefined {
  const kind = /^image\/(png|jpeg|gif|svg)(\+xml)?$/.exec(type)?.[1] as
    | keyof typeof SAMPLES
    | undefined;
  return kind && { kind, base64: SAMPLES[kind], padding: kind === "svg" ? " " : "x" };
}

export function typeOf({ type }: Upload): string {
  return type || "application/octet-stream";
}

export const SAMPLE_NOTE = "The file's content was not recorded, so a sample stands in.";

/** Filler is valid plain text, and nothing else. */
export function doubtAboutFiles({ step }: Scene): string | undefined {
  const files = step.type === "upload" ? step.files : [];
  const unfit = files.filter(
    (file) => file.size > 0 && file.type !== "text/plain" && !sampleFor(file),
  );
  if (unfit.length === 0) return undefined;
  return `The content of ${unfit.map(({ name }) => name).join(", ")} was not recorded, so the test sends filler. If the app reads the file, put a real one in its place.`;
}
