// Schemas for the parts of a step. They are separate from format.ts so that the session's public
// types can use them without pulling in the whole format's large declarations.
import * as v from "valibot";

export const anyUrl = v.pipe(v.string(), v.url("Invalid URL"));
/** Replay opens these, so a recording must not be able to name a file or a script. */
export const url = v.pipe(anyUrl, v.regex(/^https?:/, "Invalid URL, not http or https"));
/** True or absent. Also accepts `false`, which a hand-edited file may have. */
export const flag = v.optional(
  v.pipe(
    v.boolean(),
    v.transform((on) => on || undefined),
  ),
);

/** Form fields as sent. A file is given by its name. Names may repeat. */
export const params = v.array(v.tuple([v.string(), v.string()]));

/** An element's position among its parent's elements, level by level from 1: "/1/2/3". */
const address = v.pipe(v.string(), v.regex(/^(\/[1-9]\d*)+$/, 'Invalid address, not like "/1/2"'));

/** In CSS pixels from an element's top left corner. */
export const point = v.tuple([v.pipe(v.number(), v.finite()), v.pipe(v.number(), v.finite())]);

export const scrollDirection = v.picklist(["down", "up", "right", "left"]);

export const target = v.object({
  tag: v.string(),
  /** Its label or its text. For display only. */
  name: v.string(),
  /** Its counterpart in the snapshot's `page`. Absent if it has none. */
  node: v.optional(address),
  /** Its counterpart in the snapshot's `view`. Absent if it has none. */
  viewNode: v.optional(address),
  /** Unique in the browser's DOM at that moment, best first. */
  selectors: v.array(v.string()),
  /**
   * For an element that is best found by its text: among this selector's matches, only it has the
   * text `name`.
   */
  among: v.optional(v.string()),
  /** The URL of the frame that holds it, when that is not the top one. */
  frame: v.optional(v.string()),
  /** The frames around it, outermost first: a selector, or across origins a position from 0. */
  frames: v.optional(v.array(v.union([v.string(), v.number()]))),
  /** Selectors of its shadow hosts, outermost first. `selectors` apply inside the last one. */
  hosts: v.optional(v.array(v.string())),
});

export const request = v.object({
  /** A page load, or any other request that a script made. */
  kind: v.picklist(["document", "fetch"]),
  /** A script fetched this page and showed it. */
  scripted: flag,
  /** As on the wire: a `_method` override stays in `params`. */
  method: v.string(),
  url,
  /** A form-encoded or multipart body. */
  params: v.optional(params),
  /** Any other body that is text, such as JSON. */
  body: v.optional(v.string()),
  /** It had a body that was not recorded: binary, too large, or a stream. */
  bodyUnknown: flag,
  /** Each hop: the status that caused it and where it led. */
  redirects: v.array(v.object({ status: v.number(), url: anyUrl })),
  /** The status of the last response. Absent if none came. */
  status: v.optional(v.number()),
  contentType: v.optional(v.string()),
  /** The file's name, when the response was saved instead of shown. */
  download: v.optional(v.string()),
  /** A service worker answered this page load, and was not seen to ask the server. */
  serviceWorker: flag,
  /** The browser's reason, when the request failed. */
  error: v.optional(v.string()),
});

export const dialog = v.object({
  type: v.picklist(["alert", "confirm", "prompt"]),
  message: v.string(),
  accepted: v.boolean(),
  answer: v.optional(v.string()),
});

export type StepTarget = v.InferOutput<typeof target>;
export type Request = v.InferOutput<typeof request>;
export type Dialog = v.InferOutput<typeof dialog>;
export type Position = v.InferOutput<typeof point>;
export type ScrollDirection = v.InferOutput<typeof scrollDirection>;
export type Params = v.InferOutput<typeof params>;
