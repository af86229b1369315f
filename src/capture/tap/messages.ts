import * as v from "valibot";
import type { PlainFile } from "../files.ts";

/** Messages from the tap to the recorder. None of them can create a step. */
export const tapMessage = v.variant("type", [
  v.object({ type: v.picklist(["sent", "received"]), frame: v.string() }),
  /** A dialog is about to open. */
  v.object({ type: v.picklist(["alert", "confirm", "prompt"]), message: v.string() }),
  v.object({ type: v.literal("answered"), accepted: v.boolean(), answer: v.optional(v.string()) }),
  /** A page script starts (`active`) or finishes causing an `input` event. */
  v.object({ type: v.literal("dispatch"), active: v.boolean() }),
  /** The page has read where the pointer is. */
  v.object({ type: v.literal("position") }),
  /** A script is about to open a file chooser. */
  v.object({ type: v.literal("chooser") }),
  /** These files were chosen for an input that is not in the page. */
  v.object({
    type: v.literal("chosen"),
    files: v.array(v.object({ name: v.string(), type: v.string(), size: v.number() })),
  }),
  /** The page's script closes the tab, or moves through its history. */
  v.object({ type: v.picklist(["close", "move"]) }),
]);

export type TapMessage = v.InferOutput<typeof tapMessage>;

/** During a replay, the recorder sends the answer to a dialog or a file chooser before it opens. */
export type RecorderMessage =
  | { type: "reply"; accepted: boolean; answer?: string }
  | { type: "files"; files: PlainFile[] }
  | { type: "stop" };
