import { leadsToInput } from "./controls.ts";
import { Entries } from "./entries.ts";
import { Keys } from "./keys.ts";
import { Pointer } from "./pointer.ts";
import { isTrusted } from "./replayed.ts";
import { Reveals } from "./reveals.ts";
import type { SecretFields } from "./secret-fields.ts";
import type { Listen, Seen, Watch } from "./seen.ts";

interface Surroundings {
  signal: AbortSignal;
  secrets: SecretFields;
  isFromPerson(event: Event): boolean;
}

export interface GestureListener {
  gesture(seen: Seen): void;
  /** The last gesture, which was tentative, has turned out to be needed. */
  confirm(): void;
}

/** Turns the person's events into gestures, before the page reacts and without touching them. */
export function watchGestures(
  listener: GestureListener,
  { signal, secrets, isFromPerson }: Surroundings,
): void {
  const hear: Listen = (type, handle) =>
    addEventListener(type, handle, { capture: true, passive: true, signal });
  const on: Listen = (type, handle) => hear(type, (event) => isTrusted(event) && handle(event));
  const reveals = new Reveals(on);
  let last: Seen | undefined;

  /** Reports what revealed a gesture's element, now that it is needed. */
  function prepare({ element, action, at }: Seen): void {
    const byPointer = action.type !== "press" && action.type !== "fill";
    for (const revealer of reveals.take(element, byPointer)) {
      if (revealer.by === "hover")
        listener.gesture({ element: revealer.element, at, action: { type: "hover" } });
      else if (last?.tentative && last.element === revealer.element) listener.confirm();
    }
  }

  const watch: Watch = {
    hear,
    on,
    last: () => last,
    report(seen) {
      // An idle click says nothing about the steps to come, but one into a field does.
      const isIdle =
        seen.tentative && !(seen.action.type === "click" && leadsToInput(seen.element));
      if (!seen.revises && !isIdle) prepare(seen);
      last = seen;
      listener.gesture(seen);
    },
  };
  const keys = new Keys(watch);
  new Pointer(watch, ({ form }) => keys.submits(form));
  new Entries(watch, secrets, isFromPerson);
}
