import type { PlainFile } from "./files.ts";

/** State shared by one document's content scripts, which are separate bundles. */
interface Shared {
  /** The event that a replay is dispatching. */
  event?: Event;
  replies?: { accepted: boolean; answer?: string }[];
  /** A replay's answer to the next file chooser. */
  files?: PlainFile[];
  secretField?: Element;
  picking?: boolean;
  /** These two guard against injecting the inspector or replay script twice. */
  stopInspector?: () => void;
  replaying?: true;
}

// The page cannot see this global. It is a symbol because an element's id can shadow a plain name.
const KEY = Symbol.for("pipewright");
const global = globalThis as { [KEY]?: Shared };
global[KEY] ??= {};

export const shared = global[KEY];
