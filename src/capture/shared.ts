/** What the content scripts of one document, which are separate bundles, know of each other. */
interface Shared {
  /** The event that a replay is dispatching. */
  event?: Event;
  replies?: { accepted: boolean; answer?: string }[];
  secretField?: Element;
  picking?: boolean;
  /** Each of these scripts must run only once. */
  stopInspector?: () => void;
  replaying?: true;
}

// The page cannot see this global. Under a plain name, an element with that id would stand in.
const KEY = Symbol.for("pipewright");
const global = globalThis as { [KEY]?: Shared };
global[KEY] ??= {};

export const shared = global[KEY];
